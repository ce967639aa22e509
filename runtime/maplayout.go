package runtime

import (
	"internal/abi"
	"internal/runtime/maps"
	"internal/runtime/sys"
	"unsafe"
)

// Maps are the Swiss tables of package internal/runtime/maps, which reflect and other modules
// use directly. Compiled code calls the functions in the neighbouring files instead, which know
// the key's kind. Both work on the same memory, which this file describes.

// A mapHeader is a maps.Map.
type mapHeader struct {
	used uint64
	seed uintptr

	// directory points to tableCount tables, indexed by the top bits of a hash. A small map has
	// none, and points to its one group if it has ever needed it.
	directory  unsafe.Pointer
	tableCount int
	depth      uint8 // the number of bits that index the directory
	shift      uint8 // 64 - depth

	writing       uint8 // lets most races be noticed
	hasTombstones bool
	clears        uint64
}

var _ = [1]struct{}{}[unsafe.Sizeof(mapHeader{})-unsafe.Sizeof(maps.Map{})]

// A mapTable holds the keys whose hashes start with the same depth bits.
type mapTable struct {
	used, capacity uint16
	room           uint16 // how many more empty slots may be filled
	depth          uint8
	index          int // its first place in the directory, or -1 once it has been replaced
	groups         unsafe.Pointer
	mask           uintptr // the number of groups, less one
}

// A mapGroup starts with a control byte for each of the slots that follow. That of a full slot is
// the tag of its key's hash. The other slots are zero.
type mapGroup struct {
	controls uint64
}

const (
	groupSlots   = abi.MapGroupSlots
	largestTable = 1024 // slots

	tagBits          = 7
	controlEmpty     = 0x80
	controlTombstone = 0xfe
)

// A slotSet has a bit for each slot of a group.
type slotSet uint64

func (set slotSet) first() uintptr {
	return uintptr(sys.TrailingZeros64(uint64(set)))
}

func tagOf(hash uintptr) uint64 {
	return uint64(hash) % (1 << tagBits)
}

func (g mapGroup) tagged(tag uint64) slotSet { return slotSet(matchBytes(g.controls, tag)) }
func (g mapGroup) empty() slotSet            { return g.tagged(controlEmpty) }
func (g mapGroup) full() slotSet             { return g.free() ^ (1<<groupSlots - 1) }

// free returns the empty slots and the tombstones.
func (g mapGroup) free() slotSet {
	return mapGroup{g.controls & abi.MapCtrlEmpty}.empty()
}

func (g mapGroup) control(index uintptr) uint8 {
	return uint8(g.controls >> (index % groupSlots * 8))
}

// setControl writes the whole word, so that the next load of it need not wait for the store.
func (g *mapGroup) setControl(index uintptr, control uint64) {
	shift := index % groupSlots * 8
	g.controls = g.controls&^(0xff<<shift) | control<<shift
}

func (g *mapGroup) slot(t *abi.MapType, index uintptr) unsafe.Pointer {
	return add(unsafe.Pointer(g), unsafe.Sizeof(*g)+index*slotSize(t))
}

func groupAt(t *abi.MapType, groups unsafe.Pointer, index uintptr) *mapGroup {
	return (*mapGroup)(add(groups, index*t.GroupSize))
}

func (m *mapHeader) isSmall() bool {
	return m.tableCount == 0
}

func (m *mapHeader) tables() []*mapTable {
	return unsafe.Slice((**mapTable)(m.directory), m.tableCount)
}

func (m *mapHeader) tableFor(hash uintptr) *mapTable {
	index := hash >> (m.shift % 64) & uintptr(m.tableCount-1)
	return *(**mapTable)(add(m.directory, index*wordSize))
}

// keyIn returns the address of the key that a slot holds.
func keyIn(t *abi.MapType, slot unsafe.Pointer) unsafe.Pointer {
	if t.IndirectKey() {
		return *(*unsafe.Pointer)(slot)
	}
	return slot
}

// elementIn returns the address of the element that a slot holds.
func elementIn(t *abi.MapType, slot unsafe.Pointer) unsafe.Pointer {
	if t.IndirectElem() {
		return *(*unsafe.Pointer)(add(slot, t.ElemOff))
	}
	return add(slot, t.ElemOff)
}

// copySlot spares the usual sizes a call.
//
//lathe:inline
func copySlot(to, from unsafe.Pointer, size uintptr) {
	switch size {
	case 8:
		memmove(to, from, 8)
	case 16:
		memmove(to, from, 16)
	case 24:
		memmove(to, from, 24)
	case 32:
		memmove(to, from, 32)
	default:
		memmove(to, from, size)
	}
}
