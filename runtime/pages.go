package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	"unsafe"
)

// The heap is one reserved range of pages. A span is a run of pages that holds objects of
// one shape, or one large object.

const (
	pageShift = 13
	pageSize  = 1 << pageShift

	// arenaHint is an address that integers seldom resemble, which helps conservative scanning.
	arenaHint    = 0xc0 << 32
	largestArena = 1 << 39

	// pagesPerWord is the number of pages that one word of a page bitmap describes.
	pagesPerWord = 64

	// arenaStep is how much the usable part of the arena grows at a time.
	arenaStep = 4 << 20

	// hugePagesFrom is the heap size from which huge pages repay the memory that they waste.
	hugePagesFrom = 4 << 20

	// chunksBeforeGrowing bounds how long an allocation sweeps in the hope of free pages.
	chunksBeforeGrowing = 128

	// releaseStep is how many pages go back to the system while the heap is locked.
	releaseStep = arenaStep / pageSize

	reservedMapping = _MAP_PRIVATE | _MAP_ANON | _MAP_NORESERVE
)

var heap struct {
	// These do not change after initHeap.
	base     uintptr
	maxPages uintptr
	owners   *[largestArena / pageSize]uint32 // first page of each page's span; 0 if free
	spans    *[largestArena / pageSize]span   // by first page; the span of page 0 is empty

	attached *pageBitmap // first pages of the spans with attachments; changed atomically

	lock mutex // guards what follows, as does a stopped world

	pages      uintptr // usable so far; it only grows, so it may be read without the lock
	free       *pageBitmap
	dirty      *pageBitmap // free pages that may hold old data, and are resident
	searchFrom uintptr     // no word of free before this one has a bit set
	freePages  uintptr
	dirtyPages uintptr
}

type pageBitmap [largestArena / pageSize / pagesPerWord]uint64

func initHeap() {
	base, size := claimArena()
	heap.base, heap.maxPages = base, size>>pageShift
	heap.owners = (*[largestArena / pageSize]uint32)(reserveZeroed(heap.maxPages * 4))
	heap.spans = (*[largestArena / pageSize]span)(reserveZeroed(heap.maxPages * unsafe.Sizeof(span{})))
	heap.free = (*pageBitmap)(reserveZeroed(heap.maxPages / 8))
	heap.dirty = (*pageBitmap)(reserveZeroed(heap.maxPages / 8))
	heap.attached = (*pageBitmap)(reserveZeroed(heap.maxPages / 8))
	initShapes()
	initPacer()
}

// reserveZeroed returns memory outside the heap that costs nothing until it is touched.
func reserveZeroed(size uintptr) unsafe.Pointer {
	address, err := sysMmap(0, size, _PROT_READ|_PROT_WRITE, reservedMapping)
	if err != 0 {
		outOfMemory(size)
	}
	return unsafe.Pointer(address)
}

func outOfMemory(size uintptr) {
	print("runtime: out of memory: cannot allocate ", size, "-byte block (", heapPagesInUse()<<pageShift, " in use)\n")
	fatal("out of memory")
}

func heapPagesInUse() uintptr {
	return heap.pages - heap.freePages
}

func pageAddress(page uintptr) uintptr {
	return heap.base + page<<pageShift
}

// growArena adds at least count free pages. heap.lock is held.
func growArena(count uintptr) {
	size := alignUp(count<<pageShift, arenaStep)
	first := heap.pages
	if count > heap.maxPages || first+size>>pageShift > heap.maxPages {
		outOfMemory(size)
	}
	start := pageAddress(first)
	if !mapArena(start, size) {
		outOfMemory(size)
	}
	// One huge request is often a sparsely used buffer.
	if first<<pageShift >= hugePagesFrom && size <= 16*arenaStep {
		sysMadvise(start, size, _MADV_HUGEPAGE)
	}
	heap.pages += size >> pageShift
	first = max(first, 1)
	heap.free.set(first, heap.pages-first)
	heap.freePages += heap.pages - first
}

// takePages removes a run of pages from the free set, and tells whether it needs clearing.
func takePages(count uintptr) (first uintptr, dirty bool) {
	lock(&heap.lock)
	first = provideFreeRun(count)
	heap.freePages -= heap.free.clear(first, count)
	wereDirty := heap.dirty.clear(first, count)
	heap.dirtyPages -= wereDirty
	unlock(&heap.lock)
	return first, wereDirty != 0
}

// provideFreeRun is findFreeRun, but sweeps for a while, and then grows the heap, if there is no
// run. It may let go of heap.lock in between.
func provideFreeRun(count uintptr) uintptr {
	for chunks := chunksBeforeGrowing + count; ; {
		if first := findFreeRun(count); first != 0 {
			return first
		}
		if chunks == 0 || sweeper.unclaimed.Load() <= 0 {
			growArena(count)
			continue
		}
		unlock(&heap.lock)
		// A search is long if the run is, so it is not repeated for every chunk.
		for batch := min(count, chunks); batch > 0; batch-- {
			sweepChunk()
			chunks--
		}
		lock(&heap.lock)
	}
}

// findFreeRun returns the lowest run of free pages, or 0. heap.lock is held.
func findFreeRun(count uintptr) uintptr {
	words := heap.pages / pagesPerWord
	for heap.searchFrom < words && heap.free[heap.searchFrom] == 0 {
		heap.searchFrom++
	}
	pending := uintptr(0) // free pages that end where this word begins
	for i := heap.searchFrom; i < words; i++ {
		word := heap.free[i]
		leading := uintptr(sys.TrailingZeros64(^word))
		if pending+leading >= count {
			return i*pagesPerWord - pending
		}
		if leading == pagesPerWord {
			pending += pagesPerWord
			continue
		}
		if starts := runStarts(word, count); starts != 0 {
			return i*pagesPerWord + uintptr(sys.TrailingZeros64(starts))
		}
		pending = uintptr(sys.LeadingZeros64(^word))
	}
	return 0
}

