package runtime

const (
	// stopRetryInterval is the time in nanoseconds between requests to the p's that have not stopped.
	stopRetryInterval = 30_000

	// stoppedSpinLimit is how long a thread that stopped expects to be needed again at once.
	stoppedSpinLimit = 100_000
)

// worldSemaphore admits one goroutine at a time between stopTheWorld and startTheWorld.
var worldSemaphore uint32 = 1

// allStopped happens when sched.unstopped reaches zero.
var allStopped note

// stopTheWorld returns when no other goroutine runs and each has a stoppedContext. Goroutines in
// system calls go on until they return. The caller must not block before startTheWorld.
func stopTheWorld() {
	semacquire(&worldSemaphore)
	stopWithin(never)
}

// stopWithin is stopTheWorld for a caller that holds worldSemaphore. It gives up at a deadline, and
// returns a p that has not stopped; startTheWorld must follow all the same.
func stopWithin(deadline int64) (running *p) {
	own := acquirem().p

	lock(&sched.lock)
	noteclear(&allStopped)
	sched.unstopped = gomaxprocs
	sched.stopping.Store(true)
	own.markStopped()
	for pp := takeIdleProcessor(); pp != nil; pp = takeIdleProcessor() {
		pp.markStopped()
	}
	unlock(&sched.lock)

	for round := 0; ; round++ {
		if running = requestStops(); running == nil || deadline != never && nanotime() > deadline {
			return running
		}
		// A thread that does not answer may need this CPU.
		if round > 0 || !notespin(&allStopped, stopRetryInterval) {
			notetsleep(&allStopped, stopRetryInterval)
		}
	}
}

// requestStops asks every p that still runs to stop, and returns one that has not, or nil.
func requestStops() (running *p) {
	for _, pp := range allp[:gomaxprocs] {
		if pp.inSyscall.Load() != nil {
			pp.retake()
		} else if pp.state == pHeld {
			pp.requestPreemption(preemptBriefly)
		}
	}
	lock(&sched.lock)
	for i := 0; sched.unstopped > 0 && running == nil; i++ {
		if allp[i].state != pStopped {
			running = allp[i]
		}
	}
	unlock(&sched.lock)
	return running
}

// markStopped needs sched.lock.
func (pp *p) markStopped() {
	pp.state = pStopped
	if sched.unstopped--; sched.unstopped == 0 {
		notewakeup(&allStopped)
	}
}

// stopForWorld gives up the p if that is still wanted, and returns when the thread has one again.
func (mp *m) stopForWorld() {
	lock(&sched.lock)
	if !sched.stopping.Load() {
		unlock(&sched.lock)
		return
	}
	if mp.spinning {
		mp.spinning = false
		sched.spinning.Add(-1)
	}
	mp.release().markStopped()
	mp.listAsIdle()
	unlock(&sched.lock)
	mp.awaitProcessor()
}

// startTheWorld undoes stopTheWorld.
func startTheWorld() {
	mp := currentM()
	var waking *m
	lock(&sched.lock)
	sched.stopping.Store(false)
	for i := gomaxprocs - 1; i >= 0; i-- {
		switch pp := allp[i]; {
		case pp == mp.p:
			pp.state = pHeld
		case pp.state != pStopped:
		case pp.queue.empty():
			pp.shelve()
		default:
			pp.state = pHeld
			holder := takeIdleThread()
			holder.nextP = pp
			holder.nextIdle, waking = waking, holder
		}
	}
	unlock(&sched.lock)
	wakeAll(waking)
	releasem(mp)
	semrelease(&worldSemaphore)
	if anyQueued() || timersUnattended() || networkUnattended() {
		announceWork()
	}
}

// wakeAll wakes a list of threads from takeIdleThread.
func wakeAll(first *m) {
	for mp := first; mp != nil; mp = first {
		first = mp.nextIdle
		mp.wakeUp()
	}
}

// freezeTheWorld stops as many goroutines as it can before a crash report. It takes no lock, and
// nothing undoes it.
func freezeTheWorld() {
	sched.unstopped = 1 << 30
	for range 5 {
		sched.stopping.Store(true)
		running := false
		for _, pp := range allp[:gomaxprocs] {
			if holder := pp.m; holder != nil && holder != currentM() && pp.inSyscall.Load() == nil {
				pp.requestPreemption(preemptBriefly)
				running = true
			}
		}
		if !running {
			return
		}
		usleep(500)
	}
}
