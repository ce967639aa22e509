package runtime

import (
	"internal/abi"
	"unsafe"
)

// A Pinner keeps objects at their addresses, so that C code may hold pointers to them. Nothing
// moves in this runtime, so it need only keep them alive.
type Pinner struct {
	pinned []unsafe.Pointer
}

// Pin pins the object that pointer points to until [Pinner.Unpin].
func (p *Pinner) Pin(pointer any) {
	t := abi.TypeOf(pointer)
	if t == nil {
		panic(errorString("runtime.Pinner: argument is nil"))
	}
	if t.Kind() != abi.Pointer && t.Kind() != abi.UnsafePointer {
		panic(errorString("runtime.Pinner: argument is not a pointer: " + toRType(t).string()))
	}
	p.pinned = append(p.pinned, (*abi.EmptyInterface)(unsafe.Pointer(&pointer)).Data)
}

// Unpin releases all that was pinned.
func (p *Pinner) Unpin() {
	clear(p.pinned)
	p.pinned = p.pinned[:0]
}