// runStarts returns the bits of word that begin count consecutive ones.
func runStarts(word uint64, count uintptr) uint64 {
	for length := uintptr(1); length < count && word != 0; {
		step := min(length, count-length)
		word &= word >> step
		length += step
	}
	return word
}

// freePages returns used pages to the free set.
func freePages(first, count uintptr) {
	if count == 0 {
		return
	}
	clear(heap.owners[first : first+count])
	lock(&heap.lock)
	heap.free.set(first, count)
	heap.dirty.set(first, count)
	heap.freePages += count
	heap.dirtyPages += count
	heap.searchFrom = min(heap.searchFrom, first/pagesPerWord)
	unlock(&heap.lock)
}

// releasePages gives the highest free pages to the system until at most keep are resident. It adds
// the nanoseconds that this takes to spent.
func releasePages(keep uintptr, spent *atomic.Uint64) {
	for words := heap.pages / pagesPerWord; words > 0 && heap.dirtyPages > keep; words -= releaseStep / pagesPerWord {
		lock(&heap.lock)
		began := nanotime()
		releaseWords(words-releaseStep/pagesPerWord, words)
		spent.Add(nanotime() - began)
		unlock(&heap.lock)
		yieldIfAsked()
	}
}

// releaseWords releases the free pages of some words of the bitmaps. heap.lock is held.
func releaseWords(low, high uintptr) {
	var start, end uintptr // pages not yet advised
	for i := high; i > low; i-- {
		for word := &heap.dirty[i-1]; *word != 0; {
			above := uintptr(sys.LeadingZeros64(*word))
			count := uintptr(sys.LeadingZeros64(^(*word << above)))
			limit := i*pagesPerWord - above
			if limit != start {
				discardPages(start, end)
				end = limit
			}
			start = limit - count
			heap.dirtyPages -= heap.dirty.clear(start, count)
		}
	}
	discardPages(start, end)
}

// discardPages leaves the pages zero. The kernel's own may be larger, and it takes only whole ones.
func discardPages(start, end uintptr) {
	if start < end {
		low, high := pageAddress(start), pageAddress(end)
		wholeLow := min(alignUp(low, physPageSize), high)
		wholeHigh := max(high&^(physPageSize-1), wholeLow)
		memclrNoHeapPointers(unsafe.Pointer(low), wholeLow-low)
		memclrNoHeapPointers(unsafe.Pointer(wholeHigh), high-wholeHigh)
		sysMadvise(wholeLow, wholeHigh-wholeLow, _MADV_DONTNEED)
	}
}

// lowBits returns a word whose lowest count bits are set.
func lowBits(count uintptr) uint64 {
	return 1<<count - 1
}

// forEachWord visits the words of a bitmap that hold count bits from first on, with their part of those.
//
//lathe:inline
func forEachWord(first, count uintptr, visit func(index uintptr, bits uint64)) {
	for count > 0 {
		step := min(count, 64-first%64)
		visit(first/64, lowBits(step)<<(first%64))
		first, count = first+step, count-step
	}
}

func (b *pageBitmap) set(first, count uintptr) {
	forEachWord(first, count, func(i uintptr, bits uint64) { b[i] |= bits })
}

// clear returns how many of the bits were set.
func (b *pageBitmap) clear(first, count uintptr) (cleared uintptr) {
	forEachWord(first, count, func(i uintptr, bits uint64) {
		cleared += uintptr(sys.OnesCount64(b[i] & bits))
		b[i] &^= bits
	})
	return cleared
}

// A pageCache holds the free pages of one bitmap word, so that a processor seldom takes heap.lock.
type pageCache struct {
	word        uintptr
	free, dirty uint64
}

// take is like takePages.
func (c *pageCache) take(count uintptr) (first uintptr, dirty bool) {
	if count > pagesPerWord/4 {
		return takePages(count)
	}
	if c.free == 0 {
		c.fill()
	}
	starts := runStarts(c.free, count)
	if starts == 0 {
		return takePages(count)
	}
	index := uintptr(sys.TrailingZeros64(starts))
	bits := lowBits(count) << index
	dirty = c.dirty&bits != 0
	c.free &^= bits
	c.dirty &^= bits
	return c.word*pagesPerWord + index, dirty
}

func (c *pageCache) fill() {
	lock(&heap.lock)
	provideFreeRun(1)
	c.word = heap.searchFrom
	c.free, heap.free[c.word] = heap.free[c.word], 0
	c.dirty, heap.dirty[c.word] = heap.dirty[c.word], 0
	heap.freePages -= uintptr(sys.OnesCount64(c.free))
	heap.dirtyPages -= uintptr(sys.OnesCount64(c.dirty))
	unlock(&heap.lock)
}

// flush gives the cached pages back. The world is stopped.
func (c *pageCache) flush() {
	if c.free == 0 {
		return
	}
	heap.free[c.word] |= c.free
	heap.dirty[c.word] |= c.dirty
	heap.freePages += uintptr(sys.OnesCount64(c.free))
	heap.dirtyPages += uintptr(sys.OnesCount64(c.dirty))
	heap.searchFrom = min(heap.searchFrom, c.word)
	*c = pageCache{}
}

// alignUp rounds n up to a multiple of a power of two.
//
//go:nosplit
func alignUp(n, alignment uintptr) uintptr {
	return (n + alignment - 1) &^ (alignment - 1)
}
