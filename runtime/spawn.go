package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// goroutineBatch is how many g's, and how many IDs, a p gets or gives up at a time.
const goroutineBatch = 32

// freeGoroutines holds the dead g's that no p has room for.
var freeGoroutines struct {
	lock   mutex
	list   gQueue
	length atomic.Int32
}

var lastGoid atomic.Uint64

// newproc is the go statement.
//
//go:linkname newproc
func newproc(fn func()) {
	if fn == nil {
		fatal("go of nil func value")
	}
	newGoroutine(fn, returnAddress()).launch()
}

// launch queues a new goroutine.
func (gp *g) launch() {
	gp.noteRunnable()
	if gp.bubble != nil {
		gp.bubble.activate()
	}
	currentP().queue.pushNext(gp)
	announceWork()
}

// newGoroutine returns a child of the caller that will run fn once it is queued.
func newGoroutine(fn func(), gopc uintptr) *g {
	parent := getg()
	gp := allocateGoroutine(fn, gopc)
	gp.parentGoid, gp.labels, gp.fipsBypass = parent.goid, parent.labels, parent.fipsBypass
	if gp.bubble = parent.bubble; gp.bubble != nil {
		gp.bubble.members.Add(1)
	}
	currentP().userGoroutines++
	return gp
}

// newSystemGoroutine is newGoroutine for the runtime's own work.
func newSystemGoroutine(fn func()) *g {
	gp := allocateGoroutine(fn, 0)
	gp.system = true
	return gp
}

func startSystemGoroutine(fn func()) *g {
	gp := newSystemGoroutine(fn)
	gp.launch()
	return gp
}

func allocateGoroutine(fn func(), gopc uintptr) *g {
	if currentP().freeGoroutines.length == 0 {
		refillGoroutines()
	}
	pp := currentP()
	if pp.nextGoid == pp.lastGoid {
		pp.lastGoid = lastGoid.Add(goroutineBatch)
		pp.nextGoid = pp.lastGoid - goroutineBatch
	}
	pp.nextGoid++
	gp := pp.freeGoroutines.pop()
	gp.goid, gp.parentGoid = pp.nextGoid, 0
	gp.entry, gp.gopc, gp.startpc = fn, gopc, **(**uintptr)(unsafe.Pointer(&fn))
	gp.status = gRunnable
	return gp
}

// refillGoroutines gives free g's to the p that the caller holds on return.
//
//go:noinline
func refillGoroutines() {
	var found gQueue
	if free := &freeGoroutines; free.length.Load() > 0 {
		lock(&free.lock)
		for range min(free.list.length, goroutineBatch) {
			found.pushBack(free.list.pop())
		}
		free.length.Store(free.list.length)
		unlock(&free.lock)
	}
	if found.length == 0 {
		fresh := make([]g, goroutineBatch)
		registerGoroutines(fresh)
		for i := range fresh {
			found.pushBack(&fresh[i])
		}
	}
	currentP().freeGoroutines.takeAll(&found)
}

// goexit1 ends the calling goroutine, whose deferred calls have run.
//
//go:linkname goexit1
func goexit1() {
	gp := getg()
	mp := gp.m
	successor := gp.leaveCoroutine()
	if gp.bubble != nil {
		gp.bubble.remove(gp)
	}
	if !gp.system {
		mp.p.userGoroutines--
	}
	// The goroutine is still on its stack, so the next to exit, or the scheduler, recycles it.
	mp.p.recycleExited()
	mp.p.exited, gp.status = gp, gDead
	if successor != nil || mp.lockedg != nil {
		mp.chosen = successor
		mp.depart(gp, departExited)
	}
	mp.switchAway(gp)
}

// recycleExited makes the goroutine that last exited on pp ready for reuse.
func (pp *p) recycleExited() {
	gp := pp.exited
	if gp == nil {
		return
	}
	pp.exited = nil
	gp.stack.release(&pp.spareStacks)
	gp.started, gp.system = false, false
	gp.panics = panicState{}
	gp.lockedm, gp.bubble, gp.labels = nil, nil, nil
	gp.paniconfault, gp.fipsIndicator, gp.fipsBypass = false, 0, false

	free := &pp.freeGoroutines
	if free.length >= 4*goroutineBatch {
		var surplus gQueue
		for range goroutineBatch {
			surplus.pushBack(free.pop())
		}
		lock(&freeGoroutines.lock)
		freeGoroutines.list.takeAll(&surplus)
		freeGoroutines.length.Store(freeGoroutines.list.length)
		unlock(&freeGoroutines.lock)
	}
	free.pushFront(gp)
}

func userGoroutines() int32 {
	count := int32(0)
	for _, pp := range allp[:createdProcs] {
		count += atomic.Loadint32(&pp.userGoroutines)
	}
	return count
}

func goroutinesCreated() uint64 {
	count := lastGoid.Load()
	for _, pp := range allp[:createdProcs] {
		count -= pp.lastGoid - pp.nextGoid
	}
	return count
}

// NumGoroutine returns the number of goroutines that exist.
func NumGoroutine() int {
	// The counts may change while they are added up.
	return int(max(userGoroutines(), 1))
}
