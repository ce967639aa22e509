// { dg-do run }

// Each iteration has its own variables, and jumps leave loops over functions at any depth.
package main

import "slices"

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func search(wanted int) (steps int, log []int) {
outer:
	for i := range upTo(5) {
		defer func() { log = append(log, i) }()
		for j := range upTo(5) {
			switch steps++; {
			case j > i:
				continue outer
			case i*j == wanted:
				return steps * 10, nil
			case i == 3:
				goto done
			}
		}
	}
done:
	return steps, nil
}

func main() {
	var pointers []*int
	var readers []func() int
	for i := 0; i < 6; i++ {
		pointers = append(pointers, &i)
		readers = append(readers, func() int { return i })
		i++
	}
	for n, p := range pointers {
		if *p != 2*n+1 || readers[n]() != *p {
			panic("iterations share a variable")
		}
	}
	if steps, log := search(4); steps != 80 || !slices.Equal(log, []int{2, 1, 0}) {
		panic("return from an inner loop")
	}
	if steps, log := search(-1); steps != 10 || !slices.Equal(log, []int{3, 2, 1, 0}) {
		panic("goto from an inner loop")
	}

	defer func() {
		if recover() == nil {
			panic("an iterator went on after break")
		}
	}()
	for range func(yield func() bool) { yield(); yield() } {
		break
	}
}
