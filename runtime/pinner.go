package runtime

import (
	"internal/abi"
	"unsafe"
)

// A Pinner keeps objects at their addresses, so that C code may hold pointers to them. Nothing
// moves in this runtime, so it need only keep them alive, and tell the pointer checks.
type Pinner struct {
	pinned []unsafe.Pointer
}

// pins counts how often each object of the heap is pinned, by its start.
var pins struct {
	lock   mutex
	counts map[uintptr]int
}

func countPin(pointer unsafe.Pointer, change int) {
	s, _, start := objectAt(uintptr(pointer))
	if s == nil || !iscgo {
		return
	}
	lock(&pins.lock)
	if pins.counts == nil {
		pins.counts = map[uintptr]int{}
	}
	if pins.counts[start] += change; pins.counts[start] == 0 {
		delete(pins.counts, start)
	}
	unlock(&pins.lock)
}

func isPinned(start uintptr) bool {
	lock(&pins.lock)
	pinned := pins.counts[start] > 0
	unlock(&pins.lock)
	return pinned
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
	countPin(p.pinned[len(p.pinned)-1], 1)
}

// Unpin releases all that was pinned.
func (p *Pinner) Unpin() {
	for _, pointer := range p.pinned {
		countPin(pointer, -1)
	}
	clear(p.pinned)
	p.pinned = p.pinned[:0]
}
