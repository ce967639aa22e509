package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	_ "unsafe" // for go:linkname
)

// Handlers pass signals to the one goroutine that package os/signal runs. That package serialises
// its calls to enable, disable and ignore.

var signalQueue struct {
	arrival note
	busy    atomic.Int32 // handlers that are queueing, and the receiver unless it waits
	started bool         // the receiver's
}

// queueSignal reports whether the program wants the signal. It may run in a signal handler.
func queueSignal(sig uint32) bool {
	signalQueue.busy.Add(1)
	wanted := signals.wanted.has(sig)
	if wanted {
		signals.pending.set(sig, true)
		notewakeup(&signalQueue.arrival)
	}
	signalQueue.busy.Add(-1)
	return wanted
}

//go:linkname signal_recv os/signal.signal_recv
func signal_recv() uint32 {
	if !signalQueue.started {
		signalQueue.started = true
		signalQueue.busy.Add(1)
	}
	for signals.pending.load() == 0 {
		signalQueue.busy.Add(-1)
		notetsleepg(&signalQueue.arrival, -1)
		signalQueue.busy.Add(1)
		noteclear(&signalQueue.arrival)
	}
	sig := uint32(sys.TrailingZeros64(uint64(signals.pending.load()))) + 1
	signals.pending.set(sig, false)
	return sig
}

// signalWaitUntilIdle returns when every signal that came before the call has been delivered. A
// signal goes from a busy handler to the pending set to the busy receiver, so it looks in that order.
//
//go:linkname signalWaitUntilIdle os/signal.signalWaitUntilIdle
func signalWaitUntilIdle() {
	for signalQueue.busy.Load() != 0 || signals.pending.load() != 0 || signalQueue.busy.Load() != 0 {
		Gosched()
	}
}

//go:linkname signal_enable os/signal.signal_enable
func signal_enable(sig uint32) {
	signals.wanted.set(sig, true)
	signals.ignored.set(sig, false)
	if factsOf(sig).catchable {
		handleSignal(sig)
		wakeMonitorToUnblock(sig)
	}
}

//go:linkname signal_disable os/signal.signal_disable
func signal_disable(sig uint32) {
	signals.wanted.set(sig, false)
	if factsOf(sig).catchable {
		switch {
		case handledByDefault(sig):
		case !iscgo:
			stopHandlingSignal(sig, signals.inherited[sig])
		case signals.handled.has(sig):
			stopHandlingSignal(sig, cHandlers[sig])
		}
		wakeMonitorToUnblock(sig)
	}
}

//go:linkname signal_ignore os/signal.signal_ignore
func signal_ignore(sig uint32) {
	signals.wanted.set(sig, false)
	signals.ignored.set(sig, true)
	if factsOf(sig).catchable && sig != sigPreempt {
		stopHandlingSignal(sig, sigIgnore)
	}
}

//go:linkname signal_ignored os/signal.signal_ignored
func signal_ignored(sig uint32) bool {
	return signals.ignored.has(sig)
}

// A signal that was blocked when the process started stays blocked, except on the monitor's thread
// while the program wants it.

func wakeMonitorToUnblock(sig uint32) {
	if signals.threadMask&signalBit(sig) != 0 {
		notewakeup(&monitor.wake)
	}
}

// unblockWantedSignals runs on the monitor.
func unblockWantedSignals() {
	if unblocked := signals.threadMask & signals.wanted.load(); unblocked != monitor.unblocked {
		monitor.unblocked = unblocked
		setSignalMask(signals.threadMask &^ unblocked)
	}
}
