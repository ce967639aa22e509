package main

import (
	"runtime"
	_ "runtime/cgo"
	"unsafe"

	"foreign.dir/library"
)

type call struct {
	function, first, second, result uintptr
}

//go:linkname cgocall runtime.cgocall
func cgocall(function uintptr, argument unsafe.Pointer) int32

//go:linkname toC toC
var toC byte

//go:linkname fromC fromC
var fromC byte

// labs is the C library's.
//
//go:linkname labs labs
var labs byte

var callback = func(value *uintptr) {
	runtime.GC()
	*value *= 3
}

func main() {
	total := uintptr(0)
	for i := range uintptr(4) {
		c := &call{function: library.Twice, first: uintptr(unsafe.Pointer(&fromC)), second: i}
		cgocall(uintptr(unsafe.Pointer(&toC)), unsafe.Pointer(c))
		total += c.result
	}
	if total != 54 {
		panic(total)
	}
	c := &call{function: uintptr(unsafe.Pointer(&labs)), first: -total}
	if cgocall(uintptr(unsafe.Pointer(&toC)), unsafe.Pointer(c)); c.result != total {
		panic(c.result)
	}
}
