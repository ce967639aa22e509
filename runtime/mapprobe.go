package runtime

import (
	"internal/abi"
	"unsafe"
)

// groupsFor returns the groups in which a hash belongs. The map has a directory or a group.
//
//lathe:inline
func (m *mapHeader) groupsFor(hash uintptr) (groups unsafe.Pointer, mask uintptr) {
	if m.isSmall() {
		return m.directory, 0
	}
	table := m.tableFor(hash)
	return table.groups, table.mask
}

// homeGroup returns the first group on the path of a hash.
//
//lathe:inline
func (m *mapHeader) homeGroup(t *abi.MapType, hash uintptr) *mapGroup {
	if m.isSmall() {
		// Its controls can be loaded while the hash is computed.
		return (*mapGroup)(m.directory)
	}
	table := m.tableFor(hash)
	group := groupAt(t, table.groups, hash>>tagBits&table.mask)
	// The slot is likely to lie beyond the cache line of the controls.
	prefetch(uintptr(unsafe.Pointer(group)) + 64)
	prefetch(uintptr(unsafe.Pointer(group)) + t.GroupSize - 1)
	return group
}

// probe returns the group and index of the slot that has a key.
//
//lathe:inline
func probe[K mapKey](t *abi.MapType, m *mapHeader, key K, hash uintptr) (_ *mapGroup, _ uintptr, found bool) {
	groups, mask := m.groupsFor(hash)
	position := hash >> tagBits
	for step := uintptr(1); ; step++ {
		group := groupAt(t, groups, position&mask)
		seen := *group
		for set := seen.tagged(tagOf(hash)); set != 0; set &= set - 1 {
			if key.matches(t, group.slot(t, set.first())) {
				return group, set.first(), true
			}
		}
		if seen.empty() != 0 || step > mask {
			return nil, 0, false
		}
		position += step
	}
}

// findElement returns the address of the element in a key's slot, or of zeroVal. The first
// candidate settles most lookups, and trying it takes neither a loop nor many registers.
//
//lathe:inline
func findElement[Q quickKey, K mapKey](t *abi.MapType, m *mapHeader, quick Q, key K) (_ unsafe.Pointer, found bool) {
	if m == nil || m.used == 0 {
		return unsafe.Pointer(&zeroVal), false
	}
	if m.writing != 0 {
		mapRace("concurrent map read and map write")
	}
	hash := quick.hash(t, m.seed)
	group := m.homeGroup(t, hash)
	if set := group.tagged(tagOf(hash)); set != 0 {
		if slot := group.slot(t, set.first()); quick.matches(t, slot) {
			return add(slot, t.ElemOff), true
		}
	} else if group.empty() != 0 {
		return unsafe.Pointer(&zeroVal), false
	}
	return findFurther(t, m, key, hash)
}

//go:noinline
func findFurther[K mapKey](t *abi.MapType, m *mapHeader, key K, hash uintptr) (unsafe.Pointer, bool) {
	if group, index, found := probe(t, m, key, hash); found {
		return add(group.slot(t, index), t.ElemOff), true
	}
	return unsafe.Pointer(&zeroVal), false
}

// insertKey returns the address of a key's element, which is zero if the key is new.
//
//lathe:inline
func insertKey[Q quickKey, K mapKey](t *abi.MapType, m *mapHeader, quick Q, key K) unsafe.Pointer {
	if m == nil || m.used == 0 {
		return insertFirst(t, m, key)
	}
	hash := quick.hash(t, m.seed) // may panic, so it comes first
	m.beginWriting()
	group := m.homeGroup(t, hash)
	if set := group.tagged(tagOf(hash)); set != 0 {
		if slot := group.slot(t, set.first()); quick.matches(t, slot) {
			m.writing = 0
			return key.settle(t, slot, false)
		}
	}
	return insertFurther(t, m, key, hash)
}

// insertFirst draws the seed. That leaves nothing to do when a map is made, and gives a map that
// has been emptied a new one.
//
//go:noinline
func insertFirst[K mapKey](t *abi.MapType, m *mapHeader, key K) unsafe.Pointer {
	if m == nil {
		panic(errNilMap)
	}
	m.seed = uintptr(rand())
	hash := key.hash(t, m.seed)
	m.beginWriting()
	if m.directory == nil {
		m.directory = newGroups(t, 1)
	}
	return insertFurther(t, m, key, hash)
}

//go:noinline
func insertFurther[K mapKey](t *abi.MapType, m *mapHeader, key K, hash uintptr) (element unsafe.Pointer) {
	if group, index, found := probe(t, m, key, hash); found {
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
	if group, index, found := probe(t, m, key, hash); found {
		m.releaseSlot(t, hash, group, index)
	}
	m.writing = 0
}

//lathe:inline
func (m *mapHeader) beginWriting() {
	if m.writing != 0 {
		mapRace("concurrent map writes")
	}
	m.writing = 1
}

// mapRace shows the compiler that it never returns, so callers need not save anything for it.
//
//go:noinline
func mapRace(message string) {
	for {
		fatal(message)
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
	beforeOverwrite(group.slot(t, index), slotSize(t))
	copySlot(group.slot(t, index), unsafe.Pointer(&zeroVal), slotSize(t))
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
