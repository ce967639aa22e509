package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	"unsafe"
)

// A marker follows pointers while the program runs. Every candidate is validated, so it may point
// outside the heap, or at a free object, which counts as marked.

const (
	// prefetchDepth is how many objects wait for their memory to arrive before they are scanned.
	prefetchDepth = 8

	// sliceSize is how much of a big object is scanned before the rest is offered to others.
	sliceSize = 16 << 10
)

// A markItem is a marked object whose pointers are not yet followed.
type markItem struct {
	address uintptr
	mask    uint64 // its pointer words; 0 for the rest of a typed object
}

const markItemSize = unsafe.Sizeof(markItem{})

// An itemStack grows outside the heap. It has no pointers, so using it runs no write barrier.
type itemStack struct {
	base, size, capacity uintptr
}

func (s *itemStack) at(index uintptr) *markItem {
	return (*markItem)(unsafe.Pointer(s.base + index*markItemSize))
}

func (s *itemStack) push(item markItem) {
	n := s.size
	if n == s.capacity {
		s.grow()
	}
	s.size = n + 1
	*s.at(n) = item
}

func (s *itemStack) pop() markItem {
	s.size--
	return *s.at(s.size)
}

// takeFrom moves the newest items of another stack to this one.
func (s *itemStack) takeFrom(other *itemStack, count uintptr) {
	for s.size+count > s.capacity {
		s.grow()
	}
	other.size -= count
	memmove(unsafe.Pointer(s.at(s.size)), unsafe.Pointer(other.at(other.size)), count*markItemSize)
	s.size += count
}

//go:noinline
func (s *itemStack) grow() {
	capacity := max(4*s.capacity, 4096)
	larger := reserveZeroed(capacity * markItemSize)
	if s.capacity > 0 {
		memmove(larger, unsafe.Pointer(s.base), s.size*markItemSize)
		sysMunmap(s.base, s.capacity*markItemSize)
	}
	s.base, s.capacity = uintptr(larger), capacity
}

// A marker is empty whenever its p does anything else.
type marker struct {
	itemStack
	work       int64 // items scanned, or their worth in roots, and not yet reported
	stackBytes uintptr
}

// visit marks the object that holds an address, if there is one.
//
//lathe:inline
func (w *marker) visit(address uintptr) {
	distance := address - heap.base
	page := distance >> pageShift
	if page >= heap.pages {
		return
	}
	// These index without checks: a page below heap.pages lies within both tables.
	first := uintptr(*(*uint32)(add(unsafe.Pointer(heap.owners), page*4)))
	s := (*span)(add(unsafe.Pointer(heap.spans), first*unsafe.Sizeof(span{})))
	distance -= first << pageShift
	index := s.indexAt(distance)
	word, bit := &s.marks[index/64%uintptr(len(s.marks))], uint64(1)<<(index%64)
	if *word&bit != 0 || index >= uintptr(s.count) {
		return
	}
	// Two markers may both get here; scanning twice is harmless.
	atomic.Or64(word, bit)
	if s.layout != layoutPlain {
		w.push(markItem{address - distance + index*s.size, s.mask})
	}
}

// mark is visit for paths that are not hot.
//
//go:noinline
func (w *marker) mark(address uintptr) {
	w.visit(address)
}

// scanRange treats every aligned word from start to end as a pointer.
func (w *marker) scanRange(start, end uintptr) {
	for at := alignUp(start, wordSize); at+wordSize <= end; at += wordSize {
		w.visit(*(*uintptr)(unsafe.Pointer(at)))
	}
	w.work += int64((end-start)/64) + 1
}

// drain scans until the marker's own stack is empty, but at most quota items.
func (w *marker) drain(quota uint) {
	var waiting [prefetchDepth]markItem
	var head, tail uint
	for {
		for w.size > 0 && tail-head < prefetchDepth && tail < quota {
			item := w.pop()
			prefetch(item.address)
			waiting[tail%prefetchDepth] = item
			tail++
		}
		if head == tail {
			w.work += int64(tail)
			return
		}
		item := waiting[head%prefetchDepth]
		head++
		if item.mask == 0 {
			w.scanTyped(item.address)
		}
		for mask := item.mask; mask != 0; mask &= mask - 1 {
			w.visit(*(*uintptr)(unsafe.Pointer(item.address + uintptr(sys.TrailingZeros64(mask))*wordSize)))
		}
	}
}

// scanTyped queues a typed object, from an element's address on, as pieces with masks. It leaves
// most of a big object for later.
//
//go:noinline
func (w *marker) scanTyped(from uintptr) {
	s, index, start := objectAt(from)
	element := *s.typeOf(index)
	stride := wordSize
	if element != nil {
		stride = element.Size_
	}
	end := start + s.size/stride*stride
	if limit := from + max(sliceSize/stride, 1)*stride; limit < end {
		w.push(markItem{address: limit})
		end = limit
	}
	if stride > maxMaskedSize {
		for ; from < end; from += stride {
			for word := uintptr(0); word*wordSize < element.PtrBytes; word += 64 {
				if mask := pointerBits(element, word); mask != 0 {
					w.push(markItem{from + word*wordSize, mask})
				}
			}
		}
		return
	}
	step, mask := maxMaskedSize/stride*stride, ^uint64(0)
	if element != nil {
		mask = arrayMask(element, step)
	}
	for ; from < end; from += step {
		w.push(markItem{from, mask & lowBits((end-from)/wordSize)})
	}
}
