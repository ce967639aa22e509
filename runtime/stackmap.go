package runtime

import (
	"internal/runtime/atomic"
	"math/bits"
	"unsafe"
)

// A stack map tells which registers, and which words of a frame, a function still needs after each
// of its calls. It follows the rows of the function's record, in unsigned LEB128:
//
//	top<<stackMapHeadBits | the preserved registers that the function saves, from the highest down
//	the number of cells, and each as a span; they descend from top words above the frame pointer
//	the number of objects, and each as a span; they descend from objectsEnd
//	if there are any, the number of tails, and each as a span, likewise
//	for each call: the distance from the last return address<<1 | changes, then a bitmap if changes
//	0
//
// A span is the words that it skips<<2 | its length in words, or 0 and then the length. A bitmap has
// a bit for each saved register, cell and tail, in whole bytes. An object is memory that may hold
// pointers and whose address is taken: a pointer to it makes it live, whatever its cells' bits say.
// Variables of several sizes may take turns there, so it ends below a tail whose bit is clear.

const (
	preservedRegisters = len(savedContext{}.registers)

	// stackMapShift is where function.flags has the distance from the record to its map, or 0.
	stackMapShift = 8
)

// A callMap is the part of a stack map for one return address.
type callMap struct {
	layout uintptr // the address of the map, or else unmappedCaller or unknownCaller
	bitmap uintptr
}

const (
	unmappedCaller = iota // from code that keeps the chain of frame pointers
	unknownCaller         // from code of which nothing is known
)

func (call callMap) isLive(bit uintptr) bool {
	return *(*byte)(unsafe.Pointer(call.bitmap + bit/8))>>(bit%8)&1 != 0
}

// span reads the next span below an address.
func (r *rowReader) span(below uintptr) (low, high uintptr) {
	head := r.number()
	words := head & 3
	if words == 0 {
		words = r.number()
	}
	high = below - head>>2*wordSize
	return high - words*wordSize, high
}

// skipSpans passes a list of spans, and returns their number.
func (r *rowReader) skipSpans() uintptr {
	count := r.number()
	for range count {
		r.span(0)
	}
	return count
}

// objectEnd returns where the variable ends that now lies in an object. It takes the frame's list
// of objects, and the bit of the first tail.
func (call callMap) objectEnd(r rowReader, bit, below, low, high uintptr) uintptr {
	r.skipSpans()
	for count := r.number(); count > 0 && below > low; count, bit = count-1, bit+1 {
		if below, _ = r.span(below); below-low < high-low && !call.isLive(bit) {
			high = below
		}
	}
	return high
}

// callMapCache remembers the answers of callMapAt, in the way of positionCache.
var callMapCache [4096]struct{ layout, bitmap atomic.Uint64 }

//lathe:inline
func callMapAt(returnAddress uintptr) callMap {
	base := uintptr(unsafe.Pointer(&text))
	key := uint64(returnAddress-base) + 1
	entry := &callMapCache[uint32(key)*0x9e3779b1>>20]
	layout, bitmap := entry.layout.Load(), entry.bitmap.Load()
	if layout>>32 != key || bitmap>>32 != key || key == 0 {
		fn := findFunction(returnAddress - 1)
		if fn == nil {
			return callMap{layout: unknownCaller}
		}
		layout, bitmap = key<<32, key<<32
		if call := fn.findCallMap(returnAddress); call.layout != unmappedCaller {
			layout, bitmap = layout|uint64(call.layout-base), bitmap|uint64(call.bitmap-base)
		}
		entry.layout.Store(layout)
		entry.bitmap.Store(bitmap)
	}
	if uint32(layout) == 0 {
		return callMap{layout: unmappedCaller}
	}
	return callMap{base + uintptr(uint32(layout)), base + uintptr(uint32(bitmap))}
}

// findCallMap matches exactly, so the false return address of an interrupted frame has no map.
//
//go:noinline
func (fn *function) findCallMap(returnAddress uintptr) callMap {
	distance := uintptr(fn.flags >> stackMapShift)
	if distance == 0 {
		return callMap{layout: unmappedCaller}
	}
	call := callMap{layout: uintptr(unsafe.Pointer(fn)) + distance}
	r := rowReader{call.layout}
	bitmapBits := uintptr(bits.OnesCount(uint(r.number()) % (1 << preservedRegisters)))
	bitmapBits += r.skipSpans()
	if r.skipSpans() > 0 {
		bitmapBits += r.skipSpans()
	}
	for pc := fn.entry(); pc < returnAddress; {
		head := r.number()
		if head == 0 {
			break
		}
		if head&1 != 0 {
			call.bitmap = r.address
			r.address += (bitmapBits + 7) / 8
		}
		if pc += head >> 1; pc == returnAddress {
			return call
		}
	}
	return callMap{layout: unmappedCaller}
}
