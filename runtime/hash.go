package runtime

import (
	"internal/abi"
	"math/bits"
	"unsafe"
)

// Hashes are built from folded multiplications, as in wyhash and Abseil. They need no special
// instructions, and are short enough to inline. Each map has its own random seed.

// The multipliers are arbitrary odd numbers with well-mixed bits. The compiler's
// ComparisonFunctions has the first too.
const (
	hashMultiplier  = 0x9e3779b97f4a7c15
	hashMultiplier2 = 0xa4093822299f31d1
	hashMultiplier3 = 0xbe5466cf34e90c6d
)

// A wordPair is up to 16 bytes, padded with zeros.
type wordPair struct {
	low, high uint64
}

const pairSize = unsafe.Sizeof(wordPair{})

//lathe:inline
func fold(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

//lathe:inline
func hashWord(word uint64, seed uintptr) uintptr {
	return uintptr(fold(word^uint64(seed), hashMultiplier))
}

//lathe:inline
func hashPair(pair wordPair, seed uintptr) uintptr {
	return hashWord(pair.high, hashWord(pair.low, seed))
}

// withLength spreads a length over all bits of a seed, where similar keys cannot cancel it.
func withLength(seed, n uintptr) uintptr {
	return seed + n*hashMultiplier3
}

// shortMasks[pairSize-n:] starts with a mask for n bytes.
const shortMasks = "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff" +
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"

// loadShort reads from 1 to 16 bytes. Branches on the lengths of strings are badly predicted, so
// it reads their neighbours too: those after them, or at the end of a page those before.
//
//lathe:inline
func loadShort(p unsafe.Pointer, n uintptr) wordPair {
	if hasPairInPage(p) {
		return loadMasked(p, n)
	}
	pair, excess := (*wordPair)(unsafe.Pointer(uintptr(p)+n-pairSize)), 8*(pairSize-n)
	return wordPair{pair.low>>excess | pair.high<<(64-excess) | pair.high>>(excess-64), pair.high >> excess}
}

func hasPairInPage(p unsafe.Pointer) bool {
	const smallestPage = 4096
	return uintptr(p)%smallestPage <= smallestPage-pairSize
}

//lathe:inline
func loadMasked(p unsafe.Pointer, n uintptr) wordPair {
	pair := (*wordPair)(p)
	mask := (*wordPair)(add(unsafe.Pointer(unsafe.StringData(shortMasks)), pairSize-n))
	return wordPair{pair.low & mask.low, pair.high & mask.high}
}

// hashBytes is the hash of strings, and of plain memory whose size has no function of its own.
//
//go:noinline
//go:nosplit
func hashBytes(p unsafe.Pointer, seed, n uintptr) uintptr {
	if n-1 < pairSize {
		return hashPair(loadShort(p, n), withLength(seed, n))
	}
	if n == 0 {
		return hashWord(0, seed)
	}
	// Both factors depend on the seed, so no input can be chosen to make one zero.
	secret := uint64(hashWord(hashMultiplier2, seed))
	absorb := func(state uint64, offset uintptr) uint64 {
		pair := (*wordPair)(add(p, offset))
		return fold(pair.low^secret, pair.high^state)
	}
	state := uint64(withLength(seed, n))
	offset := uintptr(0)
	if n > 4*pairSize {
		second, third, fourth := state+hashMultiplier, state+hashMultiplier2, state+hashMultiplier3
		for ; n-offset > 4*pairSize; offset += 4 * pairSize {
			state = absorb(state, offset)
			second = absorb(second, offset+pairSize)
			third = absorb(third, offset+2*pairSize)
			fourth = absorb(fourth, offset+3*pairSize)
		}
		state ^= second ^ third ^ fourth
	}
	for ; n-offset > pairSize; offset += pairSize {
		state = absorb(state, offset)
	}
	return hashWord(absorb(state, n-pairSize), seed)
}

func memhash0(p unsafe.Pointer, seed uintptr) uintptr   { return seed }
func memhash8(p unsafe.Pointer, seed uintptr) uintptr   { return hashWord(uint64(*(*uint8)(p)), seed) }
func memhash16(p unsafe.Pointer, seed uintptr) uintptr  { return hashWord(uint64(*(*uint16)(p)), seed) }
func memhash32(p unsafe.Pointer, seed uintptr) uintptr  { return hashWord(uint64(*(*uint32)(p)), seed) }
func memhash64(p unsafe.Pointer, seed uintptr) uintptr  { return hashWord(*(*uint64)(p), seed) }
func memhash128(p unsafe.Pointer, seed uintptr) uintptr { return hashPair(*(*wordPair)(p), seed) }

//go:linkname strhash
func strhash(p unsafe.Pointer, seed uintptr) uintptr {
	return stringHash(*(*string)(p), seed)
}

//go:linkname stringHash
func stringHash(s string, seed uintptr) uintptr {
	return hashBytes(unsafe.Pointer(unsafe.StringData(s)), seed, uintptr(len(s)))
}

func f32hash(p unsafe.Pointer, seed uintptr) uintptr { return hashFloat(float64(*(*float32)(p)), seed) }
func f64hash(p unsafe.Pointer, seed uintptr) uintptr { return hashFloat(*(*float64)(p), seed) }

func hashFloat(f float64, seed uintptr) uintptr {
	bits := *(*uint64)(unsafe.Pointer(&f))
	if f == 0 {
		bits = 0
	} else if f != f {
		bits = rand() // every NaN is a new key, and they must not pile up in one place
	}
	return hashWord(bits, seed)
}

func interhash(p unsafe.Pointer, seed uintptr) uintptr {
	x := (*iface)(p)
	if x.tab == nil {
		return hashWord(0, seed)
	}
	return hashDynamic(x.tab.Type, x.data, seed)
}

//go:linkname nilinterhash
func nilinterhash(p unsafe.Pointer, seed uintptr) uintptr {
	x := (*eface)(p)
	if x._type == nil {
		return hashWord(0, seed)
	}
	return hashDynamic(x._type, x.data, seed)
}

// hashDynamic hashes the contents of an interface. The type takes part, so that the empty structs
// that serve as context keys and the like do not collide.
func hashDynamic(t *_type, data unsafe.Pointer, seed uintptr) uintptr {
	if t.Equal == nil {
		panicAboutType("hash of unhashable type ", t)
	}
	seed = hashWord(uint64(t.Hash), seed)
	if t.IsDirectIface() {
		return hashWord(uint64(uintptr(data)), seed)
	}
	return typehash(t, data, seed)
}

// typehash hashes a value by its descriptor. It agrees with the compiler's functions for plain
// memory, strings, numbers and interfaces.
//
//go:linkname typehash
func typehash(t *_type, p unsafe.Pointer, seed uintptr) uintptr {
	if t.TFlag&abi.TFlagRegularMemory != 0 {
		return hashPlain(p, seed, t.Size_)
	}
	switch t.Kind() {
	case abi.String:
		return strhash(p, seed)
	case abi.Float32:
		return f32hash(p, seed)
	case abi.Float64:
		return f64hash(p, seed)
	case abi.Complex64:
		return f32hash(add(p, t.Size_/2), f32hash(p, seed))
	case abi.Complex128:
		return f64hash(add(p, t.Size_/2), f64hash(p, seed))
	case abi.Interface:
		if t.NumMethod() == 0 {
			return nilinterhash(p, seed)
		}
		return interhash(p, seed)
	case abi.Array:
		array := t.ArrayType()
		for i := range array.Len {
			seed = typehash(array.Elem, add(p, i*array.Elem.Size_), seed)
		}
	case abi.Struct:
		for _, field := range t.StructType().Fields {
			if !field.Name.IsBlank() {
				seed = typehash(field.Typ, add(p, field.Offset), seed)
			}
		}
	default:
		panicAboutType("hash of unhashable type ", t)
	}
	return seed
}

func hashPlain(p unsafe.Pointer, seed, size uintptr) uintptr {
	switch size {
	case 0:
		return memhash0(p, seed)
	case 1:
		return memhash8(p, seed)
	case 2:
		return memhash16(p, seed)
	case 4:
		return memhash32(p, seed)
	case 8:
		return memhash64(p, seed)
	case 16:
		return memhash128(p, seed)
	}
	return hashBytes(p, seed, size)
}

//go:linkname reflect_typehash reflect.typehash
func reflect_typehash(t *_type, p unsafe.Pointer, seed uintptr) uintptr {
	return typehash(t, p, seed)
}

// processSeed keeps memhash unpredictable for callers that pass a constant seed.
var processSeed = uintptr(rand())

// memhash serves package hash/maphash, and modules that link to it. They use the bits in more ways
// than a map does, so it mixes once more.
//
//go:linkname memhash
func memhash(p unsafe.Pointer, seed, n uintptr) uintptr {
	return uintptr(fold(uint64(hashBytes(p, hashWord(uint64(seed), processSeed), n)), hashMultiplier2))
}
