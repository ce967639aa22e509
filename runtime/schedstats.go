package runtime

import "internal/runtime/atomic"

// The scheduler's figures for package runtime/metrics and for tracebacks.

// latencyPeriod is the mean number of times that a goroutine becomes runnable for each sample.
const latencyPeriod = 64

// schedulingStats belongs to the holder of a p. Others read it without synchronisation.
type schedulingStats struct {
	latencies timeHistogram
	lockWait  int64 // nanoseconds that goroutines waited for the locks of package sync
}

// noteRunnable starts the clock for some of the goroutine's waits in a run queue.
//
//lathe:inline
func (gp *g) noteRunnable() {
	if gp.untilSample--; gp.untilSample == 0 {
		gp.startLatencySample()
	}
}

//go:noinline
func (gp *g) startLatencySample() {
	gp.runnableSince = nanotime()
}

// noteRunning stops the clock, if noteRunnable started it.
//
//lathe:inline
func (mp *m) noteRunning(gp *g) {
	if gp.untilSample == 0 {
		mp.finishLatencySample(gp)
	}
}

//go:noinline
func (mp *m) finishLatencySample(gp *g) {
	now := nanotime()
	mp.p.stats.latencies.add(now - gp.runnableSince)
	// A fixed period could keep missing one step of a goroutine's routine.
	gp.untilSample = 1 + uint8(uint64(now)*0x9e3779b97f4a7c15>>32%(2*latencyPeriod-1))
}

// coarseClock is nanotime in seconds, and up to a second or two behind while any p is busy.
var coarseClock struct {
	_       [64]byte
	seconds atomic.Int32
	_       [64]byte
}

func advanceCoarseClock(now int64) {
	if seconds := int32(now / 1e9); seconds > coarseClock.seconds.Load() {
		coarseClock.seconds.Store(seconds)
	}
}

// minutesWaited is 0 for a goroutine that is not parked.
func (gp *g) minutesWaited() int64 {
	if gp.status != gWaiting || !gp.started {
		return 0
	}
	return (nanotime()/1e9 - int64(gp.parkedAt)) / 60
}

// processorTime adds up the nanoseconds of the p's. sched.lock guards it.
var processorTime struct {
	until       int64
	total, idle uint64
}

// chargeProcessors must precede each change of gomaxprocs or sched.idleProcs. sched.lock is held.
func chargeProcessors() {
	now, t := nanotime(), &processorTime
	if t.until != 0 {
		t.total += uint64(now-t.until) * uint64(gomaxprocs)
		t.idle += uint64(now-t.until) * uint64(sched.idleProcs.Load())
	}
	t.until = now
	advanceCoarseClock(now)
}

// readProcessorTime returns the nanoseconds that all p's have had, and those that they were idle.
func readProcessorTime() (total, idle uint64) {
	lock(&sched.lock)
	chargeProcessors()
	total, idle = processorTime.total, processorTime.idle
	unlock(&sched.lock)
	return total, idle
}

// releaseTime adds up the nanoseconds that giving pages back to the system has taken.
var releaseTime struct{ asked, background atomic.Uint64 }

// otherPauses holds the stops of the world that are not the collector's, and changes only in them.
var otherPauses struct {
	began             int64
	stopping, stopped timeHistogram
}

// pauseProgram is stopTheWorld for anything but the collector.
func pauseProgram() {
	began := nanotime()
	stopTheWorld()
	otherPauses.began = began
	otherPauses.stopping.add(nanotime() - began)
}

// resumeProgram undoes pauseProgram.
func resumeProgram() {
	otherPauses.stopped.add(nanotime() - otherPauses.began)
	startTheWorld()
}

// totalSchedulingStats adds up the figures of all p's.
func totalSchedulingStats() *schedulingStats {
	total := new(schedulingStats)
	forEachP(func(pp *p) {
		total.lockWait += pp.stats.lockWait
		for i, count := range &pp.stats.latencies {
			total.latencies[i] += count
		}
	})
	return total
}
