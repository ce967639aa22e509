package runtime

import (
	"internal/abi"
	"unsafe"
)

// probe returns the group and index of the slot that has a key, or a nil group. The map has a
// directory or a group.
//
//lathe:inline
func probe[K mapKey](t *abi.MapType, m *mapHeader, key K, hash uintptr) (*mapGroup, uintptr) {
	groups, mask := m.directory, uintptr(0)
	if !m.isSmall() {
		table := m.tableFor(hash)
		groups, mask = table.groups, table.mask
	}
	position := hash >> tagBits
	for step := uintptr(1); ; step++ {
		group := groupAt(t, groups, position&mask)
		seen := *group
		for set := seen.tagged(tagOf(hash)); set != 0; set &= set - 1 {
			if key.matches(t, group.slot(t, set.first())) {
				return group, set.first()
			}
		}
		if seen.empty() != 0 || step > mask {
			return nil, 0
		}
		position += step
	}
}

// findSlot returns the slot that has a key, or nil.
//
//lathe:inline
func findSlot[K mapKey](t *abi.MapType, m *mapHeader, key K) unsafe.Pointer {
	if m == nil || m.used == 0 {
		return nil
	}
	if m.writing != 0 {
		fatal("concurrent map read and map write")
	}
	group, index := probe(t, m, key, key.hash(t, m.seed))
	if group == nil {
		return nil
	}
	return group.slot(t, index)
}

// findElement returns the address of a key's element, or of zeroVal.
//
//lathe:inline
func findElement[K mapKey](t *abi.MapType, m *mapHeader, key K) (element unsafe.Pointer, found bool) {
	if slot := findSlot(t, m, key); slot != nil {
		return add(slot, t.ElemOff), true
	}
	return unsafe.Pointer(&zeroVal), false
}

// insertKey returns the address of a key's element, which is zero if the key is new.
//
//lathe:inline
func insertKey[K mapKey](t *abi.MapType, m *mapHeader, key K) unsafe.Pointer {
	if m == nil || m.used == 0 {
		prepareEmptyMap(t, m)
	}
	hash := key.hash(t, m.seed) // may panic, so it comes first
	m.beginWriting()
	var element unsafe.Pointer
	if group, index := probe(t, m, key, hash); group != nil {
		element = key.settle(t, group.slot(t, index), false)
	} else {
		element = key.settle(t, m.claimSlot(t, hash), true)
	}
	m.writing = 0
	return element
}

//lathe:inline
func deleteKey[K mapKey](t *abi.MapType, m *mapHeader, key K) {
	if m == nil || m.used == 0 {
		return
	}
	hash := key.hash(t, m.seed)
	m.beginWriting()
	if group, index := probe(t, m, key, hash); group != nil {
		m.releaseSlot(t, hash, group, index)
	}
	m.writing = 0
}

//lathe:inline
func (m *mapHeader) beginWriting() {
	if m.writing != 0 {
		fatal("concurrent map writes")
	}
	m.writing = 1
}

// prepareEmptyMap comes before the first insertion. Drawing the seed here leaves nothing to do
// when a map is made, and gives a map that has been emptied a new one.
//
//go:noinline
func prepareEmptyMap(t *abi.MapType, m *mapHeader) {
	if m == nil {
		panic(errNilMap)
	}
	m.seed = uintptr(rand())
	if m.directory == nil {
		m.directory = newGroups(t, 1)
	}
}

// claimSlot returns a slot for a key that the map does not have.
//
//go:noinline
func (m *mapHeader) claimSlot(t *abi.MapType, hash uintptr) unsafe.Pointer {
	if m.isSmall() {
		group := (*mapGroup)(m.directory)
		if free := group.free(); free != 0 {
			m.used++
			group.setControl(free.first(), tagOf(hash))
			return group.slot(t, free.first())
		}
		m.leaveSmall(t)
	}
	for {
		table := m.tableFor(hash)
		group, index := table.firstFree(t, hash)
		if group.control(index) == controlEmpty {
			if table.room == 0 {
				m.makeRoom(t, table)
				continue
			}
			table.room--
		}
		m.used++
		table.used++
		group.setControl(index, tagOf(hash))
		return group.slot(t, index)
	}
}

// firstFree returns the first slot on the path of a hash that is not full. A table always has one.
//
//lathe:inline
func (table *mapTable) firstFree(t *abi.MapType, hash uintptr) (*mapGroup, uintptr) {
	position := hash >> tagBits
	for step := uintptr(1); ; step++ {
		group := groupAt(t, table.groups, position&table.mask)
		if free := group.free(); free != 0 {
			return group, free.first()
		}
		position += step
	}
}

//go:noinline
func (m *mapHeader) releaseSlot(t *abi.MapType, hash uintptr, group *mapGroup, index uintptr) {
	copySlot(group.slot(t, index), unsafe.Pointer(&zeroVal), t.SlotSize)
	m.used--
	control := uint64(controlEmpty)
	if !m.isSmall() {
		table := m.tableFor(hash)
		table.used--
		if group.empty() != 0 {
			table.room++
		} else {
			// Probes for other keys may have to pass through this group.
			control, m.hasTombstones = controlTombstone, true
		}
	}
	group.setControl(index, control)
}
