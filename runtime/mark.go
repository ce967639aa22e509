package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	"unsafe"
)

// Marking runs on several threads while the world is stopped. Every candidate pointer is
// validated, so it may point outside the heap or at a free object, which is then merely kept
// for one more cycle.

const (
	// prefetchDepth is how many objects wait for their memory to arrive before they are scanned.
	prefetchDepth = 8

	// sliceSize is how much of a big object is scanned before the rest is offered to others.
	sliceSize = 16 << 10

	// handOverSize is the most items that a worker gives to idle ones at a time.
	handOverSize = 256
)

// A markItem is a marked object whose pointers are not yet followed.
type markItem struct {
	address uintptr
	mask    uint64 // its pointer words; 0 for the rest of a typed object
}

// An itemStack grows outside the heap.
type itemStack struct {
	items []markItem
}

func (s *itemStack) push(item markItem) {
	n := len(s.items)
	if n == cap(s.items) {
		s.grow()
	}
	s.items = s.items[:n+1]
	s.items[n] = item
}

//go:noinline
func (s *itemStack) grow() {
	const itemSize = unsafe.Sizeof(markItem{})
	old := s.items
	capacity := max(4*cap(old), 4096)
	s.items = unsafe.Slice((*markItem)(reserveZeroed(uintptr(capacity)*itemSize)), capacity)[:len(old)]
	if copy(s.items, old) > 0 {
		sysMunmap(uintptr(unsafe.Pointer(&old[0])), uintptr(cap(old))*itemSize)
	}
}

// A marker is the state of one marking thread.
type marker struct {
	itemStack
	stackBytes uintptr                                // scanned in this collection
	_          [120 - unsafe.Sizeof(itemStack{})]byte // keeps markers on cache lines of their own
}

var marking struct {
	markers [maxMarkers]marker
	_       [64]byte

	hungry atomic.Bool // a marker has nothing to do, and the pool is empty

	_    [64]byte
	lock spinLock // guards pool and changes of the counts
	pool itemStack
	size atomic.Int32 // of pool
	busy atomic.Int32 // markers that may still produce work
}

const maxMarkers = 64

// A spinLock guards a few instructions among threads that are all running.
type spinLock struct {
	held atomic.Uint32
}

func (l *spinLock) acquire() {
	for round := 0; !l.held.CompareAndSwap(0, 1); round++ {
		backOff(round)
	}
}

func (l *spinLock) release() {
	l.held.Store(0)
}

func backOff(round int) {
	if round < 200 {
		procyield(10)
	} else {
		osyield()
	}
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
}

// drain scans until the marker's own stack is empty.
func (w *marker) drain() {
	var waiting [prefetchDepth]markItem
	var head, tail uint
	for {
		for n := len(w.items); n > 0 && tail-head < prefetchDepth; n-- {
			item := w.items[n-1]
			w.items = w.items[:n-1]
			prefetch(item.address)
			waiting[tail%prefetchDepth] = item
			tail++
		}
		if head == tail {
			return
		}
		item := waiting[head%prefetchDepth]
		head++
		if item.mask == 0 {
			w.scanTyped(item.address, true)
		}
		for mask := item.mask; mask != 0; mask &= mask - 1 {
			w.visit(*(*uintptr)(unsafe.Pointer(item.address + uintptr(sys.TrailingZeros64(mask))*wordSize)))
		}
		if len(w.items) > 1 && marking.hungry.Load() {
			w.handOver()
		}
	}
}

// scanTyped queues a typed object, from an element's address on, as pieces with masks. If
// sliced, it leaves most of a big object for later.
//
//go:noinline
func (w *marker) scanTyped(from uintptr, sliced bool) {
	s, index, start := objectAt(from)
	element := *s.typeOf(index)
	stride := wordSize
	if element != nil {
		stride = element.Size_
	}
	// A stale pointer may lead to a free object, whose type is some earlier object's.
	end := start + s.size/stride*stride
	if limit := from + max(sliceSize/stride, 1)*stride; sliced && limit < end {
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

// handOver moves the oldest items, which tend to lead to the most work, to the pool.
//
//go:noinline
func (w *marker) handOver() {
	n := len(w.items)
	count := min(n/2, handOverSize)
	marking.lock.acquire()
	for _, item := range w.items[:count] {
		marking.pool.push(item)
	}
	marking.size.Store(int32(len(marking.pool.items)))
	marking.hungry.Store(false)
	marking.lock.release()
	copy(w.items, w.items[n-count:])
	w.items = w.items[:n-count]
}

// awaitWork takes items from the pool. It returns false when all markers are out of work.
func (w *marker) awaitWork() bool {
	marking.busy.Add(-1)
	for round := 0; ; round++ {
		// A busy marker empties the pool before it finishes, so leaving early loses nothing.
		if marking.size.Load() > 0 && w.takeFromPool() {
			return true
		}
		if marking.busy.Load() == 0 && marking.size.Load() == 0 {
			return false
		}
		if !marking.hungry.Load() {
			marking.hungry.Store(true)
		}
		backOff(round)
	}
}

func (w *marker) takeFromPool() bool {
	marking.lock.acquire()
	pool := marking.pool.items
	rest := len(pool) / 2
	for _, item := range pool[rest:] {
		w.push(item)
	}
	marking.pool.items = pool[:rest]
	if len(pool) > 0 {
		marking.busy.Add(1)
	}
	marking.size.Store(int32(rest))
	marking.lock.release()
	return len(pool) > 0
}

// finish marks with the others until nothing is left. The marker counts as busy on entry.
func (w *marker) finish() {
	for w.drain(); w.awaitWork(); {
		w.drain()
	}
}
