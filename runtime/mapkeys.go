package runtime

import (
	"internal/abi"
	"unsafe"
)

// A mapKey is a key in the form that is quickest to hash and compare. Its hash is that of the map
// type's Hasher. All but anyKey require the key and the element to lie in the slot.
type mapKey interface {
	hash(t *abi.MapType, seed uintptr) uintptr
	matches(t *abi.MapType, slot unsafe.Pointer) bool

	// settle writes the key to a slot that is new or has an equal key, and returns the element.
	settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer
}

// A wordKey is plain memory of the size of W.
type wordKey[W uint8 | uint16 | uint32 | uint64] struct {
	bits W
}

func (k wordKey[W]) hash(t *abi.MapType, seed uintptr) uintptr {
	return hashWord(uint64(k.bits), seed)
}

func (k wordKey[W]) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	return *(*W)(slot) == k.bits
}

func (k wordKey[W]) settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer {
	if isNew {
		*(*W)(slot) = k.bits
	}
	return add(slot, t.ElemOff)
}

// A pairKey is 16 bytes of plain memory.
type pairKey wordPair

func (k pairKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return hashPair(wordPair(k), seed)
}

func (k pairKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	return *(*pairKey)(slot) == k
}

func (k pairKey) settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer {
	if isNew {
		*(*pairKey)(slot) = k
	}
	return add(slot, t.ElemOff)
}

// A stringKey is any string.
type stringKey string

func (k stringKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return stringHash(string(k), seed)
}

func (k stringKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	return *(*stringKey)(slot) == k
}

func (k stringKey) settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer {
	*(*stringKey)(slot) = k // the old one may keep a larger object alive
	return add(slot, t.ElemOff)
}

// A shortKey is a string of 1 to 16 bytes, which it has in registers.
type shortKey struct {
	stringKey
	bytes wordPair
}

func isShort(s string) bool {
	return uintptr(len(s))-1 < pairSize
}

//lathe:inline
func shortKeyOf(s string) shortKey {
	return shortKey{stringKey(s), loadShort(unsafe.Pointer(unsafe.StringData(s)), uintptr(len(s)))}
}

func (k shortKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return hashPair(k.bytes, withLength(seed, uintptr(len(k.stringKey))))
}

//lathe:inline
func (k shortKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	other, length := *(*string)(slot), len(k.stringKey)
	return len(other) == length && loadShort(unsafe.Pointer(unsafe.StringData(other)), uintptr(length)) == k.bytes
}

// An anyKey is the address of a key of any type.
type anyKey struct {
	address unsafe.Pointer
}

func (k anyKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return t.Hasher(k.address, seed)
}

func (k anyKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	return t.Key.Equal(k.address, keyIn(t, slot))
}

func (k anyKey) settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer {
	if isNew && t.IndirectKey() {
		*(*unsafe.Pointer)(slot) = newobject(t.Key)
	}
	if isNew && t.IndirectElem() {
		*(*unsafe.Pointer)(add(slot, t.ElemOff)) = newobject(t.Elem)
	}
	if isNew || t.NeedKeyUpdate() {
		copySlot(keyIn(t, slot), k.address, t.Key.Size_)
	}
	return elementIn(t, slot)
}
