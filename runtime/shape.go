package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"internal/runtime/gc"
	"unsafe"
)

// A shape is a size together with the places of the pointers. Small objects are kept apart by
// shape, so allocating one writes no metadata. The size classes are the library's, which makes
// append give the capacities that programs know.

const (
	wordSize = unsafe.Sizeof(uintptr(0))

	// maxMaskedSize is the size of the largest object that one word can describe.
	maxMaskedSize = 64 * wordSize
	maxClassSize  = gc.MaxSmallSize

	maxShapes = 1 << 18

	// Shape 0 never has memory. The next ones stand for size classes and for large objects.
	plainShapes  = 1
	typedShapes  = plainShapes + gc.NumSizeClasses
	maskedShapes = typedShapes + gc.NumSizeClasses
)

type shape struct {
	size       uintptr // 0 for large objects
	mask       uint64
	pages      uint8
	layout     layout
	nextHashed uint32

	// partial is the first of the swept spans with free objects. A span joins the list at most once
	// in a collection, so a compare-and-swap pops safely.
	partial atomic.Uint32
}

var shapes struct {
	table *[maxShapes]shape
	lock  mutex // guards additions
	count uint32
	heads [1024]atomic.Uint32 // chains of masked shapes, by hash
}

func initShapes() {
	shapes.table = (*[maxShapes]shape)(reserveZeroed(unsafe.Sizeof(*shapes.table)))
	for class := range gc.NumSizeClasses {
		size, pages := uintptr(gc.SizeClassToSize[class]), gc.SizeClassToNPages[class]
		shapes.table[plainShapes+class] = shape{size: size, pages: pages, layout: layoutPlain}
		shapes.table[typedShapes+class] = shape{size: size, pages: pages, layout: layoutTyped}
	}
	shapes.count = maskedShapes
}

// sizeClass returns the class of a size from 1 to maxClassSize.
func sizeClass(size uintptr) uint32 {
	if size <= gc.SmallSizeMax {
		return uint32(gc.SizeToSizeClass8[(size+gc.SmallSizeDiv-1)/gc.SmallSizeDiv])
	}
	return uint32(gc.SizeToSizeClass128[(size-gc.SmallSizeMax+gc.LargeSizeDiv-1)/gc.LargeSizeDiv])
}

// shapeFor returns the shape for objects of up to maxMaskedSize bytes.
func shapeFor(size uintptr, mask uint64) uint32 {
	class := sizeClass(size)
	if mask == 0 {
		return plainShapes + class
	}
	size = uintptr(gc.SizeClassToSize[class])
	head := &shapes.heads[(mask+uint64(size)<<40)*0x9e3779b97f4a7c15>>54]
	if index := findShape(head.Load(), size, mask); index != 0 {
		return index
	}
	lock(&shapes.lock)
	index := findShape(head.Load(), size, mask)
	if index == 0 {
		index = shapes.count
		if index == maxShapes {
			fatal("too many distinct pointer layouts")
		}
		shapes.table[index] = shape{size: size, mask: mask, pages: 1, layout: layoutMasked, nextHashed: head.Load()}
		shapes.count++
		head.Store(index)
	}
	unlock(&shapes.lock)
	return index
}

func findShape(index uint32, size uintptr, mask uint64) uint32 {
	for index != 0 && (shapes.table[index].size != size || shapes.table[index].mask != mask) {
		index = shapes.table[index].nextHashed
	}
	return index
}

func (sh *shape) pushPartial(s *span) {
	for s.nextPartial = sh.partial.Load(); !sh.partial.CompareAndSwap(s.nextPartial, uint32(s.firstPage())); {
		s.nextPartial = sh.partial.Load()
	}
}

// popPartial returns a span of the shape that has free objects, or nil.
func (sh *shape) popPartial() *span {
	for {
		first := sh.partial.Load()
		if first == 0 {
			return nil
		}
		if s := &heap.spans[first]; sh.partial.CompareAndSwap(first, s.nextPartial) {
			return s
		}
	}
}

// pointerBits returns the pointer mask of up to 64 words of a type, from a multiple of 8 on.
func pointerBits(t *abi.Type, word uintptr) uint64 {
	words := min(t.PtrBytes/wordSize-word, 64)
	bytes := add(unsafe.Pointer(getGCMask(t)), word/8)
	var mask uint64
	for i := uintptr(0); i*8 < words; i++ {
		mask |= uint64(*(*byte)(add(bytes, i))) << (i * 8)
	}
	return mask & lowBits(words)
}

// arrayMask returns the pointer mask of an array of size bytes, at most maxMaskedSize.
func arrayMask(element *abi.Type, size uintptr) uint64 {
	mask := pointerBits(element, 0)
	for words := element.Size_ / wordSize; words*wordSize < size; words *= 2 {
		mask |= mask << words
	}
	return mask & lowBits(size/wordSize)
}
