package runtime

import (
	"internal/abi"
	"unsafe"
)

// A quickKey is a key in the form that is quickest to hash and compare. Its hash is that of the map
// type's Hasher, but it may fail to match its own slot.
type quickKey interface {
	hash(t *abi.MapType, seed uintptr) uintptr
	matches(t *abi.MapType, slot unsafe.Pointer) bool
}

// A mapKey always matches its own slot. All but anyKey require the key and the element to lie there.
type mapKey interface {
	quickKey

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

// A paddedKey is plain memory of any other size below 16 bytes.
type paddedKey wordPair

func (k paddedKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return hashPair(wordPair(k), withLength(seed, t.Key.Size_))
}

//lathe:inline
func (k paddedKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	return loadShort(slot, t.Key.Size_) == wordPair(k)
}

func (k paddedKey) settle(t *abi.MapType, slot unsafe.Pointer, isNew bool) unsafe.Pointer {
	if isNew {
		memmove(slot, unsafe.Pointer(&k), t.Key.Size_)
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

// A shortKey is the quickKey of a string of 1 to 16 bytes.
type shortKey struct {
	bytes  wordPair
	length uintptr
}

// shortKeyOf fails for other lengths, and near the end of a page.
//
//lathe:inline
func shortKeyOf(s string) (_ shortKey, ok bool) {
	start, length := unsafe.Pointer(unsafe.StringData(s)), uintptr(len(s))
	if length-1 >= pairSize || !hasPairInPage(start) {
		return shortKey{}, false
	}
	return shortKey{loadMasked(start, length), length}, true
}

func (k shortKey) hash(t *abi.MapType, seed uintptr) uintptr {
	return hashPair(k.bytes, withLength(seed, k.length))
}

//lathe:inline
func (k shortKey) matches(t *abi.MapType, slot unsafe.Pointer) bool {
	other := *(*string)(slot)
	start := unsafe.Pointer(unsafe.StringData(other))
	return uintptr(len(other)) == k.length && hasPairInPage(start) && loadMasked(start, k.length) == k.bytes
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
		beforeOverwrite(keyIn(t, slot), t.Key.Size_)
		copySlot(keyIn(t, slot), k.address, t.Key.Size_)
	}
	return elementIn(t, slot)
}
