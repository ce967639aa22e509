package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

var signals struct {
	handled sharedSignalSet // the runtime's handler is installed
	wanted  sharedSignalSet // by os/signal
	ignored sharedSignalSet
	pending sharedSignalSet // wanted, and not yet passed on

	// These are constant after start-up.
	inherited  [signalCount]uintptr // handlers that the process started with
	threadMask signalSet

	seccompExpected atomic.Int32 // probes for system calls that a sandbox may answer with a signal
}

// A sharedSignalSet may be used by signal handlers.
type sharedSignalSet struct {
	bits uint64
}

//go:nosplit
func (s *sharedSignalSet) load() signalSet {
	return signalSet(atomic.Load64(&s.bits))
}

//go:nosplit
func (s *sharedSignalSet) has(sig uint32) bool {
	return s.load()&signalBit(sig) != 0
}

func (s *sharedSignalSet) set(sig uint32, member bool) {
	if member {
		atomic.Or64(&s.bits, uint64(signalBit(sig)))
	} else {
		atomic.And64(&s.bits, ^uint64(signalBit(sig)))
	}
}

// initSignals sets up the process's handlers, and decides on the mask of its threads.
func initSignals() {
	signals.threadMask = changeSignalMask(maskBlock, 0)
	for sig := uint32(1); sig < signalCount; sig++ {
		facts := factsOf(sig)
		if facts.rule == signalReserved {
			continue
		}
		if facts.rule >= signalKills || !facts.catchable || sig == sigPreempt || sig == _SIGCHLD {
			signals.threadMask &^= signalBit(sig)
		}
		if iscgo && sig == sigAllThreadsSyscall {
			continue // the C library's
		}
		if facts.rule == signalUntouched || sig == _SIGHUP || sig == _SIGINT || isLibrary {
			signals.inherited[sig] = signalHandlerOf(sig)
		}
		if handledByDefault(sig) {
			handleSignal(sig)
		} else {
			signals.ignored.set(sig, signals.inherited[sig] == sigIgnore)
			if iscgo {
				requireSignalStack(sig)
			}
		}
	}
}

// handledByDefault respects nohup, and a shell that starts the program in the background.
func handledByDefault(sig uint32) bool {
	if isLibrary {
		return handledInLibrary(sig)
	}
	return factsOf(sig).rule != signalUntouched && signals.inherited[sig] != sigIgnore
}

// signalHandler is the address of the runtime's handler, if that is not signalEntry.
var signalHandler uintptr

func handleSignal(sig uint32) {
	handler := abi.FuncPCABIInternal(signalEntry)
	if iscgo {
		handler = signalHandler
		if !signals.handled.has(sig) {
			cHandlers[sig] = signalHandlerOf(sig)
		}
	}
	signals.handled.set(sig, true)
	setSignalHandler(sig, handler)
}

func stopHandlingSignal(sig uint32, replacement uintptr) {
	signals.handled.set(sig, false)
	setSignalHandler(sig, replacement)
}

// initSignals lets the calling thread take signals.
func (mp *m) initSignals() {
	mp.useSignalStack()
	setSignalMask(signals.threadMask)
}

func (mp *m) useSignalStack() {
	if mp.signalStack.high == 0 {
		mp.signalStack = mapGuardedStack(signalStackSize)
	}
	setSignalStack(mp.signalStack)
}

// An interruptedThread is what a signal handler must put back in the thread block.
type interruptedThread struct {
	g          *g
	stackLimit uintptr
}

// signalEntry is the handler of every signal. The kernel calls it on the thread's signal stack, with
// all signals blocked.
//
//go:nosplit
func signalEntry(sig uint32, info *signalInfo, context *signalContext) {
	mp := currentM()
	interrupted := interruptedThread{getg(), threadLoad(threadStackLimit)}
	threadStore(threadG, uintptr(unsafe.Pointer(mp.gsignal)))
	threadStore(threadStackLimit, 0)
	mp.dispatchSignal(sig, info, context, &interrupted)
	threadStore(threadStackLimit, interrupted.stackLimit)
	threadStore(threadG, uintptr(unsafe.Pointer(interrupted.g)))
}

//go:noinline
func (mp *m) dispatchSignal(sig uint32, info *signalInfo, context *signalContext, interrupted *interruptedThread) {
	gp, facts := interrupted.g, factsOf(sig)
	switch {
	case sig == sigPreempt:
		ours := mp.signalPending.Swap(0) != 0
		mp.suspend(interrupted, context)
		if ours && info.code == sentByTgkill {
			return
		}
	case sig == _SIGPROF:
		if cpuProfiling() {
			sigprof(context.interruption())
		}
		return
	case sig == sigAllThreadsSyscall:
		answerSyscallRequest(&mp.syscallPending)
		return
	case sig == _SIGSYS && info.code == sentBySeccomp && signals.seccompExpected.Load() > 0:
		return
	case facts.rule == signalPanics && !info.sentByProcess():
		gp.sig, gp.sigcode, gp.sigaddr, gp.sigpc = sig, uintptr(info.code), info.address, context.pc
		if canPanic(gp) {
			at := context.interruption()
			at.enterSigpanic()
			context.continueAt(at)
			return
		}
	}

	if (facts.catchable || info.sentByProcess()) && (queueSignal(sig) || signals.ignored.has(sig)) {
		return
	}
	switch facts.rule {
	case signalKills:
		dieFromSignal(sig)
	case signalCrashes, signalPanics:
		fatalSignal(facts.description, sig, uintptr(info.code), info.address, gp, context)
	}
}

// dieFromSignal ends the process so that its parent sees the signal as the cause.
func dieFromSignal(sig uint32) {
	stopHandlingSignal(sig, sigDefault)
	changeSignalMask(maskUnblock, signalBit(sig))
	rawSyscall(sysnoTgkill, uintptr(getpid()), uintptr(gettid()), uintptr(sig), 0, 0, 0)
	// The first process of a PID namespace survives that.
	exit(128 + int32(sig))
}

// os_sigpipe is called when a write to standard output or standard error finds a broken pipe.
//
//go:linkname os_sigpipe os.sigpipe
func os_sigpipe() {
	if !signals.ignored.has(_SIGPIPE) && !queueSignal(_SIGPIPE) {
		dieFromSignal(_SIGPIPE)
	}
}

//go:linkname os_ignoreSIGSYS os.ignoreSIGSYS
func os_ignoreSIGSYS() { signals.seccompExpected.Add(1) }

//go:linkname os_restoreSIGSYS os.restoreSIGSYS
func os_restoreSIGSYS() { signals.seccompExpected.Add(-1) }
