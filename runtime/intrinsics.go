package runtime

import "unsafe"

// The compiler supplies the bodies of the functions declared without one here.

// getg returns the running goroutine, or the thread's own while on the system stack.
func getg() *g

// threadLoad reads a word of the running thread's block.
func threadLoad(offset uintptr) uintptr

// threadStore writes a word of the running thread's block.
func threadStore(offset, value uintptr)

// frameAddress, returnAddress and stackPointer describe the frame of their caller, which
// is therefore never inlined.
func frameAddress() uintptr
func returnAddress() uintptr
func stackPointer() uintptr

//go:linkname memmove
//go:noescape
func memmove(to, from unsafe.Pointer, n uintptr)

//go:linkname memclrNoHeapPointers
//go:noescape
func memclrNoHeapPointers(p unsafe.Pointer, n uintptr)

//go:linkname memequal
//go:noescape
func memequal(a, b unsafe.Pointer, n uintptr) bool

func prefetch(address uintptr)

// matchBytes returns a word whose bit i tells whether byte i of bytes is wanted, which is below 256.
func matchBytes(bytes, wanted uint64) uint64

// trap raises SIGILL.
func trap()

// KeepAlive keeps the object that x refers to reachable, and its finalizer from running,
// until the call.
//
//go:noescape
func KeepAlive(x any)

//go:linkname add
//go:nosplit
func add(p unsafe.Pointer, n uintptr) unsafe.Pointer {
	return unsafe.Add(p, n)
}

// noescape returns p, hiding it from escape analysis.
//
//go:linkname noescape
//go:nosplit
func noescape(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return unsafe.Pointer(address ^ 0)
}
