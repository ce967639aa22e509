package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// getGCMask returns a bit for each word of the first t.PtrBytes bytes of the type, which is set if
// the word is a pointer. It uses neither the heap nor a lock, so the collector may call it.
func getGCMask(t *_type) *byte {
	if t.TFlag&abi.TFlagGCMaskOnDemand == 0 {
		return t.GCData
	}
	return maskOnDemand(t)
}

// maskOnDemand serves the types whose GCData is a word in which to keep a very long mask.
//
//go:noinline
func maskOnDemand(t *_type) *byte {
	cell := (*atomic.Uintptr)(unsafe.Pointer(t.GCData))
	if cell.Load() == 0 {
		size := t.PtrBytes/wordSize/8 + wordSize
		mask := reserveZeroed(size)
		writeMask(unsafe.Slice((*byte)(mask), size), t, 0)
		if !cell.CompareAndSwap(0, uintptr(mask)) {
			sysMunmap(uintptr(mask), size)
		}
	}
	return (*byte)(unsafe.Pointer(cell.Load()))
}

// writeMask sets the bits of a value that starts at the given word.
func writeMask(mask []byte, t *_type, first uintptr) {
	switch {
	case !t.Pointers():
	case t.TFlag&abi.TFlagGCMaskOnDemand == 0:
		for word := range t.PtrBytes / wordSize {
			mask[(first+word)/8] |= maskBit(t.GCData, word) << ((first + word) % 8)
		}
	case t.Kind() == abi.Array:
		array := t.ArrayType()
		for i := range array.Len {
			writeMask(mask, array.Elem, first+i*array.Elem.Size_/wordSize)
		}
	default:
		for _, field := range t.StructType().Fields {
			writeMask(mask, field.Typ, first+field.Offset/wordSize)
		}
	}
}

func maskBit(mask *byte, word uintptr) byte {
	return *(*byte)(add(unsafe.Pointer(mask), word/8)) >> (word % 8) & 1
}

// reflect_gcbits gives the tests of package reflect the collector's view of the object that a
// pointer refers to: 1 for each word that it follows, and 0 for the others.
//
//go:linkname reflect_gcbits reflect.gcbits
func reflect_gcbits(pointer any) []byte {
	s, index, _ := objectAt(uintptr(efaceOf(&pointer).data))
	if s == nil || s.layout == layoutPlain {
		return nil
	}
	bits := make([]byte, s.size/wordSize)
	for word := range s.size / wordSize {
		if s.holdsPointer(index, word) {
			bits[word] = 1
		}
	}
	KeepAlive(pointer)
	return bits
}
