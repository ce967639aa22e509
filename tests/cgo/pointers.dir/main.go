package main

/*
typedef struct { void *p; } Box;
static void take(void *p) {}
static void takeBox(Box b) {}
*/
import "C"

import (
	"runtime"
	"unsafe"
)

type mixed struct {
	pointer *int
	buffer  [4]byte
	empty   [2]*int
}

var global = mixed{pointer: new(int)}

func expect(what string, rejected bool, call func()) {
	defer func() {
		if (recover() != nil) != rejected {
			panic(what)
		}
	}()
	call()
}

func main() {
	m := &mixed{pointer: new(int)}
	expect("object", true, func() { C.take(unsafe.Pointer(m)) })
	expect("in a struct", true, func() { C.takeBox(C.Box{p: unsafe.Pointer(m)}) })
	expect("field", true, func() { C.take(unsafe.Pointer(&m.pointer)) })
	expect("other field", false, func() { C.take(unsafe.Pointer(&m.buffer)) })
	expect("other array", false, func() { C.take(unsafe.Pointer(&m.empty[1])) })
	expect("global", false, func() { C.take(unsafe.Pointer(&global.buffer[0])) })
	list := []*int{nil, new(int)}
	expect("slice", true, func() { C.take(unsafe.Pointer(&list[0])) })
	expect("deferred", true, func() {
		late := new(mixed)
		defer C.take(unsafe.Pointer(late))
		late.pointer = new(int)
	})

	var pinner runtime.Pinner
	pinner.Pin(m.pointer)
	expect("pinned", false, func() { C.take(unsafe.Pointer(m)) })
	pinner.Unpin()
	expect("unpinned", true, func() { C.take(unsafe.Pointer(m)) })
}
