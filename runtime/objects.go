package runtime

import (
	"internal/abi"
	"internal/runtime/math"
	"unsafe"
)

// These allocate, copy and clear values by their type, for the library and for the modules that
// reach into the runtime by name.

// mallocgc allocates size bytes for an array of t, which is nil for plain bytes.
//
//go:linkname mallocgc
func mallocgc(size uintptr, t *abi.Type, needzero bool) unsafe.Pointer {
	if t == nil || !t.Pointers() {
		return allocPlain(size, needzero)
	}
	return allocScanned(size, t)
}

//go:linkname newobject
func newobject(t *abi.Type) unsafe.Pointer {
	return mallocgc(t.Size_, t, true)
}

//go:linkname newarray
func newarray(t *abi.Type, n int) unsafe.Pointer {
	size, overflow := math.MulUintptr(t.Size_, uintptr(n))
	if overflow || size > maxAlloc || n < 0 {
		panic(plainError("runtime: allocation size out of range"))
	}
	return mallocgc(size, t, true)
}

//go:linkname typedmemmove
func typedmemmove(t *abi.Type, to, from unsafe.Pointer) {
	moveArray(t, to, from, 1)
}

//go:linkname typedmemclr
func typedmemclr(t *abi.Type, p unsafe.Pointer) {
	clearArray(t, p, 1)
}

//go:linkname memclrHasPointers
func memclrHasPointers(p unsafe.Pointer, n uintptr) {
	fillPointers(p, 0, n)
}

//go:linkname typedslicecopy
func typedslicecopy(t *abi.Type, to unsafe.Pointer, toLength int, from unsafe.Pointer, fromLength int) int {
	n := min(toLength, fromLength)
	moveArray(t, to, from, n)
	return n
}

//lathe:inline
func moveArray(t *abi.Type, to, from unsafe.Pointer, n int) {
	if size := uintptr(n) * t.Size_; t.Pointers() || size > bulkStep {
		movePointers(to, from, size)
	} else {
		memmove(to, from, size)
	}
}

//go:linkname clearArray reflect.typedarrayclear
func clearArray(t *abi.Type, p unsafe.Pointer, n int) {
	if size := uintptr(n) * t.Size_; t.Pointers() || size > bulkStep {
		fillPointers(p, 0, size)
	} else {
		memclrNoHeapPointers(p, size)
	}
}

// atomicwb is the write barrier for a pointer that a module's assembly is about to replace.
//
//go:linkname atomicwb
func atomicwb(slot *unsafe.Pointer, _ unsafe.Pointer) {
	beforeOverwrite(unsafe.Pointer(slot), wordSize)
}

// boxNumber returns the data word of an interface that holds a number of up to eight bytes.
func boxNumber(bits uint64) unsafe.Pointer {
	if bits < uint64(len(staticuint64s)) {
		return unsafe.Pointer(&staticuint64s[bits])
	}
	box := new(uint64)
	*box = bits
	return unsafe.Pointer(box)
}

//go:linkname convT64
func convT64(value uint64) unsafe.Pointer {
	return boxNumber(value)
}

//go:linkname convTstring
func convTstring(value string) unsafe.Pointer {
	if value == "" {
		return unsafe.Pointer(&zeroVal)
	}
	box := new(string)
	*box = value
	return unsafe.Pointer(box)
}

//go:linkname convTslice
func convTslice(value []byte) unsafe.Pointer {
	if value == nil {
		return unsafe.Pointer(&zeroVal)
	}
	box := new([]byte)
	*box = value
	return unsafe.Pointer(box)
}

// observe is what the compiler hands values to that a benchmark must be seen to use.
//
//go:noinline
func observe(value unsafe.Pointer) {
	KeepAlive(value)
}

//go:linkname heapObjectsCanMove
func heapObjectsCanMove() bool {
	return false
}

//go:linkname findObject
func findObject(address, _, _ uintptr) (start uintptr, s unsafe.Pointer, index uintptr) {
	owner, index, start := objectAt(address)
	return start, unsafe.Pointer(owner), index
}

//go:linkname reflectNew reflect.unsafe_New
func reflectNew(t *abi.Type) unsafe.Pointer { return newobject(t) }

//go:linkname reflectNewArray reflect.unsafe_NewArray
func reflectNewArray(t *abi.Type, n int) unsafe.Pointer { return newarray(t, n) }

//go:linkname reflectMove reflect.memmove
func reflectMove(to, from unsafe.Pointer, n uintptr) { memmove(to, from, n) }

//go:linkname reflectMoveTyped reflect.typedmemmove
func reflectMoveTyped(t *abi.Type, to, from unsafe.Pointer) { typedmemmove(t, to, from) }

//go:linkname reflectClear reflect.memclrNoHeapPointers
func reflectClear(p unsafe.Pointer, n uintptr) { memclrNoHeapPointers(p, n) }

//go:linkname reflectClearTyped reflect.typedmemclr
func reflectClearTyped(t *abi.Type, p unsafe.Pointer) { typedmemclr(t, p) }

//go:linkname reflectClearPart reflect.typedmemclrpartial
func reflectClearPart(_ *abi.Type, p unsafe.Pointer, _, n uintptr) { fillPointers(p, 0, n) }

//go:linkname reflectCopySlice reflect.typedslicecopy
func reflectCopySlice(t *abi.Type, to, from slice) int {
	return typedslicecopy(t, to.array, to.len, from.array, from.len)
}

//go:linkname reflectIsOutsideHeap reflect.verifyNotInHeapPtr
func reflectIsOutsideHeap(address uintptr) bool {
	s, _, _ := objectAt(address)
	return s == nil
}

//go:linkname reflectliteNew internal/reflectlite.unsafe_New
func reflectliteNew(t *abi.Type) unsafe.Pointer { return newobject(t) }

//go:linkname reflectliteMoveTyped internal/reflectlite.typedmemmove
func reflectliteMoveTyped(t *abi.Type, to, from unsafe.Pointer) { typedmemmove(t, to, from) }

//go:linkname mapsNew internal/runtime/maps.newobject
func mapsNew(t *abi.Type) unsafe.Pointer { return newobject(t) }

//go:linkname mapsNewArray internal/runtime/maps.newarray
func mapsNewArray(t *abi.Type, n int) unsafe.Pointer { return newarray(t, n) }

//go:linkname mapsMoveTyped internal/runtime/maps.typedmemmove
func mapsMoveTyped(t *abi.Type, to, from unsafe.Pointer) { typedmemmove(t, to, from) }

//go:linkname mapsClearTyped internal/runtime/maps.typedmemclr
func mapsClearTyped(t *abi.Type, p unsafe.Pointer) { typedmemclr(t, p) }
