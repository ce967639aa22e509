package runtime

// A thread cannot stop during a page fault, or while the kernel runs another in its place, and both
// can take milliseconds. Rather than keep the others waiting, a collection starts the world again, and
// tries anew when that thread has answered.

const (
	// These are in nanoseconds.
	stopPatience   = 250e3
	answerPatience = 10e6

	// mostRetreats is how often in a row a collection gives up, before it waits as long as it takes.
	mostRetreats = 4
)

// laggard is the thread for which a collection last gave up. It changes with collector.turn held.
var laggard struct {
	thread   *m
	since    int64
	retreats int
}

// A collectionPause is a time for which a collection stops the world.
type collectionPause struct {
	began, stopped int64
}

func laggardIsBusy() bool {
	mp := laggard.thread
	return mp != nil && mp.block.preempt.Load() != 0 && nanotime()-laggard.since < answerPatience
}

// stopForCollection reports whether the world has stopped. If so, the caller must end the pause.
func stopForCollection() (p collectionPause, ok bool) {
	semacquire(&worldSemaphore)
	p.began = nanotime()
	deadline := int64(never)
	if laggard.retreats < mostRetreats {
		deadline = p.began + stopPatience
	}
	running := stopWithin(deadline)
	p.stopped = nanotime()
	if running == nil {
		laggard.thread, laggard.retreats = nil, 0
		return p, true
	}
	laggard.thread, laggard.since = running.m, p.stopped
	laggard.retreats++
	p.end()
	return p, false
}

// end records the pause, and starts the world.
func (p collectionPause) end() {
	length := nanotime() - p.began
	history.pauseTotal += uint64(length)
	history.stoppedCPU += uint64(length) * uint64(gomaxprocs)
	history.stopping.add(p.stopped - p.began)
	history.stopped.add(length)
	history.pausedLately += length
	if collector.phase.Load() != phaseIdle {
		collector.current.addPauses()
	}
	startTheWorld()
}
