package runtime

import "unsafe"

// The parts of 64-bit ELF that lead to the vDSO's symbols.
type (
	elfHeader struct {
		_            [32]byte
		segments     uintptr
		_            [16]byte
		segmentCount uint16
	}
	elfSegment struct {
		kind, _         uint32
		offset, address uintptr
		_               [4]uintptr
	}
	elfDynamicEntry struct {
		tag, value uintptr
	}
	elfSymbol struct {
		name     uint32
		_        uint16
		section  uint16
		value, _ uintptr
	}
)

const (
	elfLoadSegment    = 1
	elfDynamicSegment = 2

	elfHashTable   = 4
	elfStringTable = 5
	elfSymbolTable = 6
)

// initVDSO finds the clock functions in the image that the kernel mapped at base. Without them the
// runtime makes system calls.
func initVDSO(base uintptr) {
	header := (*elfHeader)(unsafe.Pointer(base))
	var bias, dynamic uintptr
	for _, segment := range unsafe.Slice((*elfSegment)(unsafe.Pointer(base+header.segments)), header.segmentCount) {
		switch {
		case segment.kind == elfLoadSegment && bias == 0:
			bias = base + segment.offset - segment.address
		case segment.kind == elfDynamicSegment:
			dynamic = base + segment.offset
		}
	}
	if dynamic == 0 {
		return
	}
	var tables [elfSymbolTable + 1]uintptr
	for ; *(*uintptr)(unsafe.Pointer(dynamic)) != 0; dynamic += unsafe.Sizeof(elfDynamicEntry{}) {
		if entry := (*elfDynamicEntry)(unsafe.Pointer(dynamic)); entry.tag < uintptr(len(tables)) {
			tables[entry.tag] = bias + entry.value
		}
	}
	if tables[elfHashTable] == 0 || tables[elfStringTable] == 0 || tables[elfSymbolTable] == 0 {
		return
	}
	// The second word of the hash table is the number of symbols.
	count := (*[2]uint32)(unsafe.Pointer(tables[elfHashTable]))[1]
	for _, symbol := range unsafe.Slice((*elfSymbol)(unsafe.Pointer(tables[elfSymbolTable])), count) {
		if symbol.section == 0 {
			continue
		}
		switch cString((*byte)(unsafe.Pointer(tables[elfStringTable] + uintptr(symbol.name)))) {
		case vdsoClockSymbol:
			vdsoClockgettimeSym = bias + symbol.value
		case vdsoTimeOfDaySymbol:
			vdsoGettimeofdaySym = bias + symbol.value
		}
	}
}
