package runtime

import "unsafe"

// With GODEBUG=gccheckmark=1, each collection traces the whole heap in its first pause and again in
// its last, by simple code of its own. What both traces reach must be marked. One trace alone could
// follow a stale word of a conservative root to an object that had rightly died.

// A stoppedTrace finds what is reachable while the world is stopped.
type stoppedTrace struct {
	reached, size uintptr // a bitmap outside the heap, with a bit for each word of the heap
	pending       itemStack
	found         func(s *span, index, start, referrer uintptr) (follow bool)
}

var snapshotTrace, finalTrace stoppedTrace

func recordReachable() {
	// The objects that start out marked are free, and hold nothing.
	snapshotTrace.found = func(s *span, index, _, _ uintptr) bool { return !s.isMarked(index) }
	snapshotTrace.run()
}

func checkMarks() {
	finalTrace.found = func(s *span, index, start, referrer uintptr) bool {
		if word, bit := snapshotTrace.bitFor(start); !s.isMarked(index) && word != nil && *word&bit != 0 {
			print("runtime: object ", hex(start), " of ", s.size, " bytes is reachable through ", hex(referrer), "\n")
			throw("checkmark found unmarked object")
		}
		return !s.isFree(index)
	}
	finalTrace.run()
	sysMunmap(snapshotTrace.reached, snapshotTrace.size)
	sysMunmap(finalTrace.reached, finalTrace.size)
}

// bitFor returns nil for an address that the heap did not have at the time of the trace.
func (t *stoppedTrace) bitFor(address uintptr) (*uint64, uint64) {
	index := (address - heap.base) / wordSize
	if index/8 >= t.size {
		return nil, 0
	}
	return (*uint64)(unsafe.Pointer(t.reached + index/64*8)), 1 << (index % 64)
}

func (t *stoppedTrace) run() {
	t.size = heap.pages << pageShift / wordSize / 8
	t.reached = uintptr(reserveZeroed(t.size))
	for _, r := range globalRanges() {
		t.followRange(r.low, r.high)
	}
	forEachG(func(gp *g) { gp.forEachRoot(t.followRange) })
	for s := range allSpans {
		t.follow(uintptr(unsafe.Pointer(&s.attachments)))
		for a := s.attachments; a != nil; a = a.next {
			if a.kind == attachedFinalizer {
				t.pending.push(markItem{address: a.address})
			}
		}
	}
	for t.pending.size > 0 {
		s, index, start := objectAt(t.pending.pop().address)
		for word := uintptr(0); s.layout != layoutPlain && word < s.size/wordSize; word++ {
			if s.holdsPointer(index, word) {
				t.follow(start + word*wordSize)
			}
		}
	}
}

func (t *stoppedTrace) followRange(low, high uintptr) {
	for at := alignUp(low, wordSize); at+wordSize <= high; at += wordSize {
		t.follow(at)
	}
}

func (t *stoppedTrace) follow(slot uintptr) {
	s, index, start := objectAt(wordAt(slot))
	if s == nil {
		return
	}
	if word, bit := t.bitFor(start); *word&bit == 0 {
		*word |= bit
		if t.found(s, index, start, slot) {
			t.pending.push(markItem{address: start})
		}
	}
}
