package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A pollDesc is the poller's record of one file descriptor. It is never freed, as package
// internal/poll and the kernel hold it as a number, but a later descriptor reuses it.
type pollDesc struct {
	read, write pollDirection

	closing    atomic.Bool
	failed     atomic.Bool   // the last event was an error and nothing else
	generation atomic.Uint32 // tells this use of the record from earlier ones

	fd       uintptr
	nextAll  *pollDesc // constant
	nextFree *pollDesc // pollDescs.lock
}

// A pollDirection is reading or writing. At most one goroutine waits in it.
type pollDirection struct {
	state   atomic.Uintptr // pollQuiet, pollReady or the waiting *g
	expired atomic.Bool    // changes under lock

	// Servers mostly push deadlines back before they pass. The timer is therefore left alone unless
	// it would be late, and it sets itself again if it turns out to be early.
	lock     mutex
	deadline int64 // 0 for none
	alarm    int64 // when the timer fires, or 0
	timer    timer
}

const (
	pollQuiet = iota
	pollReady
)

// The results that package internal/poll expects.
const (
	pollNoError = iota
	pollErrClosing
	pollErrTimeout
	pollErrNotPollable
)

var pollDescs struct {
	lock      mutex
	all, free *pollDesc
	open      atomic.Int32
}

// networkUnattended reports whether there are descriptors and no thread waits for them.
func networkUnattended() bool {
	return pollDescs.open.Load() > 0 && poller.until.Load() == 0
}

//go:linkname poll_runtime_pollServerInit internal/poll.runtime_pollServerInit
func poll_runtime_pollServerInit() {
	initPoller()
}

//go:linkname poll_runtime_pollOpen internal/poll.runtime_pollOpen
func poll_runtime_pollOpen(fd uintptr) (handle uintptr, errno int) {
	pd := newPollDesc()
	pd.fd = fd
	pd.closing.Store(false)
	pd.failed.Store(false)
	if errno := pd.register(); errno != 0 {
		pd.free()
		return 0, errno
	}
	pollDescs.open.Add(1)
	return uintptr(unsafe.Pointer(pd)), 0
}

func newPollDesc() *pollDesc {
	lock(&pollDescs.lock)
	pd := pollDescs.free
	if pd != nil {
		pollDescs.free = pd.nextFree
	} else {
		pd = &pollDesc{nextAll: pollDescs.all}
		pollDescs.all = pd
		pd.read.timer = timer{fire: checkDeadline, argument: &pd.read}
		pd.write.timer = timer{fire: checkDeadline, argument: &pd.write}
	}
	unlock(&pollDescs.lock)
	return pd
}

func (pd *pollDesc) free() {
	pd.generation.Add(1)
	lock(&pollDescs.lock)
	pd.nextFree, pollDescs.free = pollDescs.free, pd
	unlock(&pollDescs.lock)
}

func pollDescOf(handle uintptr) *pollDesc {
	return (*pollDesc)(unsafe.Pointer(handle))
}

//go:linkname poll_runtime_pollClose internal/poll.runtime_pollClose
func poll_runtime_pollClose(handle uintptr) {
	pd := pollDescOf(handle)
	pd.unregister()
	pd.read.forgetDeadline()
	pd.write.forgetDeadline()
	pollDescs.open.Add(-1)
	pd.free()
}

//go:linkname poll_runtime_pollUnblock internal/poll.runtime_pollUnblock
func poll_runtime_pollUnblock(handle uintptr) {
	pd := pollDescOf(handle)
	pd.closing.Store(true)
	pd.read.interrupt()
	pd.write.interrupt()
}

func (pd *pollDesc) direction(mode int) *pollDirection {
	if mode == 'r' {
		return &pd.read
	}
	return &pd.write
}

func (pd *pollDesc) obstacle(d *pollDirection) int {
	switch {
	case pd.closing.Load():
		return pollErrClosing
	case d.expired.Load():
		return pollErrTimeout
	case d == &pd.read && pd.failed.Load():
		// A write reports a more exact error by itself.
		return pollErrNotPollable
	}
	return pollNoError
}

