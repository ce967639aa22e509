package runtime

import "internal/runtime/atomic"

// A mutex blocks the thread, not the goroutine, so it is for short critical sections. Its holder
// is not preempted and must not park. The zero value is unlocked.
type mutex struct {
	state atomic.Uint32
}

const (
	mutexFree = iota
	mutexHeld
	mutexHeldWithSleepers
)

//go:nosplit
func lock(l *mutex) {
	currentM().locks++
	if !l.state.CompareAndSwap(mutexFree, mutexHeld) {
		lockContended(l)
	}
}

//go:noinline
//go:nosplit
func lockContended(l *mutex) {
	if ncpu > 1 {
		// Backing off lets the holder keep the cache line through several critical sections.
		for pauses := uint32(2); pauses <= 128; pauses *= 2 {
			procyield(pauses)
			if l.state.Load() == mutexFree && l.state.CompareAndSwap(mutexFree, mutexHeld) {
				return
			}
		}
	}
	for l.state.Swap(mutexHeldWithSleepers) != mutexFree {
		futexSleep(&l.state, mutexHeldWithSleepers, -1)
	}
}

//go:nosplit
func unlock(l *mutex) {
	if l.state.Swap(mutexFree) == mutexHeldWithSleepers {
		futexWake(&l.state, 1)
	}
	currentM().locks--
}

// A note is a one-time event that a single thread waits for. The zero value has not happened.
type note struct {
	state atomic.Uint32
}

const (
	notePending = iota
	noteHappened
	noteHasSleeper
)

// noteclear makes the note ready for another use.
func noteclear(n *note) {
	n.state.Store(notePending)
}

// notewakeup may be called from a signal handler, and more than once.
//
//go:nosplit
func notewakeup(n *note) {
	if n.state.Swap(noteHappened) == noteHasSleeper {
		futexWake(&n.state, 1)
	}
}

// notesleep blocks the thread until notewakeup.
func notesleep(n *note) {
	notetsleep(n, -1)
}

// notetsleep blocks the thread for at most ns nanoseconds, or without limit if ns is negative. It
// reports whether the event happened.
func notetsleep(n *note, ns int64) bool {
	var deadline int64
	if ns >= 0 {
		deadline = nanotime() + ns
	}
	for {
		n.state.CompareAndSwap(notePending, noteHasSleeper)
		if n.state.Load() == noteHappened {
			return true
		}
		futexSleep(&n.state, noteHasSleeper, ns)
		if ns >= 0 {
			if ns = deadline - nanotime(); ns <= 0 {
				return n.state.Load() == noteHappened
			}
		}
	}
}

// notetsleepg is notetsleep for a goroutine: others get its p in the meantime.
func notetsleepg(n *note, ns int64) bool {
	entersyscallblock()
	happened := notetsleep(n, ns)
	exitsyscall()
	return happened
}

// notespin waits for up to ns nanoseconds without sleeping, which spares both sides a system call
// when the event is near. It reports whether the event happened.
func notespin(n *note, ns int64) bool {
	if ncpu > 1 {
		for deadline := nanotime() + ns; n.state.Load() != noteHappened && nanotime() < deadline; {
			procyield(8)
		}
	}
	return n.state.Load() == noteHappened
}

// A spinLock guards a few instructions among threads that are all running.
type spinLock struct {
	held atomic.Uint32
}

func (l *spinLock) acquire() {
	for round := 0; l.held.Load() != 0 || !l.held.CompareAndSwap(0, 1); round++ {
		backOff(round)
	}
}

func (l *spinLock) release() {
	l.held.Store(0)
}

func backOff(round int) {
	if round < 200 {
		procyield(10)
	} else {
		osyield()
	}
}
