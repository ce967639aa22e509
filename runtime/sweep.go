package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	"unsafe"
)

// Sweeping frees what marking did not reach, a span at a time and beside the program. It writes only
// bitmaps. Allocation takes only swept spans, and sweeps some itself rather than grow the heap.

// poison is written over dead objects under GODEBUG=clobberfree=1 or gcstress=1.
const poison = 0xdeadbeefdeadbeef

var sweeper struct {
	// epoch is the value of span.swept when a span is done, and one less while it is swept.
	epoch uint32
	_     [64]byte

	// A chunk is the spans that start in one word of a page bitmap. The highest goes first, so that
	// the lists of partly used spans begin with the lowest, which packs the heap towards its start.
	unclaimed, unfinished atomic.Int64
	_                     [64]byte
}

// sweepCounts is what one processor has found.
type sweepCounts struct {
	freed           tally  // ever
	live, scannable uint64 // bytes, in this collection
}

// startSweeping makes every span unswept. The world is stopped, and no processor holds a span.
func startSweeping() {
	for i := range shapes.count {
		if partial := &shapes.table[i].partial; partial.Load() != 0 {
			partial.Store(0)
		}
	}
	for a := allocators.all; a != nil; a = a.next {
		a.swept.live, a.swept.scannable = 0, 0
	}
	sweeper.epoch += 2
	sweeper.unfinished.Store(int64(heap.pages / pagesPerWord))
	sweeper.unclaimed.Store(int64(heap.pages / pagesPerWord))
}

func sweepingDone() bool {
	return sweeper.unfinished.Load() == 0
}

func sumSurvivors() (live, scannable uint64) {
	for a := allocators.all; a != nil; a = a.next {
		live += a.swept.live
		scannable += a.swept.scannable
	}
	return live, scannable
}

// sweepChunk reports whether a chunk was left to sweep.
func sweepChunk() bool {
	if sweeper.unclaimed.Load() <= 0 {
		return false
	}
	chunk := sweeper.unclaimed.Add(-1)
	if chunk < 0 {
		return false
	}
	var first, count uintptr // neighbouring pages to free at once
	for page := uintptr(chunk+1) * pagesPerWord; page > max(uintptr(chunk)*pagesPerWord, 1); {
		page--
		if uintptr(atomic.Load(&heap.owners[page])) != page {
			continue
		}
		if s := &heap.spans[page]; s.sweep() {
			if page+s.pages != first {
				freePages(first, count)
				count = 0
			}
			first, count = page, count+s.pages
		}
	}
	freePages(first, count)
	sweeper.unfinished.Add(-1)
	return true
}

// ensureSwept returns when the last collection has had its effect on the span.
func (s *span) ensureSwept() {
	// A chunk that holds the span must not count as done while this runs.
	sweeper.unfinished.Add(1)
	if s.sweep() {
		freePages(s.firstPage(), s.pages)
	}
	sweeper.unfinished.Add(-1)
}

// sweep sweeps the span, or waits for whoever does. It reports whether the caller must free its pages.
func (s *span) sweep() (empty bool) {
	epoch := sweeper.epoch
	if s.swept.Load() != epoch-2 || !s.swept.CompareAndSwap(epoch-2, epoch-1) {
		for round := 0; s.swept.Load() != epoch; round++ {
			backOff(round)
		}
		return false
	}
	if s.attachments != nil {
		s.settleAttachments()
	}
	if s.samples != nil {
		s.settleSamples()
	}
	died, free := s.freeUnmarked()
	currentAllocator().swept.add(s, died, uintptr(s.count)-free)
	empty = free == uintptr(s.count)
	partial := free > 0 && !empty
	s.swept.Store(epoch)
	if partial {
		shapes.table[s.shape].pushPartial(s)
	}
	return empty
}

// freeUnmarked also prepares the marks for the next collection.
func (s *span) freeUnmarked() (died, free uintptr) {
	freeBits := s.freeBits()
	for i, was := range freeBits {
		dead := ^(s.marks[i] | was) & lowBits(uintptr(s.count)-uintptr(i)*64)
		freeBits[i], s.marks[i] = was|dead, was|dead
		died += uintptr(sys.OnesCount64(dead))
		free += uintptr(sys.OnesCount64(was | dead))
		for ; dead != 0 && pacer.poisons; dead &= dead - 1 {
			s.poison(uintptr(i*64 + sys.TrailingZeros64(dead)))
		}
	}
	return died, free
}

func (s *span) poison(index uintptr) {
	words := unsafe.Slice((*uint64)(unsafe.Pointer(s.start()+index*s.size)), s.size/wordSize)
	for i := range words {
		words[i] = poison
	}
}

func (c *sweepCounts) add(s *span, died, survived uintptr) {
	if s.size > maxClassSize {
		c.freed.objects[0] += uint64(died)
		c.freed.largeBytes += uint64(died * s.size)
	} else {
		c.freed.objects[sizeClass(s.size)] += uint64(died)
	}
	c.live += uint64(survived * s.size)
	if s.layout != layoutPlain {
		c.scannable += uint64(survived * s.size)
	}
}