// poll_runtime_pollReset precedes an attempt to read or write, which makes earlier events stale.
//
//go:linkname poll_runtime_pollReset internal/poll.runtime_pollReset
func poll_runtime_pollReset(handle uintptr, mode int) int {
	pd := pollDescOf(handle)
	d := pd.direction(mode)
	if d.state.Load() == pollReady {
		d.state.Store(pollQuiet)
	}
	return pd.obstacle(d)
}

//go:linkname poll_runtime_pollWait internal/poll.runtime_pollWait
func poll_runtime_pollWait(handle uintptr, mode int) int {
	pd := pollDescOf(handle)
	d := pd.direction(mode)
	self := uintptr(unsafe.Pointer(getg()))
	for waited := false; ; waited = true {
		// An event that ended the wait counts even if the deadline has passed since.
		obstacle := pd.obstacle(d)
		if (waited || obstacle == pollNoError) && d.state.Load() == pollReady {
			d.state.Store(pollQuiet)
			return pollNoError
		}
		if obstacle != pollNoError {
			return obstacle
		}
		prepareToPark(waitReasonIO)
		if !d.state.CompareAndSwap(pollQuiet, self) {
			cancelPark()
			if d.state.Load() > pollReady {
				throw("runtime: double wait")
			}
		} else if pd.obstacle(d) != pollNoError && d.state.CompareAndSwap(self, pollQuiet) {
			cancelPark()
		} else {
			currentP().pollWaiters++
			park()
			currentP().pollWaiters--
		}
	}
}

// poll_runtime_pollWaitCanceled serves only systems with asynchronous I/O.
//
//go:linkname poll_runtime_pollWaitCanceled internal/poll.runtime_pollWaitCanceled
func poll_runtime_pollWaitCanceled(handle uintptr, mode int) {
	throw("runtime: no I/O to cancel")
}

// signal records an event, and adds the goroutine that waited for it to woken.
func (d *pollDirection) signal(woken *gQueue) {
	if d.state.Load() != pollReady {
		if state := d.state.Swap(pollReady); state > pollReady {
			woken.pushBack((*g)(unsafe.Pointer(state)))
		}
	}
}

// interrupt wakes the waiting goroutine, if any, to find an obstacle.
func (d *pollDirection) interrupt() {
	if state := d.state.Load(); state > pollReady && d.state.CompareAndSwap(state, pollQuiet) {
		ready((*g)(unsafe.Pointer(state)))
	}
}

// poll_runtime_pollSetDeadline takes a duration that is 0 for no deadline and negative for one that
// has passed.
//
//go:linkname poll_runtime_pollSetDeadline internal/poll.runtime_pollSetDeadline
func poll_runtime_pollSetDeadline(handle uintptr, duration int64, mode int) {
	pd := pollDescOf(handle)
	deadline := duration
	if duration > 0 {
		deadline = saturatingAdd(nanotime(), duration)
	}
	if mode != 'w' {
		pd.read.setDeadline(deadline)
	}
	if mode != 'r' {
		pd.write.setDeadline(deadline)
	}
}

func (d *pollDirection) setDeadline(deadline int64) {
	lock(&d.lock)
	d.applyDeadline(deadline)
	unlock(&d.lock)
}

func (d *pollDirection) applyDeadline(deadline int64) {
	d.deadline = max(deadline, 0)
	if expired := deadline < 0; expired != d.expired.Load() {
		d.expired.Store(expired)
	}
	if deadline < 0 {
		d.interrupt()
	} else if deadline > 0 && (d.alarm == 0 || deadline < d.alarm) {
		d.alarm = deadline
		d.timer.set(deadline, 0)
	}
}

// checkDeadline is the function of a direction's timer.
func checkDeadline(direction any, _ uintptr, _ int64) {
	d := direction.(*pollDirection)
	lock(&d.lock)
	d.alarm = 0
	if d.deadline > nanotime() {
		d.applyDeadline(d.deadline)
	} else if d.deadline != 0 {
		d.applyDeadline(-1)
	}
	unlock(&d.lock)
}

func (d *pollDirection) forgetDeadline() {
	lock(&d.lock)
	d.applyDeadline(0)
	d.alarm = 0
	d.timer.set(0, 0)
	unlock(&d.lock)
	d.state.Store(pollQuiet)
}
