package runtime

import (
	"internal/abi"
	"internal/runtime/gc"
	"internal/runtime/sys"
	"unsafe"
)

const (
	// maxAlloc bounds the size of an object; a larger request is a panic and not a fatal error.
	maxAlloc = 1 << 48

	// reportStep is how many bytes a processor allocates before it tells the pacer.
	reportStep = 64 << 10
)

// zerobase is the address of every empty object.
var zerobase uintptr

// A run is the free memory that a processor hands out for one shape. It is already cleared
// if the objects are at most maxMaskedSize bytes.
type run struct {
	cursor, limit uintptr
	span          *span
	granted       uint64 // objects in this and all earlier runs, less those left unused
}

// An allocator belongs to one processor. It lies outside the heap and is mostly untouched.
type allocator struct {
	pages      pageCache
	unreported uintptr
	large      struct{ objects, bytes uint64 }
	next       *allocator // in allocators.all
	sampler    sampler
	swept      sweepCounts
	active     [maxShapes / 64]uint64 // a bit for each shape whose run has a span

	// recent remembers the shapes of small arrays of types with pointers.
	recent [256]struct {
		element     *abi.Type
		size, shape uint32
	}
	runs [maxShapes]run
}

var allocators struct {
	lock mutex
	all  *allocator
}

// allocatorState is a processor's part in allocation.
type allocatorState struct {
	own *allocator
}

// attach makes the running thread allocate for this processor.
func (state *allocatorState) attach() {
	if state.own == nil {
		state.own = (*allocator)(reserveZeroed(unsafe.Sizeof(allocator{})))
		lock(&allocators.lock)
		state.own.next, allocators.all = allocators.all, state.own
		unlock(&allocators.lock)
	}
	threadStore(threadAllocator, uintptr(unsafe.Pointer(state.own)))
}

func currentAllocator() *allocator {
	return (*allocator)(unsafe.Pointer(threadLoad(threadAllocator)))
}

// A shapeSite is what the compiler emits for each size and mask that it allocates.
type shapeSite struct {
	// found is 0 until the first use. Its low half is then the offset of the shape's run among an
	// allocator's, and its high half the shape's size. One word, so that a race cannot tear it.
	found uint64
	size  uintptr
	mask  uint64
}

// allocSmall returns a cleared object of at most maxMaskedSize bytes.
//
//go:nosplit
func allocSmall(site *shapeSite) unsafe.Pointer {
	found := site.found
	r := (*run)(add(unsafe.Pointer(threadLoad(threadAllocator)), unsafe.Offsetof(allocator{}.runs)+uintptr(uint32(found))))
	if object := r.cursor; object != r.limit {
		r.cursor = object + uintptr(found>>32)
		return unsafe.Pointer(object)
	}
	return allocForSite(site)
}

//go:noinline
func allocForSite(site *shapeSite) unsafe.Pointer {
	const runSize = uint32(unsafe.Sizeof(run{}))
	if site.found == 0 {
		index := shapeFor(site.size, site.mask)
		site.found = uint64(shapes.table[index].size)<<32 | uint64(index*runSize)
	}
	return allocShape(uint32(site.found) / runSize)
}

// allocShape returns the next object of a shape.
func allocShape(index uint32) unsafe.Pointer {
	r := &currentAllocator().runs[index%maxShapes]
	if r.cursor == r.limit {
		r = refill(index)
	}
	object := r.cursor
	r.cursor += shapes.table[index%maxShapes].size
	return unsafe.Pointer(object)
}

// refill returns a run that is not empty. The goroutine may be on another processor afterwards.
//
//go:noinline
func refill(index uint32) *run {
	allocationSafePoint(0)
	a := currentAllocator()
	r := &a.runs[index]
	if r.cursor != r.limit {
		return r
	}
	sh := &shapes.table[index]
	s, dirty := r.span, true
	var first, count uintptr
	if s != nil {
		first, count = s.nextFreeRun()
	}
	if count == 0 {
		if s = sh.popPartial(); s == nil {
			s, dirty = newSpan(&a.pages, uintptr(sh.pages), sh.size, index)
		}
		first, count = s.nextFreeRun()
		a.active[index/64] |= 1 << (index % 64)
	}
	r.span, r.cursor = s, s.start()+first*sh.size
	count = a.sampler.limit(index, r.cursor, count, sh.size)
	s.take(first, count)
	r.limit = r.cursor + count*sh.size
	r.granted += uint64(count)
	if dirty && sh.size <= maxMaskedSize {
		memclrNoHeapPointers(unsafe.Pointer(r.cursor), count*sh.size)
		// Whoever learns of an object through a race must not see what was there before.
		publicationBarrier()
	}
	a.report(count * sh.size)
	return r
}

func (a *allocator) report(bytes uintptr) {
	if a.unreported += bytes; a.unreported >= reportStep {
		pacer.allocated.Add(int64(a.unreported))
		a.unreported = 0
	}
}

