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

// rotate spends nearly all its time in the assembly that moves memory.
func rotate(stop *atomic.Bool) {
	nodes := make([]*node, 1<<16)
	for i := range nodes {
		nodes[i] = &node{value: 1}
	}
	for !stop.Load() {
		first := nodes[0]
		copy(nodes, nodes[1:])
		nodes[len(nodes)-1] = first
	}
	for _, n := range nodes {
		if n.value != 1 {
			panic("an object was freed while it was being moved")
		}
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
		spinners.Go(func() { rotate(&stop) })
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
