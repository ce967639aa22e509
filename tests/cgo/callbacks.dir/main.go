package main

/*
#cgo nocallback promise
#include <stdint.h>
long descend(long);
int divide(void);
void onThreads(void);
void besideIdleThreads(uintptr_t);
void run(uintptr_t);
void promise(uintptr_t);
*/
import "C"

import (
	"runtime"
	"runtime/cgo"
	"sync/atomic"
)

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

//export goDescend
func goDescend(depth C.long) C.long {
	if depth == 0 {
		runtime.GC()
		return 0
	}
	kept := new(C.long)
	*kept, escaped = depth, kept
	runtime.Gosched()
	return C.descend(depth-1) + *kept
}

var escaped *C.long

//export goDivide
func goDivide(a int, b float64) (quotient, remainder C.int) {
	return C.int(a / int(b)), C.int(a % int(b))
}

var worked atomic.Int32

//export goWork
func goWork(i C.int) {
	reply := make(chan int32)
	go func() { reply <- 1 }()
	if i%25 == 0 {
		runtime.GC()
		check("nested on C's thread", C.divide() == 31)
	}
	worked.Add(<-reply)
}

//export goRun
func goRun(handle C.uintptr_t) {
	cgo.Handle(handle).Value().(func())()
}

func handle(f func()) C.uintptr_t { return C.uintptr_t(cgo.NewHandle(f)) }

func recovered(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func calledFrom(function string) bool {
	pcs := make([]uintptr, 32)
	for frames := runtime.CallersFrames(pcs[:runtime.Callers(0, pcs)]); ; {
		if frame, more := frames.Next(); frame.Function == function || !more {
			return frame.Function == function
		}
	}
}

func main() {
	check("nesting", C.descend(1000) == 500500)
	check("results", C.divide() == 31)
	C.onThreads()
	C.onThreads()
	check("threads", worked.Load() == 800)
	C.besideIdleThreads(handle(runtime.GC))
	C.run(handle(func() { check("traceback", calledFrom("main.main")) }))

	// C's stack would run out if a panic left its frames there.
	panics := handle(func() { panic("through C") })
	for range 100_000 {
		check("panic", recovered(func() { C.run(panics) }) == "through C")
	}
	check("nocallback", recovered(func() { C.promise(handle(func() {})) }) != nil)

	exited := make(chan bool)
	go func() {
		defer close(exited)
		C.run(handle(runtime.Goexit))
	}()
	<-exited

	// A callback that never blocks is preempted.
	runtime.GOMAXPROCS(1)
	var stop atomic.Bool
	C.run(handle(func() {
		go stop.Store(true)
		for !stop.Load() {
		}
	}))
}
