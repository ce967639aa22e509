// { dg-do run }

// Waiters on thousands of addresses are each woken by their own release, in any order.
package main

import (
	"runtime"
	"sync"
)

func main() {
	const count, stride = 4000, 1237
	gates := make([]sync.WaitGroup, count)
	opened := make([]bool, count)
	var waiting, finished sync.WaitGroup
	for i := range gates {
		gates[i].Add(1)
		for range 1 + i%3 {
			waiting.Add(1)
			finished.Go(func() {
				waiting.Done()
				gates[i].Wait()
				if !opened[i] {
					panic("woken by another's release")
				}
			})
		}
	}
	waiting.Wait()
	runtime.GC()
	for i := range count {
		opened[i*stride%count] = true
		gates[i*stride%count].Done()
	}
	finished.Wait()
}
