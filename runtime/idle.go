package runtime

import (
	"internal/runtime/atomic"
	_ "unsafe" // for go:linkname
)

// No goroutine stays queued while a p is idle, because of two rules. Whoever queues one announces
// it afterwards, which wakes a thread unless one is spinning. A thread that stops spinning looks
// at every queue afterwards.

// announceWork sees to it that a thread will look for work soon, if a p is idle.
//
//lathe:inline
func announceWork() {
	if sched.idleProcs.Load() != 0 && sched.spinning.Load() == 0 {
		wakep()
	}
}

// announceHandOff is announceWork for work that can wait for the watcher.
//
//lathe:inline
func announceHandOff() {
	if !sched.watched.Load() {
		announceWork()
	}
}

// wakep starts a spinning thread on an idle p, unless a thread is spinning already.
//
//go:linkname wakep
//go:noinline
func wakep() {
	if !sched.spinning.CompareAndSwap(0, 1) {
		return
	}
	lock(&sched.lock)
	pp := takeIdleProcessor()
	if pp == nil {
		sched.spinning.Add(-1)
		unlock(&sched.lock)
		return
	}
	mp := takeIdleThread()
	unlock(&sched.lock)
	mp.spinning = true
	mp.wakeWith(pp)
}

func (pp *p) switchCount() uint32 {
	return atomic.Load(&pp.switches)
}

// takeIdleProcessor may return nil. sched.lock is held.
func takeIdleProcessor() *p {
	pp := sched.idleP
	if pp != nil {
		sched.idleP = pp.nextIdle
		chargeProcessors()
		sched.idleProcs.Add(-1)
		pp.state = pHeld
		wakeMonitorIfAsleep()
	}
	return pp
}

// shelve records that nobody holds pp. sched.lock is held.
func (pp *p) shelve() {
	if sched.stopping.Load() {
		pp.markStopped()
		return
	}
	pp.state = pIdle
	pp.nextIdle, sched.idleP = sched.idleP, pp
	chargeProcessors()
	if sched.idleProcs.Add(1) == gomaxprocs {
		checkDeadlock()
	}
}

// handOff finds a use for a p whose thread cannot go on. It unlocks sched.lock.
func (pp *p) handOff() {
	if !sched.stopping.Load() && !pp.queue.empty() {
		mp := takeIdleThread()
		unlock(&sched.lock)
		mp.wakeWith(pp)
		return
	}
	pp.shelve()
	unlock(&sched.lock)
	if anyQueued() || timersUnattended() || networkUnattended() {
		announceWork()
	}
}

// acquire makes the thread the holder of a p that it was given.
func (mp *m) acquire(pp *p) {
	mp.p, pp.m = pp, mp
	pp.allocator.attach()
}

func (mp *m) release() *p {
	pp := mp.p
	mp.p, pp.m = nil, nil
	return pp
}

// acquireIdle takes an idle p to look for work, and reports whether there was one.
func (mp *m) acquireIdle() bool {
	lock(&sched.lock)
	pp := takeIdleProcessor()
	unlock(&sched.lock)
	if pp != nil {
		mp.acquire(pp)
		mp.spinning = true
		sched.spinning.Add(1)
	}
	return pp != nil
}

// idle gives up the p until there may be work. The thread holds a p again on return.
func (mp *m) idle(watch bool) {
	lock(&sched.lock)
	if sched.stopping.Load() || sched.shared.length > 0 {
		unlock(&sched.lock)
		return
	}
	mp.release().shelve()
	// Once it is the watcher, other threads may write the thread's spinning flag.
	wasSpinning := mp.spinning
	mp.spinning = false
	if watch = watch && sched.watcher == nil; watch {
		setWatcher(mp)
	}
	unlock(&sched.lock)
	if wasSpinning {
		sched.spinning.Add(-1)
	}

	if watch {
		mp.watch()
		return
	}
	missed := sched.spinning.Load() == 0 && !sched.watched.Load() && anyQueued()
	if !(missed && mp.acquireIdle()) && !mp.waitInPoller() {
		mp.sleep()
	}
}

func setWatcher(mp *m) {
	sched.watcher = mp
	sched.watched.Store(mp != nil)
}

// watch sleeps for watchInterval and returns with a p.
func (mp *m) watch() {
	if !notetsleep(&mp.wake, watchInterval) {
		lock(&sched.lock)
		unclaimed := sched.watcher == mp
		if unclaimed {
			setWatcher(nil)
		}
		unlock(&sched.lock)
		if unclaimed {
			if !mp.acquireIdle() {
				mp.sleep()
			}
			return
		}
	}
	// Whoever claimed the thread did not look at the hand-offs that relied on it.
	mp.awaitProcessor()
	if !mp.spinning {
		mp.spinning = true
		sched.spinning.Add(1)
	}
}

// waitInPoller waits for timers and the network if no other thread does. It reports whether the
// thread came back with a p.
func (mp *m) waitInPoller() bool {
	if !timersUnattended() && !networkUnattended() || !poller.until.CompareAndSwap(0, never) {
		return false
	}
	// Whoever adds a timer from now on interrupts the wait.
	deadline := earliestTimer()
	poller.until.Store(deadline)
	timeout := int64(-1)
	if deadline != never {
		timeout = max(deadline-nanotime(), 1)
	}
	woken := pollNetwork(timeout)
	poller.until.Store(0)
	if !mp.acquireIdle() {
		readyAll(&woken)
		return false
	}
	readyAllBehind(mp.p, &woken)
	return true
}

// sleep lists the thread as idle, and returns when it has been given a p.
func (mp *m) sleep() {
	lock(&sched.lock)
	mp.listAsIdle()
	unlock(&sched.lock)
	mp.awaitProcessor()
}

// listAsIdle needs sched.lock.
func (mp *m) listAsIdle() {
	mp.nextIdle, sched.idleM = sched.idleM, mp
}

// awaitProcessor returns when the thread has been given a p.
func (mp *m) awaitProcessor() {
	if !sched.stopping.Load() || !notespin(&mp.wake, stoppedSpinLimit) {
		notesleep(&mp.wake)
	}
	noteclear(&mp.wake)
	pp := mp.nextP
	mp.nextP = nil
	mp.acquire(pp)
}

// checkDeadlock ends the program if nothing can ever wake a goroutine. Every p is idle, and
// sched.lock is held.
func checkDeadlock() {
	if sched.detached > 0 || sched.shared.length > 0 || earliestTimer() != never || barrier.on != 0 {
		return
	}
	waiters := int32(0)
	for _, pp := range allp[:createdProcs] {
		waiters += pp.pollWaiters
	}
	if waiters > 0 || crash.depth.Load() != 0 {
		return
	}
	unlock(&sched.lock)
	if userGoroutines() == 0 {
		fatal("no goroutines (main called runtime.Goexit) - deadlock!")
	}
	fatal("all goroutines are asleep - deadlock!")
}
