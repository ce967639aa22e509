package reflect

// flagNotInHeap marks the descriptor of a type that Go must not allocate. gc marks the pointer to
// such a type instead, as a scalar.
const flagNotInHeap = 1 << 7

// New returns a pointer to a new zero value of a type.
//
//lathe:replaces
func New(of Type) Value {
	if of == nil {
		panic("reflect: New(nil)")
	}
	element := of.(*rtype)
	if element.t.TFlag&flagNotInHeap != 0 {
		panic("reflect: New of type that may not be allocated in heap (possibly undefined cgo C type)")
	}
	return Value{element.ptrTo(), unsafe_New(&element.t), flag(Pointer)}
}
