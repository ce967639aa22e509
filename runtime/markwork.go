package runtime

import "internal/runtime/atomic"

// No thread is set aside for marking. A p marks in short sessions: when it is idle, when its goroutine
// allocates faster than marking advances, and when the monitor finds that marking gets too little
// time. A session takes work from a pool, and gives back all that it has left.

const (
	// These are in nanoseconds.
	idleSession   = 100e3
	assistSession = 40e3
	dutyPeriod    = 500e3 // for which the monitor enlists a p

	// backgroundShare is the part of all processors' time that marking gets at least.
	backgroundShare = 0.25

	itemsBetweenLooks = 256
	mostItemsTaken    = 512
)

// A markRole is why a p marks.
type markRole uint8

const (
	markAssisting markRole = iota
	markOnDuty
	markIdle
	markInPause
	markRoles
)

var marking struct {
	_      [64]byte
	lock   spinLock // guards pool
	pool   itemStack
	pooled atomic.Uintptr // pool.size
	busy   atomic.Int32   // sessions that may still produce work

	// What this collection has done so far.
	work       atomic.Int64
	stackBytes atomic.Uintptr
	time       [markRoles]atomic.Int64
	_          [64]byte
}

// markingState is a processor's part in marking.
type markingState struct {
	forSession marker
	forBarrier marker      // a barrier may interrupt a session
	onDuty     atomic.Bool // the monitor has asked it to mark
}

func markingHasWork() bool {
	return marking.pooled.Load() > 0 || rootsRemain()
}

// markingExhausted reports whether marking is done, unless the threads' logs hold more.
func markingExhausted() bool {
	return !markingHasWork() && marking.busy.Load() == 0
}

// markingNeedsProcessor reports whether a p could mark, or could see to the end of marking.
func markingNeedsProcessor() bool {
	return barrier.on != 0 && (markingHasWork() || marking.busy.Load() == 0 && background.parked.Load() != 0)
}

// markingWanted reports whether an idle p should be woken for marking. With more p's than CPUs,
// that would only take time from the others.
func markingWanted() bool {
	return markingNeedsProcessor() && gomaxprocs-sched.idleProcs.Load() < ncpu
}

func markingTime() (total int64) {
	for role := range markRoles {
		total += marking.time[role].Load()
	}
	return total
}

// markFor runs a session on the caller's p. It ends early if no work is to be had.
//
//go:noinline
func markFor(role markRole, duration int64) {
	markSession(role, func(w *marker, start int64) {
		for w.size > 0 || w.scanNextRoots() || w.takeFromPool() {
			w.drain(itemsBetweenLooks)
			if nanotime()-start >= duration || role != markInPause && sched.stopping.Load() {
				return
			}
		}
	})
}

func markSession(role markRole, work func(w *marker, start int64)) {
	systemstack(func() {
		w, start := &currentP().marking.forSession, nanotime()
		marking.busy.Add(1)
		work(w, start)
		w.publish()
		marking.work.Add(w.work)
		marking.stackBytes.Add(w.stackBytes)
		w.work, w.stackBytes = 0, 0
		marking.time[role].Add(nanotime() - start)
		marking.busy.Add(-1)
		// This p may be back for a single item before another is awake.
		if role != markInPause && (role != markIdle || marking.pooled.Load() > 1) && markingWanted() {
			announceWork()
		}
	})
}

// publish moves all of the marker's items to the pool.
func (w *marker) publish() {
	if w.size > 0 {
		marking.lock.acquire()
		marking.pool.takeFrom(&w.itemStack, w.size)
		marking.pooled.Store(marking.pool.size)
		marking.lock.release()
	}
}

// takeFromPool leaves half for others, and reports whether there was any.
func (w *marker) takeFromPool() bool {
	if marking.pooled.Load() > 0 {
		marking.lock.acquire()
		w.takeFrom(&marking.pool, min((marking.pool.size+1)/2, mostItemsTaken))
		marking.pooled.Store(marking.pool.size)
		marking.lock.release()
	}
	return w.size > 0
}

// markInsteadOfIdling reports whether the thread, which has found no goroutine, did something for
// the collection.
func (mp *m) markInsteadOfIdling() bool {
	if !markingNeedsProcessor() || gomaxprocs-sched.idleProcs.Load() > ncpu {
		return false
	}
	mp.stopSpinning()
	if markingHasWork() {
		markFor(markIdle, idleSession)
	} else {
		wakeBackground()
	}
	return true
}

// markIfOnDuty answers enlistMarkers.
func (pp *p) markIfOnDuty() {
	if !pp.marking.onDuty.Load() {
		return
	}
	pp.marking.onDuty.Store(false)
	for end := nanotime() + dutyPeriod; barrier.on != 0 && !sched.stopping.Load() && nanotime() < end; {
		if !markingHasWork() {
			if markingExhausted() {
				wakeBackground()
			}
			return
		}
		markFor(markOnDuty, idleSession)
	}
}

// enlistMarkers interrupts some p's if marking has had less than its share of time. It returns how
// soon the monitor should call it again.
func enlistMarkers(now int64) int64 {
	if barrier.on == 0 {
		return longestTick
	}
	procs := atomic.Loadint32(&gomaxprocs)
	share := float64(min(procs, ncpu)) * backgroundShare
	owed := int64(share*float64(now-collector.current.began)) - markingTime()
	if owed > dutyPeriod/2 && markingNeedsProcessor() {
		first := int32(cheaprandn(uint32(procs)))
		for i, wanted := int32(0), int32(share)+1; i < procs && wanted > 0; i++ {
			if pp := allp[(first+i)%procs]; pp.state == pHeld {
				pp.marking.onDuty.Store(true)
				pp.requestPreemption(preemptBriefly)
				wanted--
			}
		}
		announceWork()
	}
	return dutyPeriod
}
