package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/syscall/linux"
	"unsafe"
)

const (
	cloneVM           = 0x100
	cloneFS           = 0x200
	cloneFiles        = 0x400
	cloneSighand      = 0x800
	cloneSameGroup    = 0x10000
	cloneSysvsem      = 0x40000
	cloneParentSetTID = 0x100000
	cloneClearTID     = 0x200000

	threadCloneFlags = cloneVM | cloneFS | cloneFiles | cloneSighand | cloneSameGroup | cloneSysvsem |
		cloneParentSetTID | cloneClearTID
)

func cloneThreadFor(mp *m) {
	if mp.schedulerStack.high == 0 {
		mp.schedulerStack = mapGuardedStack(schedulerStackSize)
	}
	for attempt := uint32(1); ; attempt++ {
		errno := -cloneThread(threadCloneFlags, mp.schedulerStack.high, (*uint32)(unsafe.Pointer(&mp.tid)), mp)
		if errno < 0 {
			return
		}
		if errno != _EAGAIN || attempt == 20 {
			print("runtime: failed to create new OS thread (have ", sched.threads, " already; errno=", errno, ")\n")
			if errno == _EAGAIN {
				print("runtime: may need to increase max user processes (ulimit -u)\n")
			}
			throw("newosproc")
		}
		usleep(attempt * 1000)
	}
}

func exitThread() {
	rawSyscall(sysnoExit, 0, 0, 0, 0, 0, 0)
}

// interrupt sends a signal to the thread.
func (mp *m) interrupt(sig uint32) bool {
	tid := mp.tid.Load()
	return tid != 0 && rawSyscall(sysnoTgkill, uintptr(getpid()), uintptr(tid), uintptr(sig), 0, 0, 0) == 0
}

// allThreadsCall is the system call that every thread must repeat; the world is stopped.
var allThreadsCall struct {
	number    uintptr
	arguments [6]uintptr
	r1, r2    uintptr
}

// callForAllThreads makes allThreadsCall on this thread.
func callForAllThreads() (r1, r2, errno uintptr) {
	a := &allThreadsCall.arguments
	return linux.Syscall6(allThreadsCall.number, a[0], a[1], a[2], a[3], a[4], a[5])
}

//go:linkname doAllThreadsSyscall syscall.runtime_doAllThreadsSyscall
//go:uintptrescapes
func doAllThreadsSyscall(number, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2, errno uintptr) {
	pauseProgram()
	lock(&threadCreation)
	call := &allThreadsCall
	call.number, call.arguments = number, [6]uintptr{a1, a2, a3, a4, a5, a6}
	if r1, r2, errno = callForAllThreads(); errno == 0 {
		call.r1, call.r2 = r1, r2
		forEachM(func(mp *m) {
			if mp != currentM() {
				mp.repeatSyscall()
			}
		})
	}
	unlock(&threadCreation)
	resumeProgram()
	return r1, r2, errno
}

// repeatSyscall has the thread make allThreadsCall, unless it is ending or gone.
func (mp *m) repeatSyscall() {
	mp.syscallPending.Store(1)
	if mp.interrupt(sigAllThreadsSyscall) {
		for round := 0; mp.syscallPending.Load() != 0 && mp.tid.Load() != 0; round++ {
			backOff(round)
		}
	}
	mp.syscallPending.Store(0)
}

// answerSyscallRequest runs in the signal handler.
func answerSyscallRequest(pending *atomic.Uint32) {
	if pending.Load() == 0 {
		return
	}
	if r1, r2, errno := callForAllThreads(); errno != 0 || r1 != allThreadsCall.r1 || r2 != allThreadsCall.r2 {
		print("trap:", allThreadsCall.number, ", results: got {r1=", r1, ",r2=", r2, ",errno=", errno, "}, want {r1=",
			allThreadsCall.r1, ",r2=", allThreadsCall.r2, ",errno=0}\n")
		fatal("AllThreadsSyscall6 results differ between threads; runtime corrupted")
	}
	pending.Store(0)
}

// beforeFork keeps signal handlers from running in the child, which shares this thread's memory.
//
//go:linkname beforeFork syscall.runtime_BeforeFork
//go:nosplit
func beforeFork() {
	mp := acquirem()
	mp.savedSignals = blockAllSignals()
}

//go:linkname afterFork syscall.runtime_AfterFork
//go:nosplit
func afterFork() {
	mp := currentM()
	setSignalMask(mp.savedSignals)
	releasem(mp)
}

//go:linkname afterForkInChild syscall.runtime_AfterForkInChild
//go:nosplit
func afterForkInChild() {
	for sig := uint32(1); sig < signalCount; sig++ {
		if signals.handled.has(sig) {
			setSignalHandler(sig, sigDefault)
		}
	}
	setSignalMask(currentM().savedSignals)
}

//go:linkname beforeExec syscall.runtime_BeforeExec
func beforeExec() {
	lock(&threadCreation)
}

//go:linkname afterExec syscall.runtime_AfterExec
func afterExec() {
	unlock(&threadCreation)
}
