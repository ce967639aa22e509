package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A semaphore is a counter in the user's memory. Its waiters are found by its address: a hash picks
// a bucket, and further bits of the hash lead down a binary tree of the addresses that have waiters.
// A release goes straight to the first waiter, so the counter is zero while there is one.

// A semaphoreWaiter lies on its goroutine's stack. Its bucket's lock guards it.
type semaphoreWaiter struct {
	g       *g
	address *uint32
	next    *semaphoreWaiter // for the same address

	// Only the first waiter for an address is in the tree, and uses these.
	last     *semaphoreWaiter
	children [2]*semaphoreWaiter
}

type semaphoreBucket struct {
	lock mutex
	root *semaphoreWaiter
	_    [48]byte // a cache line for each
}

const semaphoreBucketBits = 8

var semaphoreBuckets [1 << semaphoreBucketBits]semaphoreBucket

func semaphoreHash(address *uint32) uint64 {
	return uint64(uintptr(unsafe.Pointer(address))) * 0x9e3779b97f4a7c15
}

func semaphoreBucketOf(address *uint32) *semaphoreBucket {
	return &semaphoreBuckets[semaphoreHash(address)>>(64-semaphoreBucketBits)]
}

// find returns the link that holds, or would hold, the first waiter for an address.
func (b *semaphoreBucket) find(address *uint32) **semaphoreWaiter {
	link := &b.root
	for path := semaphoreHash(address) << semaphoreBucketBits; *link != nil && (*link).address != address; path <<= 1 {
		link = &(*link).children[path>>63]
	}
	return link
}

func (b *semaphoreBucket) enqueue(w *semaphoreWaiter, atFront bool) {
	link := b.find(w.address)
	switch first := *link; {
	case first == nil:
		w.last, *link = w, w
	case atFront:
		w.next, w.last, w.children, *link = first, first.last, first.children, w
	default:
		first.last.next, first.last = w, w
	}
}

// dequeue returns the goroutine that is first in line for an address, or nil.
func (b *semaphoreBucket) dequeue(address *uint32) *g {
	link := b.find(address)
	first := *link
	if first == nil {
		return nil
	}
	heir := first.next
	if heir != nil {
		heir.last = first.last
	} else {
		heir = first.detachLeaf()
	}
	if heir != nil {
		heir.children = first.children
	}
	*link = heir
	return first.g
}

// detachLeaf removes any leaf below w, or returns nil. The leaf's path leads through w's place.
func (w *semaphoreWaiter) detachLeaf() *semaphoreWaiter {
	var link **semaphoreWaiter
	for w.children[0] != nil || w.children[1] != nil {
		if link = &w.children[0]; *link == nil {
			link = &w.children[1]
		}
		w = *link
	}
	if link == nil {
		return nil
	}
	*link = nil
	return w
}

func decrementIfPositive(address *uint32) bool {
	for count := atomic.Load(address); count > 0; count = atomic.Load(address) {
		if atomic.Cas(address, count, count-1) {
			return true
		}
	}
	return false
}

func acquireSemaphore(address *uint32, atFront bool, reason waitReason) {
	if decrementIfPositive(address) {
		return
	}
	b := semaphoreBucketOf(address)
	lock(&b.lock)
	if decrementIfPositive(address) {
		unlock(&b.lock)
		return
	}
	w := semaphoreWaiter{g: getg(), address: address}
	began := int64(0)
	if reason.isLock() {
		began = nanotime()
		if mutexProfileFraction.Load() != 0 {
			w.g.contendedSince = began
		}
	}
	b.enqueue((*semaphoreWaiter)(noescape(unsafe.Pointer(&w))), atFront)
	parkUnlock(&b.lock, reason)
	if began != 0 {
		currentP().stats.lockWait += nanotime() - began
	}
}

// releaseSemaphore lets the waiter that it wakes run at once, if giveWay.
func releaseSemaphore(address *uint32, giveWay bool) {
	b := semaphoreBucketOf(address)
	lock(&b.lock)
	gp := b.dequeue(address)
	if gp == nil {
		atomic.Xadd(address, 1)
	}
	unlock(&b.lock)
	if gp != nil {
		if gp.contendedSince != 0 {
			recordContention(gp)
		}
		ready(gp)
		if giveWay && canBlock() {
			goyield()
		}
	}
}

func semacquire(address *uint32) {
	acquireSemaphore(address, false, waitReasonSemaphore)
}

func semrelease(address *uint32) {
	releaseSemaphore(address, false)
}

//go:linkname sync_runtime_Semacquire sync.runtime_Semacquire
func sync_runtime_Semacquire(address *uint32) { semacquire(address) }

//go:linkname poll_runtime_Semacquire internal/poll.runtime_Semacquire
func poll_runtime_Semacquire(address *uint32) { semacquire(address) }

//go:linkname poll_runtime_Semrelease internal/poll.runtime_Semrelease
func poll_runtime_Semrelease(address *uint32) { semrelease(address) }

//go:linkname sync_runtime_Semrelease sync.runtime_Semrelease
func sync_runtime_Semrelease(address *uint32, giveWay bool, skipFrames int) {
	releaseSemaphore(address, giveWay)
}

//go:linkname internal_sync_runtime_Semrelease internal/sync.runtime_Semrelease
func internal_sync_runtime_Semrelease(address *uint32, giveWay bool, skipFrames int) {
	releaseSemaphore(address, giveWay)
}

//go:linkname internal_sync_runtime_SemacquireMutex internal/sync.runtime_SemacquireMutex
func internal_sync_runtime_SemacquireMutex(address *uint32, atFront bool, skipFrames int) {
	acquireSemaphore(address, atFront, waitReasonMutexLock)
}

//go:linkname sync_runtime_SemacquireRWMutex sync.runtime_SemacquireRWMutex
func sync_runtime_SemacquireRWMutex(address *uint32, atFront bool, skipFrames int) {
	acquireSemaphore(address, atFront, waitReasonRWMutexLock)
}

//go:linkname sync_runtime_SemacquireRWMutexR sync.runtime_SemacquireRWMutexR
func sync_runtime_SemacquireRWMutexR(address *uint32, atFront bool, skipFrames int) {
	acquireSemaphore(address, atFront, waitReasonRWMutexRLock)
}

//go:linkname sync_runtime_SemacquireWaitGroup sync.runtime_SemacquireWaitGroup
func sync_runtime_SemacquireWaitGroup(address *uint32, durable bool) {
	reason := waitReasonWaitGroup
	if durable {
		reason = waitReasonBubbleWaitGroup
	}
	acquireSemaphore(address, false, reason)
}

// canSpin tells sync.Mutex whether to spin once more: only if the holder may be running, and this p
// has nothing better to do.
//
//go:linkname canSpin internal/sync.runtime_canSpin
func canSpin(round int) bool {
	return round < 4 && ncpu > 1 && gomaxprocs > sched.idleProcs.Load()+sched.spinning.Load()+1 &&
		currentP().queue.empty()
}

//go:linkname doSpin internal/sync.runtime_doSpin
func doSpin() { procyield(30) }

//go:linkname sync_runtime_canSpin sync.runtime_canSpin
func sync_runtime_canSpin(round int) bool { return canSpin(round) }

//go:linkname sync_runtime_doSpin sync.runtime_doSpin
func sync_runtime_doSpin() { doSpin() }
