package runtime

import (
	"internal/abi"
	"internal/runtime/math"
	"unsafe"
)

type slice struct {
	array    unsafe.Pointer
	len, cap int
}

// growSlice copies a slice to memory that holds at least newLength elements. The caller writes
// those from oldLength to newLength.
func growSlice(old unsafe.Pointer, oldLength, oldCapacity, newLength int, element *abi.Type) (unsafe.Pointer, int) {
	if newLength < 0 {
		panic(errorString("growslice: len out of range"))
	}
	stride := element.Size_
	if stride == 0 {
		return unsafe.Pointer(&zerobase), newLength
	}
	size, overflow := math.MulUintptr(stride, grownCapacity(uintptr(oldCapacity), uintptr(newLength)))
	if overflow || size > maxAlloc {
		panic(errorString("growslice: len out of range"))
	}
	size = usableSize(size, element.Pointers())
	capacity := size
	if stride > 1 {
		capacity /= stride
	}
	var grown unsafe.Pointer
	kept := uintptr(oldLength) * stride
	switch {
	case size <= maxMaskedSize:
		grown = mallocgc(capacity*stride, element, true)
	case element.Pointers():
		grown = allocBeyondMask(size, typedShapes, element, kept)
	default:
		grown = allocBeyondMask(size, plainShapes, nil, uintptr(newLength)*stride)
	}
	if kept <= bulkStep {
		memmove(grown, old, kept)
	} else {
		moveInSteps(grown, old, kept, false)
	}
	return grown, int(capacity)
}

// grownCapacity gives the capacities that programs know from the standard runtime: they double at
// first, and later grow by a quarter.
func grownCapacity(capacity, needed uintptr) uintptr {
	const doubling = 256
	switch {
	case needed > 2*capacity:
		return needed
	case capacity < doubling:
		return 2 * capacity
	}
	for capacity < needed {
		capacity += (capacity + 3*doubling) / 4
	}
	return capacity
}

//go:linkname growslice
func growslice(old unsafe.Pointer, newLength, oldCapacity, added int, element *abi.Type) slice {
	array, capacity := growSlice(old, newLength-added, oldCapacity, newLength, element)
	return slice{array, newLength, capacity}
}

//go:linkname makeslice
func makeslice(element *abi.Type, length, capacity int) unsafe.Pointer {
	if length < 0 {
		panicmakeslicelen()
	}
	if length > capacity {
		panicmakeslicecap()
	}
	return newarray(element, capacity)
}

// reflectGrowSlice makes room for more elements, and keeps those beyond the length too.
//
//go:linkname reflectGrowSlice reflect.growslice
func reflectGrowSlice(element *abi.Type, old slice, more int) slice {
	needed := old.len + more
	array, capacity := growSlice(old.array, old.cap, old.cap, needed, element)
	memclrNoHeapPointers(add(array, uintptr(old.cap)*element.Size_), uintptr(needed-old.cap)*element.Size_)
	return slice{array, old.len, capacity}
}

//go:linkname reflectCheckSlice reflect.unsafeslice
func reflectCheckSlice(element *abi.Type, p unsafe.Pointer, length int) {
	size, overflow := math.MulUintptr(element.Size_, uintptr(length))
	if p == nil && length > 0 {
		panicunsafeslicenilptr()
	}
	if length < 0 || overflow || size > -uintptr(p) {
		panicunsafeslicelen()
	}
}

// uninitializedBytes returns a slice whose contents, up to its capacity, are arbitrary.
//
//go:linkname uninitializedBytes internal/bytealg.MakeNoZero
func uninitializedBytes(length int) []byte {
	if uintptr(length) > maxAlloc {
		panicmakeslicelen()
	}
	size := usableSize(uintptr(length), false)
	return unsafe.Slice((*byte)(allocPlain(size, false)), size)[:length]
}
