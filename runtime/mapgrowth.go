package runtime

import (
	"internal/abi"
	"unsafe"
)

// A table never changes its groups: it is replaced, and iterators keep reading the old one.

func newGroups(t *abi.MapType, count uintptr) unsafe.Pointer {
	groups := mallocgc(count*t.GroupSize, t.Group, true)
	for i := range count {
		groupAt(t, groups, i).controls = abi.MapCtrlEmpty
	}
	return groups
}

// mostUsed returns the number of slots that may be full or tombstones.
func mostUsed(capacity uint16) uint16 {
	return capacity - capacity/groupSlots
}

func newMapTable(t *abi.MapType, capacity uint16, depth uint8) *mapTable {
	count := uintptr(capacity / groupSlots)
	return &mapTable{
		capacity: capacity,
		room:     mostUsed(capacity),
		depth:    depth,
		groups:   newGroups(t, count),
		mask:     count - 1,
	}
}

// leaveSmall gives a small map, which is full, its first table.
//
//go:noinline
func (m *mapHeader) leaveSmall(t *abi.MapType) {
	table := newMapTable(t, 2*groupSlots, 0)
	m.moveEntries(t, m.directory, 1, [2]*mapTable{table, table}, 0)
	directory := []*mapTable{table}
	m.directory, m.tableCount, m.depth, m.shift = unsafe.Pointer(&directory[0]), 1, 0, 64
}

// makeRoom replaces a table that has no room: by one of its own size if tombstones are to blame,
// by a larger one, or by two.
//
//go:noinline
func (m *mapHeader) makeRoom(t *abi.MapType, old *mapTable) {
	capacity := old.capacity
	if old.used > mostUsed(capacity)/4*3 {
		capacity *= 2
	}
	var halves [2]*mapTable
	if capacity <= largestTable {
		halves[0] = newMapTable(t, capacity, old.depth)
		halves[1] = halves[0]
	} else {
		halves[0], halves[1] = newMapTable(t, largestTable, old.depth+1), newMapTable(t, largestTable, old.depth+1)
		if old.depth == m.depth {
			m.doubleDirectory()
		}
	}
	m.moveEntries(t, old.groups, old.mask+1, halves, old.depth)
	places := m.tables()[old.index:][:1<<(m.depth-old.depth)]
	for i := len(places) - 1; i >= 0; i-- {
		places[i] = halves[2*i/len(places)]
		places[i].index = old.index + i
	}
	old.index = -1
}

func (m *mapHeader) doubleDirectory() {
	directory := make([]*mapTable, 2*m.tableCount)
	for i := m.tableCount - 1; i >= 0; i-- {
		table := m.tables()[i]
		directory[2*i], directory[2*i+1] = table, table
		table.index = 2 * i
	}
	m.directory, m.tableCount = unsafe.Pointer(&directory[0]), len(directory)
	m.depth++
	m.shift--
}

// moveEntries copies the entries of some groups into new tables. The bit of the hash that follows
// the first depth bits chooses between them.
func (m *mapHeader) moveEntries(t *abi.MapType, groups unsafe.Pointer, count uintptr, halves [2]*mapTable, depth uint8) {
	for i := range count {
		from := groupAt(t, groups, i)
		for set := from.full(); set != 0; set &= set - 1 {
			slot := from.slot(t, set.first())
			hash := t.Hasher(keyIn(t, slot), m.seed)
			table := halves[hash<<(depth%64)>>63]
			group, index := table.firstFree(t, hash)
			group.setControl(index, tagOf(hash))
			copySlot(group.slot(t, index), slot, slotSize(t))
			table.used++
			table.room--
		}
	}
}
