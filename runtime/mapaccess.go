package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"unsafe"
)

// What compiled code calls to look up, insert and delete. A number in a name is the size in bits of
// a key that is plain memory. A lookup that fails gives the address of zeroVal.

func mapFind8(t *abi.MapType, m *mapHeader, key uint8) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint8]{key})
}

func mapInsert8(t *abi.MapType, m *mapHeader, key uint8) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint8]{key})
}

func mapDelete8(t *abi.MapType, m *mapHeader, key uint8) {
	deleteKey(t, m, wordKey[uint8]{key})
}

func mapFind16(t *abi.MapType, m *mapHeader, key uint16) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint16]{key})
}

func mapInsert16(t *abi.MapType, m *mapHeader, key uint16) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint16]{key})
}

func mapDelete16(t *abi.MapType, m *mapHeader, key uint16) {
	deleteKey(t, m, wordKey[uint16]{key})
}

func mapFind32(t *abi.MapType, m *mapHeader, key uint32) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint32]{key})
}

func mapInsert32(t *abi.MapType, m *mapHeader, key uint32) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint32]{key})
}

func mapDelete32(t *abi.MapType, m *mapHeader, key uint32) {
	deleteKey(t, m, wordKey[uint32]{key})
}

func mapFind64(t *abi.MapType, m *mapHeader, key uint64) (unsafe.Pointer, bool) {
	return findElement(t, m, wordKey[uint64]{key})
}

func mapInsert64(t *abi.MapType, m *mapHeader, key uint64) unsafe.Pointer {
	return insertKey(t, m, wordKey[uint64]{key})
}

func mapDelete64(t *abi.MapType, m *mapHeader, key uint64) {
	deleteKey(t, m, wordKey[uint64]{key})
}

func mapFind128(t *abi.MapType, m *mapHeader, low, high uint64) (unsafe.Pointer, bool) {
	return findElement(t, m, pairKey{low, high})
}

func mapInsert128(t *abi.MapType, m *mapHeader, low, high uint64) unsafe.Pointer {
	return insertKey(t, m, pairKey{low, high})
}

func mapDelete128(t *abi.MapType, m *mapHeader, low, high uint64) {
	deleteKey(t, m, pairKey{low, high})
}

func mapFindString(t *abi.MapType, m *mapHeader, key string) (unsafe.Pointer, bool) {
	if isShort(key) {
		return findElement(t, m, shortKeyOf(key))
	}
	return findElement(t, m, stringKey(key))
}

func mapInsertString(t *abi.MapType, m *mapHeader, key string) unsafe.Pointer {
	if isShort(key) {
		return insertKey(t, m, shortKeyOf(key))
	}
	return insertKey(t, m, stringKey(key))
}

func mapDeleteString(t *abi.MapType, m *mapHeader, key string) {
	deleteKey(t, m, stringKey(key))
}

func mapFind(t *abi.MapType, m *mapHeader, key unsafe.Pointer) (unsafe.Pointer, bool) {
	if slot := findSlot(t, m, anyKey{noescape(key)}); slot != nil {
		return elementIn(t, slot), true
	}
	checkKeyIfEmpty(t, m, key)
	return unsafe.Pointer(&zeroVal), false
}

func mapInsert(t *abi.MapType, m *mapHeader, key unsafe.Pointer) unsafe.Pointer {
	return insertKey(t, m, anyKey{key})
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
