package runtime

import (
	"internal/abi"
	"unsafe"
)

// These check the rules of cmd/cgo for passing pointers: memory that C is given must hold no
// pointer to Go's heap, unless that is pinned.

// A crossing describes a value on its way to C, for the message of a panic.
type crossing struct {
	returnedBy string   // the exported function, or "" for an argument
	kind       abi.Kind // of what holds the pointers, if that is known
}

func (c crossing) refuse() {
	kind := "pointer"
	switch c.kind {
	case abi.Chan:
		kind = "channel"
	case abi.Func:
		kind = "function"
	case abi.Interface, abi.Map, abi.Slice, abi.String:
		kind = c.kind.String()
	}
	if c.returnedBy == "" {
		panic(errorString("argument of cgo function has Go pointer to unpinned Go " + kind))
	}
	panic(errorString("result of Go function " + c.returnedBy + " called from cgo is unpinned Go " + kind +
		" or points to unpinned Go " + kind))
}

// checkCArgument checks the memory that an argument points to. If the source shows that C is given
// only a part of an object, extent is a pointer to that part or a slice of it. Otherwise it is nil.
//
//go:linkname checkCArgument
func checkCArgument(argument, extent any) {
	if debug.cgocheck.Load() == 0 {
		return
	}
	t, data := efaceOf(&extent)._type, efaceOf(&extent).data
	switch {
	case t == nil:
		forEachPointerOf(argument, func(p uintptr) { checkObject(p, crossing{}) })
	case t.Kind() == abi.Pointer:
		checkElements(t.Elem(), uintptr(data), 1)
	case t.Kind() == abi.Slice:
		elements := (*slice)(data)
		checkElements(t.Elem(), uintptr(elements.array), elements.cap)
	}
}

// checkCResult checks what an exported function returns.
//
//go:linkname checkCResult
func checkCResult(result any, function string) {
	if debug.cgocheck.Load() != 0 {
		forEachPointerOf(result, func(p uintptr) {
			if c := (crossing{function, efaceOf(&result)._type.Kind()}); requirePinned(p, c) {
				checkObject(p, c)
			}
		})
	}
}

func forEachPointerOf(value any, visit func(uintptr)) {
	switch t, data := efaceOf(&value)._type, uintptr(efaceOf(&value).data); {
	case t == nil:
	case t.IsDirectIface():
		visit(data)
	default:
		forEachPointerIn(t, data, visit)
	}
	KeepAlive(value)
}

func forEachPointerIn(t *abi.Type, address uintptr, visit func(uintptr)) {
	for word := range t.PtrBytes / wordSize {
		if maskBit(getGCMask(t), word) != 0 {
			visit(wordAt(address + word*wordSize))
		}
	}
}

func checkElements(t *abi.Type, address uintptr, count int) {
	if !t.Pointers() {
		return
	}
	if s, _, _ := objectAt(address); s == nil && !isGlobalWithPointers(address) {
		return
	}
	for i := range uintptr(count) {
		forEachPointerIn(t, address+i*t.Size_, func(p uintptr) {
			requirePinned(p, crossing{kind: t.Kind()})
			checkObject(p, crossing{})
		})
	}
}

// checkObject checks all of the object that holds an address.
func checkObject(address uintptr, c crossing) {
	s, index, start := objectAt(address)
	switch {
	case s == nil:
		if isGlobalWithPointers(address) {
			c.refuse() // nothing tells where the variable ends
		}
	case s.layout == layoutMasked:
		for word, mask := start, s.mask; mask != 0; word, mask = word+wordSize, mask>>1 {
			if mask&1 != 0 {
				requirePinned(wordAt(word), c)
			}
		}
	case s.layout == layoutTyped && *s.typeOf(index) != nil:
		t := *s.typeOf(index)
		for i := range s.size / t.Size_ {
			forEachPointerIn(t, start+i*t.Size_, func(p uintptr) { requirePinned(p, c) })
		}
	}
}

// requirePinned panics if p points to an unpinned object, and reports whether it points to one at all.
func requirePinned(p uintptr, c crossing) bool {
	s, _, start := objectAt(p)
	if s != nil && !isPinned(start) {
		c.refuse()
	}
	return s != nil
}

func isGlobalWithPointers(address uintptr) bool {
	within := func(start, end *byte) bool {
		return uintptr(unsafe.Pointer(start)) <= address && address < uintptr(unsafe.Pointer(end))
	}
	return within(&dataStart, &dataEnd) || within(&bssStart, &bssEnd)
}
