package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"unsafe"
)

// The map operations of package reflect, which many modules link to as well.

//go:linkname reflect_makemap reflect.makemap
func reflect_makemap(t *abi.MapType, hint int) *maps.Map {
	return makemap(t, hint, nil)
}

//go:linkname reflect_mapaccess reflect.mapaccess
func reflect_mapaccess(t *abi.MapType, m *mapHeader, key unsafe.Pointer) unsafe.Pointer {
	if element, found := mapFind(t, m, key); found {
		return element
	}
	return nil
}

//go:linkname reflect_mapaccess_faststr reflect.mapaccess_faststr
func reflect_mapaccess_faststr(t *abi.MapType, m *mapHeader, key string) unsafe.Pointer {
	if element, found := mapFindString(t, m, key); found {
		return element
	}
	return nil
}

//go:linkname reflect_mapassign reflect.mapassign0
func reflect_mapassign(t *abi.MapType, m *mapHeader, key, element unsafe.Pointer) {
	typedmemmove(t.Elem, mapInsert(t, m, key), element)
}

//go:linkname reflect_mapassign_faststr reflect.mapassign_faststr0
func reflect_mapassign_faststr(t *abi.MapType, m *mapHeader, key string, element unsafe.Pointer) {
	typedmemmove(t.Elem, mapInsertString(t, m, key), element)
}

//go:linkname reflect_mapdelete reflect.mapdelete
func reflect_mapdelete(t *abi.MapType, m *mapHeader, key unsafe.Pointer) {
	mapDelete(t, m, key)
}

//go:linkname reflect_mapdelete_faststr reflect.mapdelete_faststr
func reflect_mapdelete_faststr(t *abi.MapType, m *mapHeader, key string) {
	mapDelete(t, m, unsafe.Pointer(&key))
}

//go:linkname reflect_mapclear reflect.mapclear
func reflect_mapclear(t *abi.MapType, m *maps.Map) {
	mapclear(t, m)
}

//go:linkname reflect_maplen reflect.maplen
func reflect_maplen(m *maps.Map) int {
	if m == nil {
		return 0
	}
	return int(m.Used())
}

//go:linkname reflectlite_maplen internal/reflectlite.maplen
func reflectlite_maplen(m *maps.Map) int {
	return reflect_maplen(m)
}

// A foreignIterator is the start of the iterator that maps had before Go 1.24. Modules declare
// their own copies of that, in which these four words are pointers.
type foreignIterator struct {
	key, element unsafe.Pointer
	mapType      *abi.MapType
	actual       *maps.Iter
}

//go:linkname mapiterinit
func mapiterinit(t *abi.MapType, m *maps.Map, it *foreignIterator) {
	it.mapType, it.actual = t, new(maps.Iter)
	it.actual.Init(t, m)
	mapiternext(it)
}

//go:linkname mapiternext
func mapiternext(it *foreignIterator) {
	it.actual.Next()
	it.key, it.element = it.actual.Key(), it.actual.Elem()
}

//go:linkname reflect_mapiterinit reflect.mapiterinit
func reflect_mapiterinit(t *abi.MapType, m *maps.Map, it *foreignIterator) {
	mapiterinit(t, m, it)
}

//go:linkname reflect_mapiternext reflect.mapiternext
func reflect_mapiternext(it *foreignIterator) {
	mapiternext(it)
}

//go:linkname reflect_mapiterkey reflect.mapiterkey
func reflect_mapiterkey(it *foreignIterator) unsafe.Pointer {
	return it.key
}

//go:linkname reflect_mapiterelem reflect.mapiterelem
func reflect_mapiterelem(it *foreignIterator) unsafe.Pointer {
	return it.element
}
