// { dg-do run }

// The Data of a reflect.StringHeader or SliceHeader is a pointer, although its type is uintptr.
package main

import (
	"reflect"
	"unsafe"
)

//go:noinline
func written(c byte) (s string) {
	bytes := [4]byte{c, c, c, c}
	header := (*reflect.StringHeader)(unsafe.Pointer(&s))
	header.Data, header.Len = uintptr(unsafe.Pointer(&bytes)), len(bytes)
	return s
}

//go:noinline
func read(c byte) *byte {
	bytes := []byte{c, c}
	return (*byte)(unsafe.Pointer((*reflect.SliceHeader)(unsafe.Pointer(&bytes)).Data + 1))
}

func main() {
	a, b := written('a'), written('b')
	x, y := read('x'), read('y')
	if a+b+string(*x)+string(*y) != "aaaabbbbxy" {
		panic("memory of a frame that is gone")
	}
}
