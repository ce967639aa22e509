// { dg-do run }

// Finalizers, cleanups and weak pointers notice dead objects, and the heap stays near its goal.
package main

import (
	"runtime"
	"sync/atomic"
	"time"
	"weak"
)

type object struct {
	payload *[100]int
}

const count = 100

var (
	finalized, cleaned atomic.Int32
	sink               []byte
)

func abandon() (pointers []weak.Pointer[object]) {
	for i := range count {
		o := &object{&[100]int{99: i}}
		runtime.SetFinalizer(o, func(o any) (large [20]int, small int) {
			if o.(*object).payload[99] != i {
				panic("a finalizer's object was freed")
			}
			finalized.Add(1)
			return
		})
		runtime.AddCleanup(o, func(step int32) { cleaned.Add(step) }, 1)
		runtime.AddCleanup(o, func(string) { panic("a stopped cleanup ran") }, "").Stop()
		pointers = append(pointers, weak.Make(o))
	}
	return pointers
}

func main() {
	kept := new(object)
	keptWeakly := weak.Make(kept)
	pointers := abandon()
	// A stale word on a stack may hold on to a few.
	for cleaned.Load() < count*9/10 {
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	cleared := 0
	for _, p := range pointers {
		if p.Value() == nil {
			cleared++
		}
	}
	if cleared < count*9/10 || finalized.Load() < cleaned.Load() || keptWeakly.Value() != kept {
		panic("weak pointers")
	}

	for range 4000 {
		sink = make([]byte, 64<<10)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if stats.TotalAlloc < 250<<20 || stats.HeapSys > 64<<20 || stats.HeapAlloc > stats.HeapInuse {
		panic("garbage is not reused")
	}
}
