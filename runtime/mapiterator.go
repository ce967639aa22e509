package runtime

import (
	"internal/abi"
	"internal/runtime/sys"
	"unsafe"
)

// A mapIterator is the state of a range statement. It visits the tables in the order of their
// hashes, and each table in batches of slots, starting at a random table, batch and slot. Tables
// only ever split, so the boundaries between them last.
type mapIterator struct {
	t     *abi.MapType
	table *mapTable      // nil for a small map
	batch unsafe.Pointer // its first group

	// pending has a bit for each slot of the batch that was full and is still to be visited,
	// rotated right by rotation.
	pending  uint64
	rotation uintptr

	nextBatch, batchesLeft uintptr
	nextHash, firstHash    uintptr // where the next table starts, and where the first one did
	clears                 uint64
}

// The compiler knows the size.
var _ = [1]struct{}{}[unsafe.Sizeof(mapIterator{})-80]

const (
	batchGroups = 8
	batchSlots  = batchGroups * groupSlots
)

func mapStart(t *abi.MapType, m *mapHeader, it *mapIterator) {
	*it = mapIterator{t: t}
	if m == nil || m.used == 0 {
		return
	}
	random := uintptr(cheaprandWord())
	it.clears = m.clears
	if m.isSmall() {
		it.rotation = random % groupSlots
		it.loadBatch(m.directory, 1)
		return
	}
	table := m.tableFor(random)
	it.rotation = random % batchSlots & uintptr(table.capacity-1)
	it.nextBatch = random / batchSlots
	it.firstHash = random &^ (table.hashSpan() - 1)
	it.nextHash = it.firstHash
	it.enterTable(m)
}

// hashSpan returns the number of hashes that belong to the table; zero stands for all.
func (table *mapTable) hashSpan() uintptr {
	return 1 << (64 - table.depth)
}

func (it *mapIterator) enterTable(m *mapHeader) {
	it.table = m.tableFor(it.nextHash)
	it.nextHash += it.table.hashSpan()
	it.batchesLeft = it.table.mask/batchGroups + 1
}

func (it *mapIterator) loadBatch(groups unsafe.Pointer, count uintptr) {
	var full uint64
	for i := range count {
		full |= uint64(groupAt(it.t, groups, i).full()) << (i * groupSlots % batchSlots)
	}
	it.batch = groups
	it.pending = full>>(it.rotation%batchSlots) | full<<(-it.rotation%batchSlots)
}

// mapNext returns the slot of the next entry, or nil at the end.
//
//go:nosplit
func mapNext(m *mapHeader, it *mapIterator) unsafe.Pointer {
	if it.pending != 0 && !it.isStale(m) {
		if slot := it.takePending(m); slot != nil {
			return slot
		}
	}
	return it.search(m)
}

// takePending returns the first pending slot, or nil if it is no longer full.
//
//lathe:inline
func (it *mapIterator) takePending(m *mapHeader) unsafe.Pointer {
	if m.writing != 0 {
		mapRace("concurrent map iteration and map write")
	}
	place := (uintptr(sys.TrailingZeros64(it.pending)) + it.rotation) % batchSlots
	it.pending &= it.pending - 1
	group := groupAt(it.t, it.batch, place/groupSlots)
	if group.control(place)&controlEmpty != 0 {
		return nil
	}
	return group.slot(it.t, place%groupSlots)
}

//go:noinline
func (it *mapIterator) search(m *mapHeader) unsafe.Pointer {
	for it.advance(m) {
		slot := it.takePending(m)
		if slot != nil && it.isStale(m) {
			slot = it.currentSlot(m, slot)
		}
		if slot != nil {
			return slot
		}
	}
	return nil
}

// advance moves on to a batch that has pending slots, if there is one.
func (it *mapIterator) advance(m *mapHeader) bool {
	for it.table != nil && it.pending == 0 {
		if it.batchesLeft == 0 {
			if it.nextHash == it.firstHash {
				break
			}
			it.enterTable(m)
		}
		first := it.nextBatch * batchGroups & it.table.mask
		it.loadBatch(add(it.table.groups, first*it.t.GroupSize), min(it.table.mask+1, batchGroups))
		it.nextBatch++
		it.batchesLeft--
	}
	return it.pending != 0
}

// isStale reports whether the map has moved the entries of the batch elsewhere.
func (it *mapIterator) isStale(m *mapHeader) bool {
	if it.table == nil {
		return !m.isSmall()
	}
	return it.table.index < 0
}

// currentSlot returns the slot that now has the entry of a stale one, or nil if it was deleted.
//
//go:noinline
func (it *mapIterator) currentSlot(m *mapHeader, stale unsafe.Pointer) unsafe.Pointer {
	key := keyIn(it.t, stale)
	if it.t.Key.Equal(key, key) {
		if group, index, found := probe(it.t, m, anyKey{key}, it.t.Hasher(key, m.seed)); found {
			return group.slot(it.t, index)
		}
		return nil
	}
	// Nothing but a clear can touch the entry of a NaN.
	if m.clears != it.clears {
		return nil
	}
	return stale
}
