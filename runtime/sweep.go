package runtime

import (
	"internal/runtime/sys"
	"unsafe"
)

// poison is written over dead objects under GODEBUG=clobberfree=1 or gcstress=1.
const poison = 0xdeadbeefdeadbeef

// sweep frees the spans without a marked object, lists by shape those that have room, and counts
// what is alive. The world is stopped.
func sweep() {
	for i := range shapes.count {
		sh := &shapes.table[i]
		if sh.live != 0 {
			sh.partial.Store(0)
			sh.lastPartial, sh.live = 0, 0
		}
	}
	var live, scannable, largeBytes uint64
	for s := range allSpans {
		marked := 0
		for _, word := range s.markWords() {
			marked += sys.OnesCount64(word)
		}
		if pacer.poisons {
			s.poisonFree()
		}
		if marked == 0 {
			s.count = 0
			freePages(s.firstPage(), s.pages)
			continue
		}
		sh := &shapes.table[s.shape]
		sh.live += uint64(marked)
		bytes := uint64(marked) * uint64(s.size)
		live += bytes
		if s.layout != layoutPlain {
			scannable += bytes
		}
		if sh.size == 0 {
			largeBytes += bytes
		}
		if marked < int(s.count) {
			sh.appendPartial(s)
		}
	}
	pacer.live, history.scannable, history.liveLargeBytes = live, scannable, largeBytes
}

// appendPartial keeps the list in the order of addresses, which packs the heap towards its start.
func (sh *shape) appendPartial(s *span) {
	page := uint32(s.firstPage())
	s.nextPartial = 0
	if sh.lastPartial == 0 {
		sh.partial.Store(page)
	} else {
		heap.spans[sh.lastPartial].nextPartial = page
	}
	sh.lastPartial = page
}

func (s *span) poisonFree() {
	for index := range uintptr(s.count) {
		if !s.isMarked(index) {
			words := unsafe.Slice((*uint64)(unsafe.Pointer(s.start()+index*s.size)), s.size/wordSize)
			for i := range words {
				words[i] = poison
			}
		}
	}
}
