package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// An itab holds a type's methods for one interface. The compiler emits those that a conversion
// needs, and assertions make the others, so a pair may have two: only the Type field has identity.
type itab = abi.ITab

// A typeTable is a hash table from descriptors to pointers, which is read without a lock. Its
// entries follow it in memory and never change once they are filled. A table that gets crowded is
// superseded by a larger one, and stays valid though incomplete.
//
// Each interface has a table of its itabs, with nil for the types that lack a method. Generated
// code tries the first entry for a type by itself.
type typeTable struct {
	mask  uintptr // selects the byte offset of a descriptor's first entry from its address
	count uintptr
}

type typeEntry struct {
	key   atomic.Uintptr // stored after the value; descriptors are never freed
	value unsafe.Pointer
}

const (
	typeEntrySize      = unsafe.Sizeof(typeEntry{})
	smallestTypeTable  = 16
	typeTableSparsity  = 4 // entries for each that is filled
	itabMemoryIncrease = 64 << 10
)

// emptyTypeTable is what the compiler puts in a cache at first.
var emptyTypeTable struct {
	typeTable
	_ typeEntry
}

var itabs struct {
	lock mutex // guards all additions

	// byInterface maps an interface to a word that points to its newest table.
	byInterface atomic.Pointer[typeTable]

	free, limit uintptr // memory for itabs and tables, which lie outside the heap
}

func (table *typeTable) entry(offset uintptr) *typeEntry {
	return (*typeEntry)(add(unsafe.Pointer(table), unsafe.Sizeof(*table)+offset&table.mask))
}

// find looks t up in a table, which may be nil.
func (table *typeTable) find(t *_type) (value unsafe.Pointer, found bool) {
	if table == nil {
		return nil, false
	}
	for offset := uintptr(unsafe.Pointer(t)); ; offset += typeEntrySize {
		switch entry := table.entry(offset); entry.key.Load() {
		case uintptr(unsafe.Pointer(t)):
			return entry.value, true
		case 0:
			return nil, false
		}
	}
}

func (table *typeTable) fill(key uintptr, value unsafe.Pointer) {
	offset := key
	for table.entry(offset).key.Load() != 0 {
		offset += typeEntrySize
	}
	table.entry(offset).value = value
	table.entry(offset).key.Store(key)
	table.count++
}

// addType adds an entry to the table that newest points to. The caller holds itabs.lock.
func addType(newest *atomic.Pointer[typeTable], t *_type, value unsafe.Pointer) {
	table := newest.Load()
	if table == nil {
		table = newTypeTable(smallestTypeTable)
	} else if entries := table.mask/typeEntrySize + 1; table.count*typeTableSparsity >= entries {
		old := table
		table = newTypeTable(2 * entries)
		for i := range entries {
			if entry := old.entry(i * typeEntrySize); entry.key.Load() != 0 {
				table.fill(entry.key.Load(), entry.value)
			}
		}
	}
	table.fill(uintptr(unsafe.Pointer(t)), value)
	newest.Store(table)
}

func newTypeTable(entries uintptr) *typeTable {
	table := (*typeTable)(allocForItabs(unsafe.Sizeof(typeTable{}) + entries*typeEntrySize))
	table.mask = (entries - 1) * typeEntrySize
	return table
}

func allocForItabs(size uintptr) unsafe.Pointer {
	size = alignUp(size, typeEntrySize)
	if itabs.limit-itabs.free < size {
		increase := alignUp(size, itabMemoryIncrease)
		itabs.free = uintptr(reserveZeroed(increase))
		itabs.limit = itabs.free + increase
	}
	itabs.free += size
	return unsafe.Pointer(itabs.free - size)
}

// findItab returns the itab of t for an interface, or nil if t is nil or lacks a method. The cache
// is nil or one of the interface's tables.
func findItab(inter *abi.InterfaceType, t *_type, cache *atomic.Pointer[typeTable]) *itab {
	if t == nil {
		return nil
	}
	tab, found := cache.Load().find(t)
	if !found {
		table := tableWith(inter, t)
		cache.Store(table)
		tab, _ = table.find(t)
	}
	return (*itab)(tab)
}

