package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A goroutine that blocks picks its successor from the p's own queue and switches straight to it.
// Everything else happens in the loop that each thread runs on its own stack, as g0.

// sched is what all threads share. The hot paths only read it, and only its first part.
var sched struct {
	_            [64]byte
	stopping     atomic.Bool  // the world is stopped or stopping; changes under lock
	watched      atomic.Bool  // watcher is not nil
	spinning     atomic.Int32 // threads that look for work
	idleProcs    atomic.Int32 // length of idleP; changes under lock
	sharedLength atomic.Int32 // shared.length

	_      [64]byte
	lock   mutex // guards the rest
	shared gQueue
	idleP  *p
	idleM  *m
	deadM  *m

	// watcher is an idle thread that will look for work again shortly, without being woken.
	watcher *m

	detached  int32 // goroutines in system calls whose p was taken
	threads   int32
	unstopped int32 // p's that stopTheWorld waits for
	_         [64]byte
}

// choreInterval is the number of direct switches between looks at timers and the shared queue.
const choreInterval = 32

// A departure tells g0 what to do with the goroutine that switched to it.
type departure uint8

const (
	departParked departure = iota
	departYielded
	departPreempted
	departSyscall // it is back from a system call, and its p is gone
	departExited
)

// currentP returns nil in a system call.
//
//go:nosplit
func currentP() *p {
	return currentM().p
}

// systemstack calls fn on the thread's own stack, which is large and has no stack checks to fail.
//
//go:nosplit
func systemstack(fn func()) {
	gp, mp := getg(), currentM()
	if gp == mp.g0 || gp == mp.gsignal {
		fn()
	} else {
		callOnStack(&gp.context, mp.g0, mp.g0.context.sp, fn)
	}
}

// prepareToPark must precede whatever lets another thread find the caller and ready it.
//
//lathe:inline
func prepareToPark(reason waitReason) {
	gp := getg()
	gp.status, gp.waitReason, gp.parkedAt = gWaiting, reason, coarseClock.seconds.Load()
}

// cancelPark undoes prepareToPark when nobody can ready the caller any more.
func cancelPark() {
	getg().status = gRunning
}

// park blocks the goroutine until it is readied, which may have happened already.
func park() {
	gp := getg()
	if gp.bubble != nil && gp.waitReason.durable() {
		gp.bubble.deactivate()
	}
	if gp.m.locks != 0 {
		throw("schedule: holding locks")
	}
	if blockProfileRate.Load() != 0 {
		switchAwayProfiled(gp)
		return
	}
	gp.m.switchAway(gp)
}

// parkUnlock parks a goroutine that has put itself in a wait queue which l guards.
//
//lathe:inline
func parkUnlock(l *mutex, reason waitReason) {
	prepareToPark(reason)
	unlock(l)
	park()
}

// parkForever blocks a goroutine that nothing can wake.
func parkForever(reason waitReason) {
	prepareToPark(reason)
	park()
	throw("woke a goroutine that was blocked forever")
}

// markRunnable ends the wait of a goroutine that the caller is about to put in a run queue.
//
//lathe:inline
func (gp *g) markRunnable() {
	if gp.bubble != nil && gp.waitReason.durable() {
		gp.bubble.activate()
	}
	gp.status = gRunnable
}

// ready makes a parked goroutine the next to run on the caller's p.
func ready(gp *g) {
	gp.markRunnable()
	gp.noteRunnable()
	if pp := currentP(); pp != nil {
		pp.queue.pushNext(gp)
		announceHandOff()
	} else {
		shareOne(gp)
		announceWork()
	}
}

// readyAll readies the parked goroutines of a list, and empties it.
func readyAll(list *gQueue) {
	if list.length <= 1 {
		if gp := list.pop(); gp != nil {
			ready(gp)
		}
		return
	}
	for gp := list.head; gp != nil; gp = gp.next {
		gp.markRunnable()
		gp.noteRunnable()
	}
	if pp := currentP(); pp != nil {
		pp.queue.pushAll(list)
	} else {
		share(list)
	}
	announceWork()
}

// switchAway gives the thread to another goroutine, and returns when gp runs again.
//
//lathe:inline
func (mp *m) switchAway(gp *g) {
	pp := mp.p
	pp.switches++
	if mp.lockedg != nil || mp.block.preempt.Load() != 0 || pp.switches%choreInterval == 0 && pp.hasChores() {
		mp.depart(gp, departParked)
		return
	}
	next := pp.takeLocal()
	if next == gp {
		mp.noteRunning(gp)
		gp.status = gRunning
		return
	}
	// Waiting here for a goroutine to leave its thread could deadlock, as that thread may be
	// waiting for this one.
	if next == nil || next.onThread.Load() != 0 || next.lockedm != nil {
		mp.chosen = next
		mp.depart(gp, departParked)
		return
	}
	mp.adopt(next)
	switchContext(&gp.context, &next.context, next)
}

// depart switches from gp to the thread's scheduling loop.
//
//go:nosplit
func (mp *m) depart(gp *g, how departure) {
	mp.departure = how
	switchContext(&gp.context, &mp.g0.context, mp.g0)
}

