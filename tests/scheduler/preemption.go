// { dg-do run }

// Loops without calls are preempted, keep their registers, and keep alive what those point to.
package main

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

type node struct {
	next  *node
	value float64
}

//go:noinline
func ring(value float64) *node {
	first := &node{value: value}
	first.next = &node{first, value}
	return first
}

func spin(stop *atomic.Bool, step float64) {
	var sum, rounds float64
	for n := ring(step); !stop.Load(); n = n.next {
		sum += n.value
		rounds++
	}
	if sum != rounds*step {
		panic("a register or an object changed")
	}
}

var garbage *node

func main() {
	for _, procs := range []int{1, 3} {
		runtime.GOMAXPROCS(procs)
		var stop atomic.Bool
		var spinners sync.WaitGroup
		for i := range procs + 2 {
			spinners.Go(func() { spin(&stop, float64(i+1)) })
		}
		for range 5 {
			time.Sleep(time.Millisecond)
			runtime.GC()
			for range 1000 {
				garbage = ring(-1)
			}
		}
		stop.Store(true)
		spinners.Wait()
	}
}
