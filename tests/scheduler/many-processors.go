// { dg-do run }
// { dg-set-target-env-var GOMAXPROCS 64 }

// With far more processors than CPUs, allocation, channels, locks, timers and collections lose nothing.
package main

import (
	"runtime"
	"sync"
	"time"
)

const workers, rounds = 256, 200

type cell struct {
	value int
	next  *cell
}

func work(lists chan<- *cell, lock *sync.Mutex, count *int) {
	var list *cell
	for i := range rounds {
		list = &cell{i, list}
		lock.Lock()
		*count++
		lock.Unlock()
		if i%50 == 0 {
			time.Sleep(100 * time.Microsecond)
		}
	}
	lists <- list
}

func main() {
	if runtime.GOMAXPROCS(0) != 64 {
		panic("GOMAXPROCS is not read from the environment")
	}
	for _, processors := range []int{64, 3, 64} {
		var lock sync.Mutex
		count, sum := 0, 0
		lists := make(chan *cell)
		for range workers {
			go work(lists, &lock, &count)
		}
		runtime.GOMAXPROCS(processors)
		for i := range workers {
			if i%64 == 0 {
				runtime.GC()
			}
			for list := <-lists; list != nil; list = list.next {
				sum += list.value
			}
		}
		if count != workers*rounds || sum != workers*rounds*(rounds-1)/2 {
			panic("work was lost")
		}
	}
}