// tableWith returns a table of the interface that has an entry for t.
//
//go:noinline
func tableWith(inter *abi.InterfaceType, t *_type) *typeTable {
	if cell, found := itabs.byInterface.Load().find(&inter.Type); found {
		table := (*atomic.Pointer[typeTable])(cell).Load()
		if _, found := table.find(t); found {
			return table
		}
	}
	lock(&itabs.lock)
	cell, found := itabs.byInterface.Load().find(&inter.Type)
	if !found {
		cell = allocForItabs(wordSize)
		addType(&itabs.byInterface, &inter.Type, cell)
	}
	newest := (*atomic.Pointer[typeTable])(cell)
	if _, found := newest.Load().find(t); !found {
		addType(newest, t, unsafe.Pointer(newItab(inter, t)))
	}
	unlock(&itabs.lock)
	return newest.Load()
}

func newItab(inter *abi.InterfaceType, t *_type) *itab {
	if missingMethod(inter, t) != "" {
		return nil
	}
	count := len(inter.Methods)
	tab := (*itab)(allocForItabs(unsafe.Sizeof(itab{}) + uintptr(count)*wordSize))
	tab.Inter, tab.Type, tab.Hash = inter, t, t.Hash
	code := unsafe.Slice(&tab.Fun[0], count)
	for i, wanted := range inter.Methods {
		code[i] = uintptr(resolveOffset(unsafe.Pointer(t), int32(findMethod(inter, wanted, t).Ifn)))
	}
	return tab
}

// keepMethods does nothing. Code that finds methods by reflection calls it with a marker, which
// tells the linker to keep them.
//
//go:noinline
func keepMethods(marker *byte) {}

// missingMethod names the first method of an interface that t lacks, if there is one.
func missingMethod(inter *abi.InterfaceType, t *_type) string {
	for _, wanted := range inter.Methods {
		if findMethod(inter, wanted, t) == nil {
			return toRType(&inter.Type).nameAt(wanted.Name).Name()
		}
	}
	return ""
}

func findMethod(inter *abi.InterfaceType, wanted abi.Imethod, t *_type) *abi.Method {
	uncommon := t.Uncommon()
	if uncommon == nil {
		return nil
	}
	abstract, concrete := toRType(&inter.Type), toRType(t)
	name, signature := abstract.nameAt(wanted.Name), abstract.typeAt(wanted.Typ)
	methods := uncommon.Methods()
	for i := range methods {
		if concrete.typeAt(methods[i].Mtyp) != signature {
			continue
		}
		own := concrete.nameAt(methods[i].Name)
		if own.Name() == name.Name() &&
			(name.IsExported() || concrete.methodPath(own) == abstract.methodPath(name)) {
			return &methods[i]
		}
	}
	return nil
}

//go:noinline
func panicMissingMethod(inter *abi.InterfaceType, t *_type) {
	failure := &TypeAssertionError{concrete: t, asserted: &inter.Type}
	if t != nil {
		failure.missingMethod = missingMethod(inter, t)
	}
	panic(failure)
}

// panicdottype reports that a value of the interface type static holds have, and not want.
func panicdottype(have, want, static *_type) {
	if want.Kind() == abi.Interface {
		static = nil
	}
	panic(&TypeAssertionError{_interface: static, concrete: have, asserted: want})
}

//go:linkname getitab
func getitab(inter *abi.InterfaceType, t *_type, canFail bool) *itab {
	var cache atomic.Pointer[typeTable]
	tab := findItab(inter, t, &cache)
	if tab == nil && !canFail {
		panicMissingMethod(inter, t)
	}
	return tab
}

//go:linkname reflect_ifaceE2I reflect.ifaceE2I
func reflect_ifaceE2I(inter *abi.InterfaceType, from eface, to *iface) {
	*to = iface{getitab(inter, from._type, false), from.data}
}

//go:linkname reflectlite_ifaceE2I internal/reflectlite.ifaceE2I
func reflectlite_ifaceE2I(inter *abi.InterfaceType, from eface, to *iface) {
	reflect_ifaceE2I(inter, from, to)
}
