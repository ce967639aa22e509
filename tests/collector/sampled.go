// { dg-do run }

// A collection may stop a goroutine anywhere but in the midst of an allocation, even a sampled one.
package main

import (
	"runtime"
	"sync/atomic"
)

type node struct {
	next  *node
	value int
}

var sink atomic.Pointer[node]

//go:noinline
func allocate(done *atomic.Bool) {
	for i := 0; !done.Load(); i++ {
		first := &node{value: i}
		second := &node{first, -i}
		sink.Store(second)
		if first == second || first.next != nil || first.value != i {
			panic("an object was handed out twice")
		}
	}
}

func main() {
	runtime.GOMAXPROCS(3)
	runtime.MemProfileRate = 1
	var done atomic.Bool
	go allocate(&done)
	go allocate(&done)
	for range 300 {
		runtime.GC()
	}
	done.Store(true)
}
