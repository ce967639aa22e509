package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// The descriptors that the linker kept lie back to back between these two symbols.

//go:linkname typesStart __start_lathe_types
//lathe:external
var typesStart byte

//go:linkname typesEnd __stop_lathe_types
//lathe:external
var typesEnd byte

// A typeIndex lists the program's type literals in the order of their strings.
type typeIndex struct {
	bases   [1]unsafe.Pointer
	offsets [1][]int32
}

var literalIndex atomic.Pointer[typeIndex]

// reflect_typelinks lets reflect find a type that the program already has, and not make a second
// descriptor for it.
//
//go:linkname reflect_typelinks reflect.typelinks
func reflect_typelinks() (bases []unsafe.Pointer, offsets [][]int32) {
	index := literalIndex.Load()
	if index == nil {
		index = indexLiterals()
		literalIndex.Store(index)
	}
	return index.bases[:], index.offsets[:]
}

// An indexEntry is a descriptor that waits to be sorted.
type indexEntry struct {
	text   string
	offset int32
}

func indexLiterals() *typeIndex {
	start, end := uintptr(unsafe.Pointer(&typesStart)), uintptr(unsafe.Pointer(&typesEnd))
	base := start - wordSize // an offset of zero would mean nil
	var entries []indexEntry
	for at := start; at < end; {
		t := toRType((*_type)(unsafe.Pointer(at)))
		text := t.string()
		if !t.HasName() && t.Kind() != abi.Interface {
			entries = append(entries, indexEntry{text, int32(at - base)})
		}
		// A descriptor ends with its string.
		at = alignUp(uintptr(unsafe.Pointer(unsafe.StringData(text)))+uintptr(len(text)), wordSize)
	}
	sortEntries(entries, make([]indexEntry, len(entries)/2))
	offsets := make([]int32, len(entries))
	for i, entry := range entries {
		offsets[i] = entry.offset
	}
	return &typeIndex{[1]unsafe.Pointer{unsafe.Pointer(base)}, [1][]int32{offsets}}
}

// sortEntries is a merge sort; spare has room for half of the entries.
func sortEntries(entries, spare []indexEntry) {
	if len(entries) < 2 {
		return
	}
	left, right := entries[:len(entries)/2], entries[len(entries)/2:]
	sortEntries(left, spare)
	sortEntries(right, spare)
	left = spare[:copy(spare, left)]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && right[0].text < left[0].text {
			entries[i], right = right[0], right[1:]
		} else {
			entries[i], left = left[0], left[1:]
		}
	}
}
