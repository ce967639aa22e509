// The program that DebuggerTest debugs. The test finds lines by the words after "stop:".
package main

import (
	"runtime"
	"sync/atomic"
)

type Shape interface{ Area() int }

type Box struct {
	Width, Height int
	Label         string
}

//go:noinline
func (b *Box) Area() int {
	return b.Width * b.Height
}

type Celsius float64

type Node struct {
	Value int
	Next  *Node
}

type Pair[T any] struct{ First, Second T }

type Wide struct{ Cells [20]int }

var (
	Greeting = "hello"
	Primes   = []int{2, 3, 5}
	Counter  atomic.Int64
	kept     *int
	last     int
)

//go:noinline
func use(...any) {}

//go:noinline
func scale(name string, values []int, factor float64) (total int) {
	count := len(values)
	use(name) // stop: scale
	for _, value := range values {
		total += int(float64(value) * factor)
	}
	return total + count + len(name)
}

func values(wide Wide, flag bool) {
	text := "héllo"
	words := []string{"a", "b"}
	var none []int
	ages := map[string]int{"ann": 31}
	var noMap map[int]int
	squares := map[int]int{}
	for i := range 2000 {
		squares[i] = i * i
	}
	large := map[Wide]Wide{wide: wide}
	set := map[int]struct{}{4: {}}
	queue := make(chan int, 3)
	queue <- 1
	queue <- 2
	<-queue
	queue <- 3
	queue <- 4
	var shape Shape = &Box{2, 3, "crate"}
	var boxed, heat, list, empty any = 42, Celsius(36.5), []Celsius{1, 2}, nil
	chain := &Node{1, &Node{2, nil}}
	pair := Pair[string]{"x", "y"}
	moved := 7
	kept = &moved
	*kept++
	action := use
	use() // stop: values
	use(text, words, none, ages, noMap, large, set, shape.Area(), boxed, heat, list, empty, chain, pair, action)
}

func scopes(x int) int {
	if x := "inner"; len(x) > 0 {
		use() // stop: shadowed
	}
	shared, copied := 1, 5
	func(step int) {
		shared += step + copied // stop: closure
	}(10)
	later := x
	later += shared // stop: change
	return later
}

func first[T any](items []T) T {
	return items[0] // stop: generic
}

func waiter(id int, ready *atomic.Int32, never chan int) {
	ready.Add(1)
	<-never
}

//go:noinline
func descend(depth int) int {
	if depth == 0 {
		return bottom()
	}
	var ballast [4096]byte
	ballast[depth] = 1
	use(&ballast)
	return descend(depth-1) + int(ballast[depth])
}

//go:noinline
func bottom() int {
	use() // stop: deep
	return 0
}

//go:noinline
func head(values []int) int {
	first := &values[0]
	pause()
	pause() // stop: partial
	return *first
}

//go:noinline
func pause() { Counter.Add(1) }

func report(n int) {
	last = n // stop: inlined
}

func main() {
	runtime.GOMAXPROCS(1)
	Counter.Add(3)
	scale("abc", Primes, 1.5)
	values(Wide{[20]int{9}}, true)
	println("scopes", scopes(4))
	use(first([]Celsius{2.5}), Greeting)
	descend(600)
	report(head(Primes))
	var ready atomic.Int32
	never := make(chan int)
	for id := range 2 {
		go waiter(id+100, &ready, never)
	}
	for ready.Load() < 2 {
		runtime.Gosched()
	}
	runtime.Breakpoint()
	println("finished")
}
