package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"unsafe"
)

// What compiled code calls to look up, insert and delete. A number in a name is the size in bits of
// a key that is plain memory. A lookup that fails gives the address of zeroVal.

//go:nosplit
func mapFind8(t *abi.MapType, m *mapHeader, key uint8) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint8]{key}, wordKey[uint8]{key})
}

//go:nosplit
func mapInsert8(t *abi.MapType, m *mapHeader, key uint8) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint8]{key}, wordKey[uint8]{key})
}

func mapDelete8(t *abi.MapType, m *mapHeader, key uint8) {
	deleteKey(t, m, wordKey[uint8]{key})
}

//go:nosplit
func mapFind16(t *abi.MapType, m *mapHeader, key uint16) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint16]{key}, wordKey[uint16]{key})
}

//go:nosplit
func mapInsert16(t *abi.MapType, m *mapHeader, key uint16) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint16]{key}, wordKey[uint16]{key})
}

func mapDelete16(t *abi.MapType, m *mapHeader, key uint16) {
	deleteKey(t, m, wordKey[uint16]{key})
}

//go:nosplit
func mapFind32(t *abi.MapType, m *mapHeader, key uint32) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint32]{key}, wordKey[uint32]{key})
}

//go:nosplit
func mapInsert32(t *abi.MapType, m *mapHeader, key uint32) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint32]{key}, wordKey[uint32]{key})
}

func mapDelete32(t *abi.MapType, m *mapHeader, key uint32) {
	deleteKey(t, m, wordKey[uint32]{key})
}

//go:nosplit
func mapFind64(t *abi.MapType, m *mapHeader, key uint64) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint64]{key}, wordKey[uint64]{key})
}

//go:nosplit
func mapInsert64(t *abi.MapType, m *mapHeader, key uint64) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint64]{key}, wordKey[uint64]{key})
}

func mapDelete64(t *abi.MapType, m *mapHeader, key uint64) {
	deleteKey(t, m, wordKey[uint64]{key})
}

//go:nosplit
func mapFind128(t *abi.MapType, m *mapHeader, low, high uint64) (unsafe.Pointer, bool) {
	return findElement(t, m, pairKey{low, high}, pairKey{low, high})
}

//go:nosplit
func mapInsert128(t *abi.MapType, m *mapHeader, low, high uint64) unsafe.Pointer {
	return insertKey(t, m, pairKey{low, high}, pairKey{low, high})
}

func mapDelete128(t *abi.MapType, m *mapHeader, low, high uint64) {
	deleteKey(t, m, pairKey{low, high})
}

//go:nosplit
func mapFindPadded(t *abi.MapType, m *mapHeader, low, high uint64) (unsafe.Pointer, bool) {
	return findElement(t, m, paddedKey{low, high}, paddedKey{low, high})
}

//go:nosplit
func mapInsertPadded(t *abi.MapType, m *mapHeader, low, high uint64) unsafe.Pointer {
	return insertKey(t, m, paddedKey{low, high}, paddedKey{low, high})
}

func mapDeletePadded(t *abi.MapType, m *mapHeader, low, high uint64) {
	deleteKey(t, m, paddedKey{low, high})
}

//go:nosplit
func mapFindString(t *abi.MapType, m *mapHeader, key string) (unsafe.Pointer, bool) {
	if short, ok := shortKeyOf(key); ok {
		return findElement(t, m, short, stringKey(key))
	}
	return mapFindOtherString(t, m, key)
}

//go:noinline
func mapFindOtherString(t *abi.MapType, m *mapHeader, key string) (unsafe.Pointer, bool) {
	return findElement(t, m, stringKey(key), stringKey(key))
}

//go:nosplit
func mapInsertString(t *abi.MapType, m *mapHeader, key string) unsafe.Pointer {
	if short, ok := shortKeyOf(key); ok {
		return insertKey(t, m, short, stringKey(key))
	}
	return mapInsertOtherString(t, m, key)
}

//go:noinline
func mapInsertOtherString(t *abi.MapType, m *mapHeader, key string) unsafe.Pointer {
	return insertKey(t, m, stringKey(key), stringKey(key))
}

func mapDeleteString(t *abi.MapType, m *mapHeader, key string) {
	deleteKey(t, m, stringKey(key))
}

func mapFind(t *abi.MapType, m *mapHeader, key unsafe.Pointer) (unsafe.Pointer, bool) {
	element, found := findElement(t, m, anyKey{noescape(key)}, anyKey{noescape(key)})
	if !found {
		checkKeyIfEmpty(t, m, key)
	} else if t.IndirectElem() {
		element = *(*unsafe.Pointer)(element)
	}
	return element, found
}

func mapInsert(t *abi.MapType, m *mapHeader, key unsafe.Pointer) unsafe.Pointer {
	return insertKey(t, m, anyKey{key}, anyKey{key})
}

func mapDelete(t *abi.MapType, m *mapHeader, key unsafe.Pointer) {
	checkKeyIfEmpty(t, m, key)
	deleteKey(t, m, anyKey{noescape(key)})
}

// checkKeyIfEmpty panics if a key cannot be hashed, which an empty map would not notice.
func checkKeyIfEmpty(t *abi.MapType, m *mapHeader, key unsafe.Pointer) {
	if t.HashMightPanic() && (m == nil || m.used == 0) {
		(*maps.Map)(nil).Delete(t, noescape(key))
	}
}