// unused returns the number of objects left in the run of a shape.
func (a *allocator) unused(index uint32) uint64 {
	r := &a.runs[index]
	if r.cursor == r.limit {
		return 0
	}
	return uint64((r.limit - r.cursor) / shapes.table[index].size)
}

// forEachRun visits the runs that have a span, with the objects that are left in each.
func (a *allocator) forEachRun(visit func(shape uint32, s *span, first, count uintptr)) {
	for i, word := range a.active[:(shapes.count+63)/64] {
		for ; word != 0; word &= word - 1 {
			index := uint32(i*64 + sys.TrailingZeros64(word))
			r := &a.runs[index]
			visit(index, r.span, r.span.indexAt(r.cursor-r.span.start()), uintptr(a.unused(index)))
		}
	}
}

// markRuns makes what the runs still hand out survive the collection. The world is stopped.
func (a *allocator) markRuns() {
	a.forEachRun(func(_ uint32, s *span, first, count uintptr) {
		forEachWord(first, count, func(i uintptr, bits uint64) { s.marks[i] |= bits })
	})
}

// flush gives up all memory that is not yet allocated. The world is stopped.
func (a *allocator) flush() {
	a.forEachRun(func(index uint32, s *span, first, count uintptr) {
		freeBits := s.freeBits()
		forEachWord(first, count, func(i uintptr, bits uint64) {
			freeBits[i] |= bits
			s.marks[i] |= bits
		})
		a.runs[index] = run{granted: a.runs[index].granted - uint64(count)}
		a.sampler.takeDue(index)
	})
	clear(a.active[:(shapes.count+63)/64])
	a.pages.flush()
	a.unreported = 0
}

// allocPlain returns memory that the collector does not scan.
func allocPlain(size uintptr, cleared bool) unsafe.Pointer {
	if size-1 < maxMaskedSize {
		return allocShape(plainShapes + sizeClass(size))
	}
	if cleared {
		return allocBeyondMask(size, plainShapes, nil, 0)
	}
	return allocBeyondMask(size, plainShapes, nil, size)
}

// allocScanned returns a cleared array of a type with pointers. If the type is nil, any word
// may be a pointer.
func allocScanned(size uintptr, element *abi.Type) unsafe.Pointer {
	if size-1 >= maxMaskedSize {
		return allocBeyondMask(size, typedShapes, element, 0)
	}
	entry := &currentAllocator().recent[uint8((uintptr(unsafe.Pointer(element))^size*37)>>3)]
	if entry.element != element || uintptr(entry.size) != size {
		mask := lowBits(size / wordSize)
		if element != nil {
			mask = arrayMask(element, size)
		}
		entry.element, entry.size, entry.shape = element, uint32(size), shapeFor(size, mask)
	}
	return allocShape(entry.shape)
}

// allocBeyondMask allocates what is empty or too large for a mask, from a family of shapes.
// It clears all but the first written bytes, which the caller fills.
//
//go:noinline
func allocBeyondMask(size uintptr, family uint32, element *abi.Type, written uintptr) unsafe.Pointer {
	if size == 0 {
		return unsafe.Pointer(&zerobase)
	}
	var object unsafe.Pointer
	var s *span
	dirty := true
	if size <= maxClassSize {
		index := family + sizeClass(size)
		object = allocShape(index)
		s = currentAllocator().runs[index].span
	} else {
		s, dirty = allocLarge(size, family)
		object = unsafe.Pointer(s.start())
	}
	if family == typedShapes {
		*s.typeOf(s.indexAt(uintptr(object) - s.start())) = element
		size = s.size // the collector scans the padding too
	}
	switch {
	case !dirty || written >= size:
	case size <= bulkStep:
		memclrNoHeapPointers(add(object, written), size-written)
	default:
		fillInSteps(add(object, written), 0, size-written, false)
	}
	publicationBarrier()
	return object
}

func allocLarge(size uintptr, family uint32) (s *span, dirty bool) {
	if size > maxAlloc {
		outOfMemory(size)
	}
	size = alignUp(size, pageSize)
	allocationSafePoint(size)
	a := currentAllocator()
	a.large.objects++
	a.large.bytes += uint64(size)
	a.report(size)
	s, dirty = newSpan(&a.pages, size>>pageShift, size, family)
	s.take(0, 1)
	if a.sampler.unsampled(1, size) == 0 {
		recordAllocation(s.start(), size)
	}
	return s, dirty
}

// usableSize rounds a request up as the standard runtime does, whose larger objects with
// pointers have a header.
func usableSize(size uintptr, pointers bool) uintptr {
	if size > maxClassSize-gc.MallocHeaderSize {
		return max(alignUp(size, pageSize), size)
	}
	header := uintptr(0)
	if pointers && size > maxMaskedSize {
		header = gc.MallocHeaderSize
	}
	return uintptr(gc.SizeClassToSize[sizeClass(size+header)]) - header
}
