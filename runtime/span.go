package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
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

// A span describes a run of pages. What marking reads comes first, and shares a cache line with the
// first marks. Its bitmap of free objects belongs to whoever allocates from it or sweeps it.
type span struct {
	size       uintptr // of each object
	mask       uint64  // the pointer words of each object, if masked
	reciprocal uint32  // 2^32 / size, rounded up; 0 for a large object
	count      uint16  // objects
	layout     layout
	_          uint8

	// marks begins with a bit for each object that marking can leave alone: it has been reached, or
	// it was free when marking began. It ends with the free bits. A typed span needs one word for
	// each, and keeps the objects' types in between.
	marks [pageSize / wordSize / 64]uint64

	pages       uintptr
	shape       uint32
	nextPartial uint32      // the next span of this shape with free objects
	attachments *attachment // guarded by attachmentLock; a root
	samples     *heapSample // guarded by heapProfile.lock
	swept       atomic.Uint32
	_           uint32
}

// The marks of one-word objects leave no room for the free bits, which take the end of the page.
const wordObjectsPerPage = pageSize/wordSize - uintptr(len(span{}.marks))

// newSpan takes pages for free objects of one shape, and tells whether they need clearing.
func newSpan(cache *pageCache, pages, size uintptr, shapeIndex uint32) (s *span, dirty bool) {
	first, dirty := cache.take(pages)
	shape := &shapes.table[shapeIndex]
	s = &heap.spans[first]
	s.size, s.mask, s.layout = size, shape.mask, shape.layout
	s.pages, s.shape = pages, shapeIndex
	s.count, s.reciprocal = 1, 0
	if size <= maxClassSize {
		s.count = uint16(min(pages<<pageShift/size, wordObjectsPerPage))
		s.reciprocal = ^uint32(0)/uint32(size) + 1
	}
	if s.layout == layoutTyped {
		clear(s.marks[:])
	}
	freeBits := s.freeBits()
	for i := range freeBits {
		all := lowBits(uintptr(s.count) - uintptr(i)*64)
		freeBits[i], s.marks[i] = all, all
	}
	// Markers and sweepers may look at the span as soon as it owns a page.
	s.swept.Store(sweeper.epoch)
	publicationBarrier()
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

// holdsPointer reports whether the collector follows a word of an object.
func (s *span) holdsPointer(index, word uintptr) bool {
	if s.layout != layoutTyped {
		return s.mask>>word&1 != 0
	}
	t := *s.typeOf(index)
	if t == nil {
		return true
	}
	words := t.Size_ / wordSize
	return word < s.size/t.Size_*words && word%words < t.PtrBytes/wordSize && maskBit(getGCMask(t), word%words) != 0
}

// freeBits has a bit for each object that is neither allocated nor in a processor's run.
func (s *span) freeBits() []uint64 {
	if s.size == wordSize {
		return unsafe.Slice((*uint64)(unsafe.Pointer(s.start()+wordObjectsPerPage*wordSize)), len(s.marks))
	}
	return s.marks[len(s.marks)-int(s.count+63)/64:]
}

func (s *span) isMarked(index uintptr) bool {
	return s.marks[index/64]>>(index%64)&1 != 0
}

func (s *span) isFree(index uintptr) bool {
	return s.freeBits()[index/64]>>(index%64)&1 != 0
}

// nextFreeRun returns the first free objects that are neighbours. The count is 0 if there are none.
func (s *span) nextFreeRun() (first, count uintptr) {
	for i, word := range s.freeBits() {
		if count > 0 {
			more := uintptr(sys.TrailingZeros64(^word))
			if count += more; more < 64 {
				break
			}
		} else if word != 0 {
			skipped := uintptr(sys.TrailingZeros64(word))
			first, count = uintptr(i)*64+skipped, uintptr(sys.TrailingZeros64(^(word >> skipped)))
			if skipped+count < 64 {
				break
			}
		}
	}
	return first, count
}

// take makes free objects allocated. During marking they stay marked.
func (s *span) take(first, count uintptr) {
	freeBits, keepMarks := s.freeBits(), barrier.on != 0
	forEachWord(first, count, func(i uintptr, bits uint64) {
		freeBits[i] &^= bits
		if !keepMarks {
			s.marks[i] &^= bits
		}
	})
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
