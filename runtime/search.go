package runtime

// How a thread whose p has nothing to run finds work.
//
// Moving a goroutine to another CPU costs more than a short wait, so a thief first lets the owner
// have stealPatience to run what it has queued. A thief that keeps seeing the owner win has met
// goroutines that hand off to each other. It then becomes the watcher, which sleeps but looks
// again after watchInterval, so that the hand-offs need not wake anybody.
const (
	stealPatience = 3_000  // nanoseconds
	spinLimit     = 20_000 // about what it costs to sleep and be woken
	watchInterval = 50_000

	longBacklog   = 32 // is stolen from at once
	lossesToWatch = 3
)

// findRunnable blocks until the thread has a p and a goroutine to run on it.
func (mp *m) findRunnable() *g {
	for {
		mp.answerPreemption()
		if sched.stopping.Load() {
			mp.stopForWorld()
			continue
		}
		pp := mp.p
		pp.markIfOnDuty()
		pp.doChores()
		handOffs := false
		if pp.queue.empty() && !pp.takeUnowned() && mp.startSpinning() {
			handOffs = pp.spin()
		}
		if gp := pp.takeLocal(); gp != nil {
			mp.stopSpinning()
			return gp
		}
		if !mp.markInsteadOfIdling() {
			mp.idle(handOffs)
		}
	}
}

// takeUnowned fills the empty queue from the shared one or the network, and reports success.
func (pp *p) takeUnowned() bool {
	pp.takeShared(ringSize / 2)
	if pp.queue.empty() && networkUnattended() {
		woken := pollNetwork(0)
		readyAllBehind(pp, &woken)
	}
	return !pp.queue.empty()
}

// readyAllBehind readies what the poller returned, for a p that is about to run the first.
func readyAllBehind(pp *p, woken *gQueue) {
	count := woken.length
	if count == 0 {
		return
	}
	for gp := woken.head; gp != nil; gp = gp.next {
		gp.markRunnable()
		gp.noteRunnable()
	}
	pp.queue.pushAll(woken)
	if count > 1 {
		announceWork()
	}
}

// startSpinning counts the thread among those that look for work, unless there are enough.
func (mp *m) startSpinning() bool {
	if !mp.spinning {
		spinning := sched.spinning.Load()
		if spinning > 0 && 2*spinning >= min(gomaxprocs-sched.idleProcs.Load(), ncpu) {
			return false
		}
		mp.spinning = true
		sched.spinning.Add(1)
	}
	return true
}

// stopSpinning is for a thread that found work. Others relied on it to find theirs too, so the
// last spinner passes on what is left.
func (mp *m) stopSpinning() {
	if !mp.spinning {
		return
	}
	mp.spinning = false
	if sched.spinning.Add(-1) == 0 && sched.idleProcs.Load() > 0 && (anyQueued() || timersUnattended()) {
		announceHandOff()
	}
}

// spin tries for a while to fill pp's queue from other p's. It reports whether it gave up because
// their owners kept running their goroutines in time.
func (pp *p) spin() (handOffs bool) {
	losses := 0
	for start := nanotime(); ; {
		now := nanotime()
		procs := uint32(gomaxprocs)
		for i, first := uint32(0), cheaprandn(procs); i < procs; i++ {
			victim := allp[(first+i)%procs]
			if victim.timers.dueAt(now) {
				victim.timers.run(now)
			}
			if !pp.queue.empty() || sched.stopping.Load() {
				return false
			}
			if victim != pp && !victim.queue.empty() {
				if pp.stealFrom(victim) {
					return false
				}
				losses++
			}
		}
		if losses >= lossesToWatch {
			return true
		}
		alone := sched.idleProcs.Load() == gomaxprocs-1
		if alone || ncpu == 1 || barrier.on != 0 && markingHasWork() || now-start > spinLimit || pp.takeUnowned() {
			return false
		}
		procyield(8)
	}
}

// stealFrom moves goroutines that the victim leaves waiting to pp's empty queue.
func (pp *p) stealFrom(victim *p) bool {
	queue := &victim.queue
	tail, switches := queue.tail.Load(), victim.switchCount()
	if queue.backlog() < longBacklog && victim.inSyscall.Load() == nil {
		for deadline := nanotime() + stealPatience; nanotime() < deadline; {
			procyield(4)
		}
	}
	if int32(tail-queue.head.Load()) > 0 {
		return pp.queue.stealHalf(queue)
	}
	if victim.switchCount() == switches {
		if gp := queue.takeNext(); gp != nil {
			pp.queue.pushBack(gp)
			return true
		}
	}
	return false
}
