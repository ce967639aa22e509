package runtime

import "internal/runtime/atomic"

// The monitor is a thread without a p. It steps in where a goroutine keeps its p for too long.

// All in nanoseconds.
const (
	timeSlice = 10e6

	shortestTick = 20e3
	longestTick  = 4e6
	idleTick     = 30e9

	timerGrace      = 250e3 // how late a timer may be before its p is interrupted
	syscallGrace    = 500e3 // how long a system call may hold up queued goroutines once it is seen
	networkGrace    = 2e6   // how long the network may go without a poll
	housekeepPeriod = 1e9
)

// busyTicks is how many ticks stay short after the monitor had to act.
const busyTicks = 4

var monitor struct {
	thread *m
	wake   note

	unblocked signalSet // on its thread alone; its own

	asleep bool // waits for a p to become busy; sched.lock
	unborn *m   // threads for it to create; sched.lock

	// housekeeper does for the monitor what needs a goroutine. Whoever clears housekeeperParked
	// readies it.
	housekeeper       *g
	housekeeperParked atomic.Bool
}

// An observation is what the monitor saw of a p, and since when.
type observation struct {
	slices, syscalls           uint32
	slicesSince, syscallsSince int64
}

func startMonitor() {
	createBackground()
	gp := newSystemGoroutine(housekeep)
	gp.status, gp.waitReason = gWaiting, waitReasonGCIdle
	monitor.housekeeper = gp
	monitor.housekeeperParked.Store(true)

	lock(&sched.lock)
	monitor.thread = newThread()
	unlock(&sched.lock)
	monitor.thread.createThread()
}

func runMonitor() {
	tick, quietTicks := int64(shortestTick), 0
	housekept := nanotime()
	for {
		monitorSleep(tick)
		serveMonitorRequests()
		if sched.stopping.Load() {
			tick = min(2*tick, longestTick)
			continue
		}
		now := nanotime()
		advanceCoarseClock(now)
		urgency := enlistMarkers(now)
		for _, pp := range allp[:atomic.Loadint32(&gomaxprocs)] {
			urgency = min(urgency, pp.inspect(now))
		}
		if urgency <= tick {
			tick, quietTicks = urgency, 0
		} else if quietTicks++; quietTicks > busyTicks {
			tick = min(2*tick, urgency)
		}
		if networkUnattended() && now-poller.lastPoll.Load() > networkGrace {
			woken := pollNetwork(0)
			readyAll(&woken)
		}
		if now-housekept > housekeepPeriod {
			housekept = now
			if (periodicCollectionDue(now) || defaultProcsChanged()) && monitor.housekeeperParked.Load() {
				monitor.housekeeperParked.Store(false)
				ready(monitor.housekeeper)
			}
		}
	}
}

// monitorSleep sleeps for a tick, or while every p is idle.
func monitorSleep(tick int64) {
	if sched.idleProcs.Load() == atomic.Loadint32(&gomaxprocs) {
		lock(&sched.lock)
		if monitor.asleep = sched.idleProcs.Load() == gomaxprocs; monitor.asleep {
			tick = idleTick
		}
		unlock(&sched.lock)
	}
	if notetsleep(&monitor.wake, tick) {
		noteclear(&monitor.wake)
	}
}

// wakeMonitorIfAsleep needs sched.lock.
func wakeMonitorIfAsleep() {
	if monitor.asleep {
		monitor.asleep = false
		notewakeup(&monitor.wake)
	}
}

func createThreadFromMonitor(mp *m) {
	lock(&sched.lock)
	mp.nextIdle, monitor.unborn = monitor.unborn, mp
	unlock(&sched.lock)
	notewakeup(&monitor.wake)
}

func serveMonitorRequests() {
	unblockWantedSignals()
	lock(&sched.lock)
	unborn := monitor.unborn
	monitor.unborn = nil
	unlock(&sched.lock)
	for mp := unborn; mp != nil; mp = unborn {
		unborn = mp.nextIdle
		mp.createThread()
	}
}

// inspect takes pp from a long system call or interrupts its goroutine, if others are waiting. It
// returns how soon the monitor should look again.
func (pp *p) inspect(now int64) int64 {
	seen := &pp.observed
	if slices := atomic.Load(&pp.slices); slices != seen.slices || pp.state != pHeld {
		seen.slices, seen.slicesSince = slices, now
	}
	if syscalls := atomic.Load(&pp.syscalls); syscalls != seen.syscalls {
		seen.syscalls, seen.syscallsSince = syscalls, now
	}
	if pp.state != pHeld {
		return longestTick
	}
	awaited := !pp.queue.empty() || sched.sharedLength.Load() > 0
	alone := sched.idleProcs.Load() == 0 // no other thread will see to timers and the network

	if pp.inSyscall.Load() != nil && seen.syscallsSince != now {
		if awaited || alone || now-seen.syscallsSince > timeSlice {
			pp.retake()
			return shortestTick
		}
	}
	if awaited && now-seen.slicesSince > timeSlice {
		pp.requestPreemption(preemptSliceOver)
		return timerGrace
	}
	if pp.timers.dueAt(now - timerGrace) {
		pp.requestPreemption(preemptBriefly)
		return timerGrace
	}
	if when := pp.timers.earliest(); alone && when-now < longestTick {
		return max(when-now, 0) + timerGrace
	}
	if awaited && pp.inSyscall.Load() != nil {
		return syscallGrace
	}
	return longestTick
}

func housekeep() {
	for {
		if periodicCollectionDue(nanotime()) {
			periodicCollection()
		}
		updateDefaultProcs()
		prepareToPark(waitReasonGCIdle)
		monitor.housekeeperParked.Store(true)
		park()
	}
}
