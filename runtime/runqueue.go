package runtime

import "internal/runtime/atomic"

const ringSize = 256

// A runQueue holds the runnable goroutines of one p. Only the p's holder adds to it; any thread
// takes from it, by moving head or by clearing next.
type runQueue struct {
	// next runs before the ring, in what remains of the current time slice, so that goroutines
	// that wake each other run back to back.
	next atomic.Pointer[g]

	head, tail atomic.Uint32
	ring       [ringSize]*g
}

// backlog returns the number of goroutines in the ring.
func (q *runQueue) backlog() uint32 {
	head := q.head.Load()
	return q.tail.Load() - head
}

// empty may be wrong for a goroutine that is moving within the queue; its mover announces it anew.
func (q *runQueue) empty() bool {
	return q.next.Load() == nil && q.backlog() == 0
}

// pushNext makes gp the next to run, and moves the one that was to the back.
//
//lathe:inline
func (q *runQueue) pushNext(gp *g) {
	for {
		displaced := q.next.Load()
		if q.next.CompareAndSwap(displaced, gp) {
			if displaced != nil {
				q.pushBack(displaced)
			}
			return
		}
	}
}

func (q *runQueue) pushBack(gp *g) {
	tail := q.tail.Load()
	if tail-q.head.Load() == ringSize {
		q.spill()
	}
	q.ring[tail%ringSize] = gp
	q.tail.Store(tail + 1)
}

// pushAll empties list into the ring, and what does not fit into the shared queue.
func (q *runQueue) pushAll(list *gQueue) {
	tail := q.tail.Load()
	for full := q.head.Load() + ringSize; tail != full && list.length > 0; tail++ {
		q.ring[tail%ringSize] = list.pop()
	}
	q.tail.Store(tail)
	if list.length > 0 {
		share(list)
	}
}

// spill moves the older half of a full ring to the shared queue, unless a thief makes room first.
//
//go:noinline
func (q *runQueue) spill() {
	head := q.tail.Load() - ringSize
	if q.head.CompareAndSwap(head, head+ringSize/2) {
		var older gQueue
		for i := range uint32(ringSize / 2) {
			older.pushBack(q.ring[(head+i)%ringSize])
		}
		share(&older)
	}
}

//lathe:inline
func (q *runQueue) takeNext() *g {
	if gp := q.next.Load(); gp != nil && q.next.CompareAndSwap(gp, nil) {
		return gp
	}
	return nil
}

func (q *runQueue) takeFirst() *g {
	for {
		head := q.head.Load()
		if head == q.tail.Load() {
			return nil
		}
		if gp := q.ring[head%ringSize]; q.head.CompareAndSwap(head, head+1) {
			return gp
		}
	}
}

// stealHalf moves half of the victim's ring to q, which is empty, and reports whether it got any.
func (q *runQueue) stealHalf(victim *runQueue) bool {
	tail := q.tail.Load()
	for {
		head := victim.head.Load()
		available := victim.tail.Load() - head
		if available == 0 {
			return false
		}
		if available > ringSize {
			continue // head is stale
		}
		count := (available + 1) / 2
		for i := range count {
			q.ring[(tail+i)%ringSize] = victim.ring[(head+i)%ringSize]
		}
		if victim.head.CompareAndSwap(head, head+count) {
			q.tail.Store(tail + count)
			return true
		}
	}
}

// takeLocal returns the goroutine that pp should run next, or nil.
//
//lathe:inline
func (pp *p) takeLocal() *g {
	if gp := pp.queue.takeNext(); gp != nil {
		return gp
	}
	pp.slices++
	return pp.queue.takeFirst()
}

// share empties list into the shared queue.
func share(list *gQueue) {
	lock(&sched.lock)
	sched.shared.takeAll(list)
	sched.sharedLength.Store(sched.shared.length)
	unlock(&sched.lock)
}

func shareOne(gp *g) {
	var list gQueue
	list.pushBack(gp)
	share(&list)
}

// takeShared moves pp's part of the shared queue, but at most limit goroutines, to its ring.
func (pp *p) takeShared(limit int32) {
	if sched.sharedLength.Load() == 0 {
		return
	}
	var taken gQueue
	lock(&sched.lock)
	for range min(limit, sched.shared.length, sched.shared.length/gomaxprocs+1) {
		taken.pushBack(sched.shared.pop())
	}
	sched.sharedLength.Store(sched.shared.length)
	unlock(&sched.lock)
	if taken.length == 1 {
		pp.queue.pushBack(taken.pop())
	} else {
		pp.queue.pushAll(&taken)
	}
}

// anyQueued reports whether a goroutine waits in any run queue, or marking for an idle p.
func anyQueued() bool {
	for _, pp := range allp[:gomaxprocs] {
		if !pp.queue.empty() {
			return true
		}
	}
	return sched.sharedLength.Load() > 0 || markingWanted()
}
