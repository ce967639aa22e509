// { dg-do run }

// Locked goroutines keep their thread, and blocked system calls hold up nobody.
package main

import (
	"iter"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"
)

func lockedGoroutinesStay() {
	var group sync.WaitGroup
	for i := range 20 {
		group.Go(func() {
			runtime.LockOSThread()
			if i%2 == 0 {
				defer runtime.UnlockOSThread()
			}
			thread := syscall.Gettid()
			for range iterate() {
				runtime.Gosched()
				time.Sleep(100 * time.Microsecond)
				if syscall.Gettid() != thread {
					panic("moved to another thread")
				}
			}
		})
	}
	runtime.GC()
	group.Wait()
}

// iterate goes through a coroutine, which borrows its caller's thread.
func iterate() iter.Seq[int] {
	return func(yield func(int) bool) {
		next, stop := iter.Pull(slices.Values([]int{1, 2, 3}))
		defer stop()
		for value, ok := next(); ok && yield(value); value, ok = next() {
		}
	}
}

func blockedCallsHandOff() {
	const readers = 8
	var pipe [2]int
	if err := syscall.Pipe(pipe[:]); err != nil {
		panic(err)
	}
	var entered, left sync.WaitGroup
	entered.Add(readers)
	for range readers {
		left.Go(func() {
			buffer := new([1]byte)
			entered.Done()
			if n, err := syscall.Read(pipe[0], buffer[:]); n != 1 || buffer[0] != 'x' {
				panic(err)
			}
		})
	}
	entered.Wait()
	runtime.GC()
	syscall.Write(pipe[1], slices.Repeat([]byte{'x'}, readers))
	left.Wait()
}

func main() {
	for _, procs := range []int{1, 4, 1} {
		runtime.GOMAXPROCS(procs)
		lockedGoroutinesStay()
		blockedCallsHandOff()
	}
}
