// The launcher builds this program to teach the JVM's ahead-of-time cache which classes a build
// needs. The runtime is compiled with it, so it has only what the runtime has little of.
package main

import "errors"

type shape interface{ area() float64 }

type square struct{ side float64 }

func (s square) area() float64 { return s.side * s.side }

type named struct {
	square
	Name string `json:"name"`
}

type stack[T any] struct{ items []T }

func (s *stack[T]) push(items ...T) { s.items = append(s.items, items...) }

func (s *stack[T]) all(yield func(int, T) bool) {
	for i, item := range s.items {
		if !yield(i, item) {
			return
		}
	}
}

var errEmpty = errors.New("no shapes")

var units = map[string]complex128{"one": 1, "i": 1i}

func total(shapes *stack[shape]) (sum float64, err error) {
	defer func() {
		if r := recover(); r != nil {
			err, _ = r.(error)
		}
	}()
	seen := map[named]int{}
	for i, s := range shapes.all {
		switch s := s.(type) {
		case named:
			seen[s]++
		case nil:
			return 0, errEmpty
		}
		area := s.area
		sum += area() * float64(min(i+1, 1))
	}
	for n := range seen {
		switch n.Name + "!" {
		case "a!", "b!":
			delete(seen, n)
		}
	}
	return sum * real(units["one"]), nil
}

func main() {
	var shapes stack[shape]
	shapes.push(square{2}, named{square{3}, string([]rune("é"))})
	sums, failures := make(chan float64), make(chan error, 1)
	go func() {
		if sum, err := total(&shapes); err != nil {
			failures <- err
		} else {
			sums <- sum
		}
	}()
	select {
	case sum := <-sums:
		println(sum)
	case err := <-failures:
		panic(err)
	}
}
