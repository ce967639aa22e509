// { dg-do run }
// { dg-set-target-env-var GODEBUG gccheckmark=1 }
// { dg-shouldfail "the program overwrites pointers behind the collector's back" }
// { dg-output "checkmark found unmarked object" }

// The check of marks notices an object that a missing write barrier has hidden.
package main

import (
	"runtime"
	"unsafe"
)

type link struct{ next *link }

// Marking reaches the two ends of this list at very different times.
var list *link

//go:noinline
func moveUnseen(to, from **link) {
	*to = *from
	*(*uintptr)(unsafe.Pointer(from)) = 0
}

func main() {
	last := &link{&link{}}
	list = last
	for range 1 << 17 {
		list = &link{list}
	}
	far := uintptr(unsafe.Pointer(last))
	go func() {
		for {
			runtime.GC()
		}
	}()
	var held *link
	for {
		moveUnseen(&held, &(*link)(unsafe.Pointer(far)).next)
		for range 3 {
			runtime.Gosched()
		}
		moveUnseen(&(*link)(unsafe.Pointer(far)).next, &held)
		runtime.Gosched()
	}
}
