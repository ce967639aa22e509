package runtime

import "internal/runtime/atomic"

// A timerHeap orders the timers of a p or a bubble. Any thread may remove or run them.
type timerHeap struct {
	lock    mutex
	entries []timerEntry
	first   atomic.Int64 // the time of entries[0], or 0; changes under lock
}

// A timerEntry repeats the time, so that sifting stays within the array.
type timerEntry struct {
	when  int64
	timer *timer
}

const timerHeapArity = 4

func (e timerEntry) before(other timerEntry) bool {
	return e.when < other.when || e.when == other.when && e.timer.rank < other.timer.rank
}

// earliest returns never if the heap is empty, and something earlier otherwise.
func (h *timerHeap) earliest() int64 {
	if when := h.first.Load(); when != 0 {
		return min(when, never-1)
	}
	return never
}

func (h *timerHeap) dueAt(now int64) bool {
	when := h.first.Load()
	return when != 0 && when <= now
}

// due reads the clock only if there is a timer.
func (h *timerHeap) due() bool {
	return h.first.Load() != 0 && h.dueAt(nanotime())
}

// add reports whether the timer is now the earliest.
func (h *timerHeap) add(t *timer) bool {
	lock(&h.lock)
	t.heap.Store(h)
	h.entries = append(h.entries, timerEntry{})
	h.place(len(h.entries)-1, timerEntry{t.when, t})
	earliest := t.index == 0
	if earliest {
		h.first.Store(t.when)
	}
	unlock(&h.lock)
	return earliest
}

// remove does nothing if the timer has been taken out to be run.
func (h *timerHeap) remove(t *timer) {
	lock(&h.lock)
	if t.heap.Load() == h {
		h.removeAt(int(t.index))
	}
	unlock(&h.lock)
}

func (h *timerHeap) removeAt(index int) {
	h.entries[index].timer.heap.Store(nil)
	last := len(h.entries) - 1
	moved := h.entries[last]
	h.entries[last] = timerEntry{}
	h.entries = h.entries[:last]
	if index < last {
		h.place(index, moved)
	}
	if last == 0 {
		h.first.Store(0)
	} else if index == 0 {
		h.first.Store(h.entries[0].when)
	}
}

// place fills the hole at index with e, moving the hole up or down to where e belongs.
func (h *timerHeap) place(index int, e timerEntry) {
	entries := h.entries
	moveHole := func(to int) {
		entries[index] = entries[to]
		entries[index].timer.index = int32(index)
		index = to
	}
	for index > 0 && e.before(entries[(index-1)/timerHeapArity]) {
		moveHole((index - 1) / timerHeapArity)
	}
	for child := index*timerHeapArity + 1; child < len(entries); child = index*timerHeapArity + 1 {
		least := child
		for sibling := child + 1; sibling < min(child+timerHeapArity, len(entries)); sibling++ {
			if entries[sibling].before(entries[least]) {
				least = sibling
			}
		}
		if !entries[least].before(e) {
			break
		}
		moveHole(least)
	}
	entries[index] = e
	e.timer.index = int32(index)
}

// takeDue removes and returns the earliest timer if it is due, or returns nil.
func (h *timerHeap) takeDue(now int64) (t *timer) {
	if h.dueAt(now) {
		lock(&h.lock)
		if h.dueAt(now) {
			t = h.entries[0].timer
			h.removeAt(0)
		}
		unlock(&h.lock)
	}
	return t
}

// run fires the timers that are due. The caller has a p.
func (h *timerHeap) run(now int64) {
	for t := h.takeDue(now); t != nil; t = h.takeDue(now) {
		t.expire(now)
	}
}

// evacuate moves every timer to the caller's p.
func (h *timerHeap) evacuate() {
	for t := h.takeDue(never); t != nil; t = h.takeDue(never) {
		lock(&t.lock)
		t.reschedule()
		unlock(&t.lock)
	}
}
