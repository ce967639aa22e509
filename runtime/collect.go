package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A collection stops the world to take its snapshot, marks beside the program, stops the world again
// to confirm that marking is done, and then sweeps beside the program. Any goroutine may take it a
// step further.

const (
	phaseIdle = iota
	phaseMarking
	phaseSweeping
)

const (
	// These bound the marking, in nanoseconds, that is done in a pause. A small heap is done in
	// the first, which spares it the second, and the write barrier.
	firstPauseMarking = 550e3
	lastPauseMarking  = 200e3

	// pagesSweptAtOnce is the size of a heap whose sweeping is not worth waking another thread.
	pagesSweptAtOnce = 4096
)

var collector struct {
	// These are set while packages initialise.
	cleanPools func()
	caches     []unsafe.Pointer

	// turn admits one goroutine at a time to change the phase. The rest changes with the phase.
	turn              atomic.Uint32
	phase             atomic.Uint32
	started, finished atomic.Uint32 // collections
	current           cycleRecord
}

//go:linkname registerPoolCleanup sync.runtime_registerPoolCleanup
func registerPoolCleanup(clean func()) {
	collector.cleanPools = clean
}

// registerCache makes each collection set a pointer to nil.
//
//go:linkname registerCache crypto/internal/boring/bcache.registerCache
func registerCache(p unsafe.Pointer) {
	collector.caches = append(collector.caches, p)
}

// GC collects garbage, and returns when that is done.
func GC() {
	collectNow()
	// Programs call this in a loop until a finalizer has run.
	wakeCallbacks()
	Gosched()
}

//go:linkname freeOSMemory runtime/debug.freeOSMemory
func freeOSMemory() {
	collectNow()
	releasePages(0, &releaseTime.asked)
}

// collectNow returns when a collection that started after the call has finished.
func collectNow() {
	awaitCollection(collector.started.Load() + 1)
}

// awaitCollection works until the collection of a number has finished, and starts it if need be.
func awaitCollection(number uint32) {
	for waits := 0; int32(collector.finished.Load()-number) < 0; {
		if !advanceCollection() && !startCollection(true, func() bool { return collector.started.Load()+1 == number }) {
			waitForCollectors(&waits)
		}
	}
}

func periodicCollection() {
	startCollection(false, func() bool { return periodicCollectionDue(nanotime()) })
}

// advanceCollection does a short piece of the collection in progress, and reports whether it found one.
func advanceCollection() bool {
	yieldIfAsked()
	switch collector.phase.Load() {
	case phaseMarking:
		if markingHasWork() {
			markFor(markAssisting, assistSession)
			return true
		}
		return markingExhausted() && leavePhase(phaseMarking, tryToEndMarking)
	case phaseSweeping:
		return sweepChunk() || sweepingDone() && leavePhase(phaseSweeping, finishCollection)
	}
	return false
}

// waitForCollectors passes a little time while others hold all the work that there is.
func waitForCollectors(waits *int) {
	backOff(*waits)
	*waits++
	Gosched()
}

// leavePhase calls step if the collector is in a phase and nobody else has the turn, and reports
// whether it did. A step must not allocate, as that could wait for the turn.
func leavePhase(phase uint32, step func()) bool {
	if collector.phase.Load() != phase || phase != phaseSweeping && laggardIsBusy() || !collector.turn.CompareAndSwap(0, 1) {
		return false
	}
	current, finished := collector.phase.Load() == phase, collector.finished.Load()
	if current {
		step()
	}
	ended := collector.finished.Load() != finished
	collector.turn.Store(0)
	if ended {
		wakeCallbacks()
		releaseIdleStacks()
	}
	if background.hasWork() {
		wakeBackground()
	}
	return current
}

// startCollection reports whether it could decide; it starts one only if that is still wanted.
func startCollection(forced bool, wanted func() bool) bool {
	return leavePhase(phaseIdle, func() {
		if wanted() {
			beginMarking(forced)
		}
	})
}

func beginMarking(forced bool) {
	gp, brief := getg(), markingLooksBrief()
	pause, ok := stopForCollection()
	if !ok {
		return
	}
	takeSnapshot(pause.began, forced)
	gp.claimStack()
	if brief {
		gp.scanClaimedStack(markInPause)
		markInPauseUntil(pause.began + firstPauseMarking)
	}
	// Until its stack is scanned, the goroutine must not give way.
	mp := acquirem()
	pause.end()
	if !brief {
		gp.scanClaimedStack(markAssisting)
	}
	releasem(mp)
	sweepIfSmall()
}

// takeSnapshot makes all that is reachable now, or allocated from now on, survive the collection.
//
//go:noinline
func takeSnapshot(began int64, forced bool) {
	if collector.cleanPools != nil {
		collector.cleanPools()
	}
	for _, cache := range collector.caches {
		*(*unsafe.Pointer)(cache) = nil
	}
	for a := allocators.all; a != nil; a = a.next {
		a.markRuns()
	}
	collector.current = cycleRecord{began: began, forced: forced, heapBefore: heapEstimate()}
	marking.work.Store(0)
	marking.stackBytes.Store(0)
	clear(marking.time[:])
	listRoots()
	paceMarking()
	if pacer.checksMarks {
		systemstack(recordReachable)
	}
	startBarrier()
	collector.started.Add(1)
	collector.phase.Store(phaseMarking)
}

func tryToEndMarking() {
	if pause, ok := stopForCollection(); ok {
		markInPauseUntil(nanotime() + lastPauseMarking)
		pause.end()
		sweepIfSmall()
	}
}

// markInPauseUntil ends marking if it runs out of work in time. No other marker is active.
//
//go:noinline
func markInPauseUntil(deadline int64) {
	markSession(markInPause, func(w *marker, _ int64) { forEachM(w.visitLog) })
	markFor(markInPause, deadline-nanotime())
	if markingHasWork() {
		return
	}
	barrier.on = 0
	for a := allocators.all; a != nil; a = a.next {
		a.flush()
	}
	if pacer.checksMarks {
		systemstack(checkMarks)
	}
	collector.current.markingEnded()
	paceSweeping()
	startSweeping()
	collector.phase.Store(phaseSweeping)
}

//go:noinline
func sweepIfSmall() {
	if collector.phase.Load() != phaseSweeping || heap.pages > pagesSweptAtOnce {
		return
	}
	for sweepChunk() {
	}
	if sweepingDone() {
		finishCollection()
	}
}

func finishCollection() {
	live, scannable := sumSurvivors()
	history.scannable = scannable
	background.pagesToKeep = paceNextCollection(live)
	background.releaseDue.Store(heap.dirtyPages > background.pagesToKeep)
	if debug.gctrace.Load() > 0 {
		collector.current.print()
	}
	collector.finished.Add(1)
	collector.phase.Store(phaseIdle)
}
