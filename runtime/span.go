package runtime

import (
	"internal/abi"
	"internal/runtime/sys"
	"unsafe"
)

// A layout says how the collector finds the pointers of a span's objects.
type layout uint8

const (
	layoutPlain  layout = iota // there are none
	layoutMasked               // all have the span's mask
	layoutTyped                // each is an array of the type recorded for it
)

// A span describes a run of pages. What marking reads comes first, and shares a cache line
// with the first marks. Only the processor that allocates from it changes it between
// collections, except for attachments.
type span struct {
	size       uintptr // of each object
	mask       uint64  // the pointer words of each object, if masked
	reciprocal uint32  // 2^32 / size, rounded up; 0 for a large object
	count      uint16  // objects; 0 if the span is not in use
	layout     layout
	_          uint8

	// marks has a bit for each object that the last collection reached; the others are free,
	// up to what has been allocated since. A typed span needs only the first word, and keeps
	// the objects' types in the rest.
	marks [pageSize / 8 / 64]uint64

	pages       uintptr
	shape       uint32
	nextPartial uint32      // the next span of this shape with free objects; while marking, with attachments
	attachments *attachment // guarded by attachmentLock; a root
	_           [2]uintptr
}

// newSpan takes pages for objects of one shape, and tells whether they need clearing.
func newSpan(cache *pageCache, pages, size uintptr, shapeIndex uint32) (s *span, dirty bool) {
	first, dirty := cache.take(pages)
	shape := &shapes.table[shapeIndex]
	s = &heap.spans[first]
	s.size, s.mask, s.layout = size, shape.mask, shape.layout
	s.pages, s.shape = pages, shapeIndex
	s.count, s.reciprocal = 1, 0
	if size <= maxClassSize {
		s.count, s.reciprocal = uint16(pages<<pageShift/size), ^uint32(0)/uint32(size)+1
	}
	clear(s.marks[:])
	owners := heap.owners[first : first+pages]
	for i := range owners {
		owners[i] = uint32(first)
	}
	return s, dirty
}

func (s *span) firstPage() uintptr {
	return (uintptr(unsafe.Pointer(s)) - uintptr(unsafe.Pointer(heap.spans))) / unsafe.Sizeof(*s)
}

func (s *span) start() uintptr {
	return pageAddress(s.firstPage())
}

// indexAt returns the index of the object at a distance from the span's start.
func (s *span) indexAt(distance uintptr) uintptr {
	return distance * uintptr(s.reciprocal) >> 32
}

// typeOf returns where the element type of an object of a typed span is kept. If that is
// nil, any word may be a pointer. Types made by reflection are cached, and so never die.
func (s *span) typeOf(index uintptr) **abi.Type {
	return (**abi.Type)(unsafe.Pointer(&s.marks[1+index]))
}

func (s *span) markWords() []uint64 {
	return s.marks[:(s.count+63)/64]
}

func (s *span) isMarked(index uintptr) bool {
	return s.marks[index/64]>>(index%64)&1 != 0
}

// nextWithMark returns the first index from index on whose mark is as wanted, or s.count.
func (s *span) nextWithMark(index uintptr, marked bool) uintptr {
	for ; index < uintptr(s.count); index = index&^63 + 64 {
		word := s.marks[index/64]
		if !marked {
			word = ^word
		}
		if word >>= index % 64; word != 0 {
			index += uintptr(sys.TrailingZeros64(word))
			break
		}
	}
	return min(index, uintptr(s.count))
}

// objectAt returns the heap object that holds an address. The span is nil if there is none.
func objectAt(address uintptr) (s *span, index, start uintptr) {
	page := (address - heap.base) >> pageShift
	if page >= heap.pages {
		return nil, 0, 0
	}
	first := uintptr(heap.owners[page])
	s = &heap.spans[first]
	index = s.indexAt(address - pageAddress(first))
	if index >= uintptr(s.count) {
		return nil, 0, 0
	}
	return s, index, pageAddress(first) + index*s.size
}

// allSpans yields the spans in use, from the lowest address. The world is stopped.
func allSpans(yield func(*span) bool) {
	for page := uintptr(1); page < heap.pages; {
		if heap.owners[page] == 0 {
			page++
			continue
		}
		s := &heap.spans[page]
		page += s.pages
		if !yield(s) {
			return
		}
	}
}
