// { dg-do run }

// Calls continue on further stack segments, and collections, tracebacks and recovery cross them.
package main

import "runtime"

type node struct{ value int }

//go:noinline
func newNode(value int) *node { return &node{value} }

// descend keeps an object alive from each frame, and passes arguments on the stack.
func descend(depth int, a, b, c string, x float64, bottom func()) (string, string, string, int) {
	if depth == 0 {
		bottom()
		return a, b, c, int(x)
	}
	held := newNode(depth)
	a, b, c, total := descend(depth-1, b, c, a, x, bottom)
	return a, b, c, total + held.value
}

func churn() {
	for range 3 {
		runtime.GC()
		for range 100_000 {
			newNode(-1)
		}
	}
}

func countFrames(want int) {
	frames := runtime.CallersFrames(callers(want + 10))
	count := 0
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); frame.Function == "main.descend" {
			count++
		} else if count > 0 {
			break
		}
	}
	if count != want {
		panic("a foreign frame interrupts the recursion")
	}
}

func callers(limit int) []uintptr {
	pcs := make([]uintptr, limit)
	return pcs[:runtime.Callers(0, pcs)]
}

func recovers(depth int) (caught any) {
	defer func() { caught = recover() }()
	descend(depth, "", "", "", 0, func() { panic("bottom") })
	return nil
}

//go:noinline
func largeFrame(i int) byte {
	var a, b, c [100_000]byte
	a[i], b[i], c[i] = 1, 2, 3
	runtime.Gosched()
	return a[i] + b[i] + c[i] + a[len(a)-1]
}

func main() {
	const depth = 60_000
	done := make(chan bool)
	for range 3 {
		go func() {
			a, b, c, total := descend(depth, "a", "b", "c", 7, func() {
				churn()
				countFrames(depth + 1)
			})
			done <- a+b+c == "abc" && total == 7+depth*(depth+1)/2
			for range 3 {
				done <- recovers(depth) == "bottom" && largeFrame(5) == 6
				runtime.GC()
			}
		}()
	}
	for range 12 {
		if !<-done {
			panic("wrong result")
		}
	}
}
