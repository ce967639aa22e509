// { dg-do run }

// Modules reach maps through the standard runtime's names, and see the same entries as compiled code.
package main

import (
	"reflect"
	"unsafe"
)

//go:linkname mapassign runtime.mapassign
func mapassign(t, m, key unsafe.Pointer) unsafe.Pointer

//go:linkname mapaccess2 runtime.mapaccess2_faststr
func mapaccess2(t, m unsafe.Pointer, key string) (unsafe.Pointer, bool)

//go:linkname mapiterinit runtime.mapiterinit
func mapiterinit(t, m unsafe.Pointer, it *[12]unsafe.Pointer)

//go:linkname mapiternext reflect.mapiternext
func mapiternext(it *[12]unsafe.Pointer)

func main() {
	const count = 3000
	counts := map[string]int{}
	var boxed any = counts
	t, m := (*[2]unsafe.Pointer)(unsafe.Pointer(&boxed))[0], reflect.ValueOf(counts).UnsafePointer()
	name := func(i int) string { return "a key that is not short"[:i%23] + string(rune(i)) }
	for i := range count {
		if key := name(i); i%2 == 0 {
			*(*int)(mapassign(t, m, unsafe.Pointer(&key))) = i
		} else {
			counts[key] = i
		}
	}
	for i := range count {
		if element, found := mapaccess2(t, m, name(i)); !found || *(*int)(element) != i || counts[name(i)] != i {
			panic(i)
		}
	}
	var it [12]unsafe.Pointer
	sum := 0
	for mapiterinit(t, m, &it); it[0] != nil; mapiternext(&it) {
		sum += *(*int)(it[1])
	}
	if sum != count*(count-1)/2 || *(*int)(m) != count {
		panic(sum)
	}
}
