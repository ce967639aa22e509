package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"unsafe"
)

// Operations on whole maps, which package internal/runtime/maps carries out. That package also
// defines mapaccess2, mapassign and their relatives, for the modules that link to them.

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
func mapdelete(t *abi.MapType, m *mapHeader, key unsafe.Pointer) {
	mapDelete(t, m, key)
}

//go:linkname mapclear
func mapclear(t *abi.MapType, m *maps.Map) {
	m.Clear(t)
}

//go:linkname mapclone maps.clone
func mapclone(m any) any {
	boxed := efaceOf(&m)
	boxed.data = unsafe.Pointer((*maps.Map)(boxed.data).Clone(boxed._type.MapType()))
	return m
}
