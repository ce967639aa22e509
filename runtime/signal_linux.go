package runtime

import (
	"internal/abi"
	"unsafe"
)

const (
	_SIGHUP  = 1
	_SIGINT  = 2
	_SIGILL  = 4
	_SIGABRT = 6
	_SIGBUS  = 7
	_SIGFPE  = 8
	_SIGSEGV = 11
	_SIGPIPE = 13
	_SIGCHLD = 17
	_SIGPROF = 27
	_SIGSYS  = 31

	sigPreempt           = 23 // SIGURG, which programs must expect at any time
	sigAllThreadsSyscall = 33

	signalCount = 65
)

// A signalRule says what a signal does when the program has not asked for it.
type signalRule uint8

const (
	signalDropped   signalRule = iota
	signalUntouched            // the runtime leaves it to the kernel until the program asks for it
	signalKills
	signalCrashes // with a traceback
	signalPanics  // if the goroutine caused it, and otherwise crashes
	signalReserved
)

type signalFacts struct {
	rule        signalRule
	catchable   bool // os/signal gets it even if no process sent it
	description string
}

var classicSignals = [...]signalFacts{
	0:  {signalReserved, false, "SIGNONE: no trap"},
	1:  {signalKills, true, "SIGHUP: terminal line hangup"},
	2:  {signalKills, true, "SIGINT: interrupt"},
	3:  {signalCrashes, true, "SIGQUIT: quit"},
	4:  {signalCrashes, false, "SIGILL: illegal instruction"},
	5:  {signalCrashes, false, "SIGTRAP: trace trap"},
	6:  {signalCrashes, true, "SIGABRT: abort"},
	7:  {signalPanics, false, "SIGBUS: bus error"},
	8:  {signalPanics, false, "SIGFPE: floating-point exception"},
	9:  {signalReserved, false, "SIGKILL: kill"},
	10: {signalDropped, true, "SIGUSR1: user-defined signal 1"},
	11: {signalPanics, false, "SIGSEGV: segmentation violation"},
	12: {signalDropped, true, "SIGUSR2: user-defined signal 2"},
	13: {signalDropped, true, "SIGPIPE: write to broken pipe"},
	14: {signalDropped, true, "SIGALRM: alarm clock"},
	15: {signalKills, true, "SIGTERM: termination"},
	16: {signalCrashes, false, "SIGSTKFLT: stack fault"},
	17: {signalDropped, true, "SIGCHLD: child status has changed"},
	18: {signalUntouched, true, "SIGCONT: continue"},
	19: {signalReserved, false, "SIGSTOP: stop, unblockable"},
	20: {signalUntouched, true, "SIGTSTP: keyboard stop"},
	21: {signalUntouched, true, "SIGTTIN: background read from tty"},
	22: {signalUntouched, true, "SIGTTOU: background write to tty"},
	23: {signalDropped, true, "SIGURG: urgent condition on socket"},
	24: {signalDropped, true, "SIGXCPU: cpu limit exceeded"},
	25: {signalDropped, true, "SIGXFSZ: file size limit exceeded"},
	26: {signalDropped, true, "SIGVTALRM: virtual alarm clock"},
	27: {signalDropped, false, "SIGPROF: profiling alarm clock"},
	28: {signalDropped, true, "SIGWINCH: window size change"},
	29: {signalDropped, true, "SIGIO: i/o now possible"},
	30: {signalDropped, true, "SIGPWR: power failure restart"},
	31: {signalCrashes, false, "SIGSYS: bad system call"},

	// C libraries use these three for their threads.
	32: {signalReserved, false, "signal 32"},
	33: {signalDropped, false, "signal 33"},
	34: {signalReserved, false, "signal 34"},
}

func factsOf(sig uint32) signalFacts {
	if sig < uint32(len(classicSignals)) {
		return classicSignals[sig]
	}
	return signalFacts{signalDropped, true, "real-time signal"}
}

func signalName(sig uint32) string {
	return factsOf(sig).description
}

// A signalSet has the kernel's layout.
type signalSet uint64

//go:nosplit
func signalBit(sig uint32) signalSet {
	return 1 << (sig - 1)
}

// signalInfo is the start of the kernel's siginfo.
type signalInfo struct {
	number, errno, code int32
	address             uintptr
}

const (
	sentByKill    = 0
	sentByTgkill  = -6
	sentBySeccomp = 1
)

func (info *signalInfo) sentByProcess() bool {
	return info.code == sentByKill || info.code == sentByTgkill
}

type signalAction struct {
	handler  uintptr
	flags    uint64
	restorer uintptr
	mask     signalSet
}

// The handlers that the kernel knows.
const (
	sigDefault = 0
	sigIgnore  = 1
)

// setSignalHandler returns the previous handler.
//
//go:nosplit
func setSignalHandler(sig uint32, handler uintptr) uintptr {
	const withInfo, withRestorer, onSignalStack, restartCalls = 0x4, 0x4000000, 0x8000000, 0x10000000
	var previous signalAction
	action := signalAction{
		handler:  handler,
		flags:    withInfo | withRestorer | onSignalStack | restartCalls,
		restorer: abi.FuncPCABIInternal(sigreturn),
		mask:     ^signalSet(0),
	}
	rawSyscall(sysnoSigaction, uintptr(sig), uintptr(unsafe.Pointer(&action)), uintptr(unsafe.Pointer(&previous)), 8, 0, 0)
	return previous.handler
}

func signalHandlerOf(sig uint32) uintptr {
	var action signalAction
	rawSyscall(sysnoSigaction, uintptr(sig), 0, uintptr(unsafe.Pointer(&action)), 8, 0, 0)
	return action.handler
}

const (
	maskBlock = iota
	maskUnblock
	maskSet
)

// changeSignalMask returns the thread's previous mask.
//
//go:nosplit
func changeSignalMask(how uintptr, set signalSet) (previous signalSet) {
	rawSyscall(sysnoSigprocmask, how, uintptr(unsafe.Pointer(&set)), uintptr(unsafe.Pointer(&previous)), 8, 0, 0)
	return previous
}

//go:nosplit
func blockAllSignals() signalSet {
	if iscgo {
		// The C library waits for each thread to take this one, while it holds a lock of pthread_create.
		return changeSignalMask(maskSet, ^signalBit(sigAllThreadsSyscall))
	}
	return changeSignalMask(maskSet, ^signalSet(0))
}

//go:nosplit
func setSignalMask(set signalSet) {
	changeSignalMask(maskSet, set)
}

func setSignalStack(stack addressRange) {
	description := signalStackDescription{stack.low, 0, stack.high - stack.low}
	rawSyscall(sysnoSigaltstack, uintptr(unsafe.Pointer(&description)), 0, 0, 0, 0, 0)
}
