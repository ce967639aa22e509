package runtime

import "unsafe"

// How Go shares signals with C, as the documentation of os/signal describes it.

// signalsForGoCode must not be blocked on a thread that runs Go code.
const signalsForGoCode signalSet = 1<<(_SIGBUS-1) | 1<<(_SIGFPE-1) | 1<<(_SIGSEGV-1) | 1<<(sigPreempt-1) |
	1<<(_SIGPROF-1)

// cHandlers are the handlers that the runtime's replaced. They change only while it has none.
var cHandlers [signalCount]uintptr

// libraryDeath is the signal that a crash in a library ends in. C programs do not expect a mere exit.
var libraryDeath uint32 = _SIGABRT

// signalEntryUnderC is the handler of every signal when threads may be C's.
//
//go:nosplit
func signalEntryUnderC(sig uint32, info *signalInfo, context *signalContext) {
	mp := threadOfC()
	if mp == nil || mp.guest && mp.lockedByInner == 0 {
		if mp != nil && sig == sigPreempt {
			mp.signalPending.Store(0)
		}
		previous := borrowThreadBlock()
		forward := takeStrangersSignal(sig, info)
		setThreadBlock(previous)
		if forward {
			forwardSignal(sig, info, context)
		}
		return
	}
	inC := mp.curg != nil && mp.curg.status == gSyscall
	if cHandlers[sig] > sigIgnore && inC && (causedByThread(sig, info) || sig == _SIGPIPE && mp.isOnOwnStack(context.sp)) {
		forwardSignal(sig, info, context)
		return
	}
	if previous := threadBlockOfKnownThread(); previous == mp {
		signalEntry(sig, info, context)
	} else {
		setThreadBlock(mp)
		signalEntry(sig, info, context)
		setThreadBlock(previous)
	}
}

// isOnOwnStack tells a call to C from a system call, which stays on the goroutine's stack.
//
//go:nosplit
func (mp *m) isOnOwnStack(sp uintptr) bool {
	return mp.curg.syscallContext.sp-sp > stackSlack
}

//go:nosplit
func causedByThread(sig uint32, info *signalInfo) bool {
	return (sig == _SIGSEGV || sig == _SIGBUS || sig == _SIGFPE) && info.code > sentByKill
}

// forwardSignal calls C's handler, which need not return.
//
//go:nosplit
func forwardSignal(sig uint32, info *signalInfo, context *signalContext) {
	record := noescape(unsafe.Pointer(&cHandlers[sig]))
	(*(*func(uint32, *signalInfo, *signalContext))(unsafe.Pointer(&record)))(sig, info, context)
}

// takeStrangersSignal deals with a signal on a thread that is not running Go code, or else reports
// that it is for C's handler.
//
//go:noinline
func takeStrangersSignal(sig uint32, info *signalInfo) (forward bool) {
	handler := cHandlers[sig]
	threadsOwn := causedByThread(sig, info) || sig == _SIGPIPE
	switch {
	case !threadsOwn && sig != sigPreempt && (queueSignal(sig) || signals.ignored.has(sig)):
	case handler > sigIgnore:
		return true
	case handler == sigIgnore && !causedByThread(sig, info):
	case threadsOwn || factsOf(sig).rule >= signalKills:
		dieFromSignal(sig)
	}
	return false
}

// handledInLibrary reports whether a library takes a signal that nobody has asked for.
func handledInLibrary(sig uint32) bool {
	return factsOf(sig).rule == signalPanics || sig == sigPreempt || sig == _SIGPIPE
}

// requireSignalStack keeps a handler of C's off goroutines' stacks, which have no room for it.
func requireSignalStack(sig uint32) {
	const onSignalStack = 0x8000000
	var action signalAction
	rawSyscall(sysnoSigaction, uintptr(sig), 0, uintptr(unsafe.Pointer(&action)), 8, 0, 0)
	if action.handler > sigIgnore && action.flags&onSignalStack == 0 {
		action.flags |= onSignalStack
		rawSyscall(sysnoSigaction, uintptr(sig), uintptr(unsafe.Pointer(&action)), 0, 8, 0, 0)
	}
}

// A signalStackDescription is the kernel's stack_t.
type signalStackDescription struct{ base, flags, size uintptr }

// currentSignalStack returns an empty range if the thread has none.
func currentSignalStack() addressRange {
	var stack signalStackDescription
	rawSyscall(sysnoSigaltstack, 0, uintptr(unsafe.Pointer(&stack)), 0, 0, 0, 0)
	return addressRange{stack.base, stack.base + stack.size}
}

func disableSignalStack() {
	const disabled = 2
	stack := signalStackDescription{flags: disabled}
	rawSyscall(sysnoSigaltstack, uintptr(unsafe.Pointer(&stack)), 0, 0, 0, 0, 0)
}