// adopt prepares the switch to a goroutine that is on no thread.
//
//lathe:inline
func (mp *m) adopt(gp *g) {
	if !gp.started || gp.suspension != nil || gp.scanned.Load() != roots.stackEpoch {
		mp.prepareContext(gp)
	}
	mp.noteRunning(gp)
	mp.curg, gp.m = gp, mp
	gp.status = gRunning
}

//go:noinline
func (mp *m) prepareContext(gp *g) {
	if gp.scanned.Load() != roots.stackEpoch {
		gp.awaitStackScan()
	}
	if gp.suspension != nil {
		mp.retireSuspension(gp)
	} else if !gp.started {
		top, limit := gp.stack.acquire(&mp.p.spareStacks)
		gp.context.startAt(top, limit, gp.entry)
		gp.started, gp.entry = true, nil
	}
}

func (pp *p) hasChores() bool {
	return sched.sharedLength.Load() > 0 || pp.timers.due()
}

// doChores keeps the p's own goroutines from starving timers and the shared queue.
func (pp *p) doChores() {
	pp.recycleExited()
	if pp.timers.due() {
		pp.timers.run(nanotime())
		pp.slices++
	}
	pp.takeShared(1)
}

// schedule runs goroutines on the thread, which holds a p, until the thread should end.
func (mp *m) schedule() {
	for {
		gp := mp.nextGoroutine()
		for round := 0; gp.onThread.Load() != 0; round++ {
			backOff(round)
		}
		mp.p.switches++
		mp.adopt(gp)
		switchContext(&mp.g0.context, &gp.context, gp)
		if !mp.settleDeparture() {
			return
		}
	}
}

// settleDeparture deals with the goroutine that switched to g0, and reports whether the thread goes on.
func (mp *m) settleDeparture() bool {
	gp := mp.curg
	mp.curg = nil
	switch mp.departure {
	case departYielded:
		mp.p.doChores()
		mp.requeue(gp, mp.p.queue.pushBack)
	case departPreempted:
		mp.requeuePreempted(gp)
	case departSyscall:
		mp.regainProcessor(gp)
	case departExited:
		mp.p.recycleExited()
		if mp.lockedg == gp {
			return false
		}
	}
	return true
}

// requeue lets a goroutine that gave way go on if nothing else waits, and otherwise enqueues it.
func (mp *m) requeue(gp *g, enqueue func(*g)) {
	gp.status = gRunnable
	gp.noteRunnable()
	if mp.p.queue.empty() && mp.block.preempt.Load() == 0 {
		mp.chosen = gp
	} else {
		enqueue(gp)
		announceWork()
	}
}

func (mp *m) requeuePreempted(gp *g) {
	pp := mp.p
	if !pp.endsSlice(mp.block.preempt.Load()) {
		gp.status = gRunnable
		pp.queue.pushNext(gp)
		return
	}
	// Through the shared queue, goroutines that never block take turns on all p's.
	mp.answerPreemption()
	pp.doChores()
	pp.slices++
	mp.requeue(gp, shareOne)
}

// nextGoroutine returns a goroutine that may run on this thread, which then holds a p.
func (mp *m) nextGoroutine() *g {
	for {
		gp := mp.chosen
		mp.chosen = nil
		if gp == nil {
			if mp.lockedg != nil {
				return mp.awaitLockedGoroutine()
			}
			gp = mp.findRunnable()
		}
		if gp.lockedm == nil || gp.lockedm == mp {
			return gp
		}
		mp.passProcessorTo(gp.lockedm)
	}
}

// Gosched lets other goroutines run. The caller stays runnable.
func Gosched() {
	gp := getg()
	mp := gp.m
	if mp.lockedg != nil || mp.p.hasChores() {
		mp.depart(gp, departYielded)
	} else {
		goyield()
	}
}

// goyield moves the caller to the back of its p's queue.
//
//go:linkname goyield
func goyield() {
	gp := getg()
	gp.status = gRunnable
	gp.noteRunnable()
	gp.m.p.queue.pushBack(gp)
	announceHandOff()
	gp.m.switchAway(gp)
}

// procPin keeps the goroutine on its p until procUnpin, and returns the p's number.
//
//go:linkname procPin
//go:nosplit
func procPin() int {
	return int(acquirem().p.id)
}

//go:linkname procUnpin
//go:nosplit
func procUnpin() {
	releasem(currentM())
}

//go:linkname sync_procPin sync.runtime_procPin
//go:nosplit
func sync_procPin() int { return procPin() }

//go:linkname sync_procUnpin sync.runtime_procUnpin
//go:nosplit
func sync_procUnpin() { procUnpin() }

//go:linkname atomic_procPin sync/atomic.runtime_procPin
//go:nosplit
func atomic_procPin() int { return procPin() }

//go:linkname atomic_procUnpin sync/atomic.runtime_procUnpin
//go:nosplit
func atomic_procUnpin() { procUnpin() }

// gopark is for libraries that build their own primitives. commit runs once the goroutine can be
// readied, and returns false to keep it running.
//
//go:linkname gopark
func gopark(commit func(*g, unsafe.Pointer) bool, argument unsafe.Pointer, _, _ uint8, _ int) {
	prepareToPark(waitReasonNone)
	if commit == nil || commit(getg(), argument) {
		park()
	} else {
		cancelPark()
	}
}

//go:linkname goready
func goready(gp *g, _ int) {
	ready(gp)
}

//go:linkname getm
func getm() uintptr {
	return threadLoad(threadM)
}
