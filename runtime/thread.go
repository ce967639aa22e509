package runtime

import "unsafe"

const (
	schedulerStackSize = 512 << 10
	signalStackSize    = 64 << 10
)

// maxThreads is set by debug.SetMaxThreads; sched.lock.
var maxThreads int32 = 10000

// startThread makes a kernel thread that sets its thread block and calls threadMain(mp) with all
// signals blocked. A program that links a C library replaces it.
var startThread = cloneThreadFor

// threadCreation is held while a thread is created, and by whoever cannot bear that.
var threadCreation mutex

// takeIdleThread returns a thread that the caller must wake. sched.lock is held.
func takeIdleThread() *m {
	if mp := sched.watcher; mp != nil {
		setWatcher(nil)
		return mp
	}
	if mp := sched.idleM; mp != nil {
		sched.idleM = mp.nextIdle
		return mp
	}
	return newThread()
}

// newThread returns an m that has no kernel thread yet. sched.lock is held.
func newThread() *m {
	sched.threads++
	checkThreadCount()
	for link := &sched.deadM; *link != nil; link = &(*link).nextIdle {
		if mp := *link; mp.tid.Load() == 0 {
			*link = mp.nextIdle
			return mp
		}
	}
	mp := (*m)(unsafe.Pointer(mapForThread(unsafe.Sizeof(m{})).low))
	mp.register()
	return mp
}

func checkThreadCount() {
	if sched.threads > maxThreads {
		print("runtime: program exceeds ", maxThreads, "-thread limit\n")
		throw("thread exhaustion")
	}
}

//go:linkname setMaxThreads runtime/debug.setMaxThreads
func setMaxThreads(limit int) int {
	lock(&sched.lock)
	previous := maxThreads
	maxThreads = int32(min(limit, 1<<31-1))
	checkThreadCount()
	unlock(&sched.lock)
	return int(previous)
}

// register initialises a zeroed m and adds it to allThreads.
//
//go:nosplit
func (mp *m) register() {
	mp.g0, mp.gsignal = &mp.g0Storage, &mp.gsignalStorage
	mp.g0.m, mp.gsignal.m = mp, mp
	mp.block.g, mp.block.m = mp.g0, mp
	if mp.nextAll = allThreads.Load(); mp.nextAll != nil {
		mp.id = mp.nextAll.id + 1
	}
	allThreads.Store(mp)
}

func mapForThread(size uintptr) addressRange {
	address, errno := sysMmap(0, size, _PROT_READ|_PROT_WRITE, _MAP_NORESERVE|_MAP_STACK)
	if errno != 0 {
		throw("out of memory for a new thread")
	}
	return addressRange{address, address + size}
}

// mapGuardedStack returns a stack whose lowest page faults.
func mapGuardedStack(size uintptr) addressRange {
	stack := mapForThread(size)
	sysMprotect(stack.low, physPageSize, _PROT_NONE)
	return stack
}

// wakeWith gives a p to a thread from takeIdleThread, or to the thread of a locked goroutine.
func (mp *m) wakeWith(pp *p) {
	mp.nextP = pp
	mp.wakeUp()
}

func (mp *m) wakeUp() {
	exists := mp.exists
	if !exists {
		mp.exists = true
	}
	notewakeup(&mp.wake)
	switch {
	case exists:
	case currentM().lockedByUser > 0:
		// The program may have changed this thread's state, which a new thread would inherit.
		createThreadFromMonitor(mp)
	default:
		mp.createThread()
	}
}

func (mp *m) createThread() {
	lock(&threadCreation)
	mask := blockAllSignals()
	startThread(mp)
	setSignalMask(mask)
	unlock(&threadCreation)
}

//go:linkname threadMain
func threadMain(mp *m) {
	mp.live()
	exitThread()
}

// live is the life of every thread but the first.
func (mp *m) live() {
	mp.initThread()
	if mp == monitor.thread {
		runMonitor()
	}
	profileThread(true)
	mp.awaitProcessor()
	mp.schedule()
	profileThread(false)
	mp.retire()
}

func (mp *m) initThread() {
	mp.tid.Store(gettid())
	mp.random.seed()
	mp.initSignals()
}

// retire lets go of everything for a thread whose locked goroutine has exited. The goroutine may
// have left the thread in any state, so no other must use it.
func (mp *m) retire() {
	lock(&sched.lock)
	mp.release().handOff()
	if mp == &m0 {
		// The process would look dead without its first thread.
		notesleep(&note{})
	}
	blockAllSignals()
	mp.lockedg, mp.lockedByUser, mp.lockedByInner, mp.exists = nil, 0, 0, false
	mp.signalPending.Store(0)
	lock(&sched.lock)
	sched.threads--
	mp.nextIdle, sched.deadM = sched.deadM, mp
	unlock(&sched.lock)
}

// LockOSThread ties the calling goroutine to its thread: the goroutine runs on no other, and the
// thread runs no other, until as many calls of [UnlockOSThread]. If the goroutine exits first, the
// thread ends with it.
func LockOSThread() {
	mp := currentM()
	if mp.lockedByUser == 1<<32-1 {
		panic("LockOSThread nesting overflow")
	}
	mp.lockedByUser++
	mp.updateLock()
}

// UnlockOSThread undoes one call of [LockOSThread], if there is one to undo.
func UnlockOSThread() {
	if mp := currentM(); mp.lockedByUser > 0 {
		mp.lockedByUser--
		mp.updateLock()
	}
}

// lockOSThread is the runtime's own lock, which the program cannot undo.
func lockOSThread() {
	mp := currentM()
	mp.lockedByInner++
	mp.updateLock()
}

func unlockOSThread() {
	mp := currentM()
	mp.lockedByInner--
	mp.updateLock()
}

func (mp *m) updateLock() {
	if gp := mp.curg; mp.lockedByUser > 0 || mp.lockedByInner > 0 {
		mp.lockedg, gp.lockedm = gp, mp
	} else {
		mp.lockedg, gp.lockedm = nil, nil
	}
}

//go:linkname lockedOSThread
func lockedOSThread() bool {
	return getg().lockedm != nil
}

// awaitLockedGoroutine returns the thread's own goroutine when that can run again.
func (mp *m) awaitLockedGoroutine() *g {
	if mp.p != nil {
		mp.answerPreemption()
		lock(&sched.lock)
		mp.release().handOff()
	}
	mp.awaitProcessor()
	return mp.lockedg
}

// passProcessorTo lets the thread of a locked goroutine run it. This thread then waits for a p.
func (mp *m) passProcessorTo(owner *m) {
	owner.wakeWith(mp.release())
	if !mp.waitInPoller() {
		mp.sleep()
	}
}
