package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"unsafe"
)

// Package internal/runtime/maps implements maps, and itself defines most of the functions by
// which the standard runtime knows them. These are the others.

//go:linkname errNilMap internal/runtime/maps.errNilAssign
var errNilMap error

func init() {
	errNilMap = plainError("assignment to entry in nil map")
}

// makemap makes a map with room for hint entries. Unless it is nil, m is the memory for the header.
//
//go:linkname makemap
func makemap(t *abi.MapType, hint int, m *maps.Map) *maps.Map {
	return maps.NewMap(t, uintptr(max(hint, 0)), m, maxAlloc)
}

//go:linkname makemap_small
func makemap_small() *maps.Map {
	return maps.NewEmptyMap()
}

//go:linkname mapdelete
func mapdelete(t *abi.MapType, m *maps.Map, key unsafe.Pointer) {
	m.Delete(t, key)
}

//go:linkname mapclear
func mapclear(t *abi.MapType, m *maps.Map) {
	m.Clear(t)
}

func mapIterStart(t *abi.MapType, m *maps.Map, it *maps.Iter) {
	it.Init(t, m)
	it.Next()
}

func mapIterNext(it *maps.Iter) {
	it.Next()
}

//go:linkname mapclone maps.clone
func mapclone(m any) any {
	boxed := efaceOf(&m)
	boxed.data = unsafe.Pointer((*maps.Map)(boxed.data).Clone(boxed._type.MapType()))
	return m
}
