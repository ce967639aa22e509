package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A bubble is a group of goroutines with a clock of their own, for package testing/synctest. The
// clock moves only when every one of them is durably blocked.
type bubble struct {
	id      uint64
	root    *g // called Run; it moves the clock and runs the timers
	timers  timerHeap
	members atomic.Int32 // goroutines besides the root

	// active counts the goroutines that are not durably blocked, and the holds from acquire.
	active atomic.Int32

	// Only an active goroutine changes these, and whoever makes active zero reads them.
	now    int64
	main   *g                // runs the function given to Run; nil once that has returned
	waiter atomic.Pointer[g] // is in Wait
}

// bubbleEpoch is the start of the year 2000 in UTC.
const bubbleEpoch = 946684800 * 1e9

var lastBubbleID atomic.Uint64

func (b *bubble) activate() {
	b.active.Add(1)
}

//go:noinline
func (b *bubble) deactivate() {
	if b.active.Add(-1) != 0 {
		return
	}
	if waiter := b.waiter.Load(); waiter != nil && !b.timers.dueAt(b.now) {
		ready(waiter)
	} else {
		ready(b.root)
	}
}

// remove takes out a goroutine that exits.
func (b *bubble) remove(gp *g) {
	if gp == b.main {
		b.main = nil
	}
	b.members.Add(-1)
	b.deactivate()
}

type synctestDeadlockError struct {
	reason string
	bubble *bubble
}

func (e synctestDeadlockError) Error() string {
	return e.reason
}

//go:linkname synctestRun internal/synctest.Run
func synctestRun(fn func()) {
	if debug.asynctimerchan.Load() != 0 {
		panic("synctest.Run not supported with asynctimerchan!=0")
	}
	gp := getg()
	if gp.bubble != nil {
		panic("synctest.Run called from within a synctest bubble")
	}
	b := &bubble{id: lastBubbleID.Add(1), root: gp, now: bubbleEpoch}
	b.activate()
	gp.bubble = b
	b.main = newGoroutine(fn, returnAddress())
	b.main.launch()
	for {
		prepareToPark(waitReasonBubbleRun)
		park()
		next := b.timers.first.Load()
		if next == 0 || b.main == nil {
			break
		}
		b.now = max(b.now, next)
		b.timers.run(b.now)
	}
	gp.bubble = nil
	switch {
	case b.members.Load() == 0:
	case b.main == nil:
		panic(synctestDeadlockError{"deadlock: main bubble goroutine has exited but blocked goroutines remain", b})
	default:
		panic(synctestDeadlockError{"deadlock: all goroutines in bubble are blocked", b})
	}
}

//go:linkname synctestWait internal/synctest.Wait
func synctestWait() {
	gp := getg()
	b := gp.bubble
	if b == nil {
		panic("goroutine is not in a bubble")
	}
	if !b.waiter.CompareAndSwap(nil, gp) {
		panic("wait already in progress")
	}
	prepareToPark(waitReasonBubbleWait)
	park()
	b.waiter.Store(nil)
}

//go:linkname synctestIsInBubble internal/synctest.IsInBubble
func synctestIsInBubble() bool {
	return getg().bubble != nil
}

//go:linkname synctestAcquire internal/synctest.acquire
func synctestAcquire() any {
	b := getg().bubble
	if b == nil {
		return nil
	}
	b.activate()
	return b
}

//go:linkname synctestRelease internal/synctest.release
func synctestRelease(held any) {
	held.(*bubble).deactivate()
}

//go:linkname synctestInBubble internal/synctest.inBubble
func synctestInBubble(held any, fn func()) {
	gp := getg()
	if gp.bubble != nil {
		panic("goroutine is already bubbled")
	}
	gp.bubble = held.(*bubble)
	defer func() { gp.bubble = nil }()
	fn()
}

// An association ties a sync.WaitGroup to a bubble until its counter is zero again. It keeps the
// object alive, so that no other takes its address.
type association struct {
	object   unsafe.Pointer
	bubbleID uint64
	next     *association
}

var associations struct {
	lock    mutex
	buckets [61]*association
}

// The values of internal/synctest.Association.
const (
	inNoBubble = iota
	inCurrentBubble
	inOtherBubble
)

// findAssociation returns the link that holds, or would hold, an object's association.
func findAssociation(object unsafe.Pointer) **association {
	link := &associations.buckets[uintptr(object)%uintptr(len(associations.buckets))]
	for *link != nil && (*link).object != object {
		link = &(*link).next
	}
	return link
}

//go:linkname synctestAssociate internal/synctest.associate
func synctestAssociate(object unsafe.Pointer) int {
	if s, _, _ := objectAt(uintptr(object)); s == nil {
		return inNoBubble
	}
	id := getg().bubble.id
	lock(&associations.lock)
	link := findAssociation(object)
	if *link == nil {
		*link = &association{object: object, bubbleID: id}
	}
	owner := (*link).bubbleID
	unlock(&associations.lock)
	if owner != id {
		return inOtherBubble
	}
	return inCurrentBubble
}

//go:linkname synctestDisassociate internal/synctest.disassociate
func synctestDisassociate(object unsafe.Pointer) {
	lock(&associations.lock)
	if link := findAssociation(object); *link != nil {
		*link = (*link).next
	}
	unlock(&associations.lock)
}

//go:linkname synctestIsAssociated internal/synctest.isAssociated
func synctestIsAssociated(object unsafe.Pointer) bool {
	lock(&associations.lock)
	found := *findAssociation(object)
	unlock(&associations.lock)
	return found != nil && found.bubbleID == getg().bubble.id
}
