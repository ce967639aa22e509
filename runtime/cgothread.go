package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// With a C library, every thread is one of its threads. A guest is a thread that C created and that
// has called Go. GS cannot tell a guest's m, as a new thread inherits it from its parent, and
// another Go library in the process may have set it. A key of the C library does.

// threadStackSize is the least stack that C gets on a thread of the runtime.
const threadStackSize = 8 << 20

var threadKey struct {
	value   uint32
	created atomic.Bool
}

// threadOfC returns the running thread, or nil if the runtime does not know it.
//
//go:nosplit
func threadOfC() *m {
	if !threadKey.created.Load() {
		return nil
	}
	return pthread_getspecific(threadKey.value)
}

// bindThread makes mp stand for the running thread.
//
//go:nosplit
func bindThread(mp *m) {
	setThreadBlock(mp)
	mp.block.owner = pthread_self()
	pthread_setspecific(threadKey.value, mp)
}

// stranger lets threads without an m run code that takes no lock.
var stranger m

// borrowThreadBlock gives the thread the stranger's block, and returns the one that it had, or nil.
//
//go:nosplit
func borrowThreadBlock() *m {
	previous := threadBlockInUse()
	stranger.block.m, stranger.block.g = &stranger, &stranger.g0Storage
	setThreadBlock(&stranger)
	return previous
}

// returnThreadBlock puts a block back, unless the thread had merely inherited it.
//
//go:nosplit
func returnThreadBlock(previous *m) {
	if previous != nil && previous.block.owner == pthread_self() {
		setThreadBlock(previous)
	}
}

// spawnPthread starts a detached thread, and returns an error number.
//
//go:nosplit
func spawnPthread(entry uintptr, argument unsafe.Pointer) int32 {
	const detached = 1
	var attributes pthreadAttributes
	var size, thread uintptr
	pthread_attr_init(&attributes)
	pthread_attr_getstacksize(&attributes, &size)
	pthread_attr_setstacksize(&attributes, max(size, threadStackSize))
	pthread_attr_setdetachstate(&attributes, detached)
	errno := pthread_create(&thread, &attributes, entry, argument)
	pthread_attr_destroy(&attributes)
	return errno
}

func startPthreadFor(mp *m) {
	systemstack(func() {
		for attempt := uint32(1); ; attempt++ {
			errno := spawnPthread(abi.FuncPCABIInternal(pthreadMain), unsafe.Pointer(mp))
			if errno == 0 {
				return
			}
			if errno != _EAGAIN || attempt == 20 {
				print("runtime: failed to create new OS thread (have ", sched.threads, " already; errno=", errno, ")\n")
				throw("pthread_create failed")
			}
			usleep(attempt * 1000)
		}
	})
}

//go:nosplit
func pthreadMain(mp *m) {
	bindThread(mp)
	mp.schedulerStack = addressRange{frameAddress() - schedulerStackSize, frameAddress()}
	mp.live()
	pthread_setspecific(threadKey.value, nil)
	mp.block.owner = 0
	mp.tid.Store(0)
}

// guests holds threads' records, each with a goroutine, for the next threads that call Go.
var guests struct {
	busy     atomic.Uint32 // guards spare; a mutex would need an m
	spare    *m
	wanted   note
	supplied atomic.Uint32
}

func lockGuests() {
	for !guests.busy.CompareAndSwap(0, 1) {
		osyield()
	}
}

func addSpareGuest(mp *m) {
	lockGuests()
	mp.nextIdle, guests.spare = guests.spare, mp
	guests.busy.Store(0)
}

func takeSpareGuest() *m {
	lockGuests()
	mp := guests.spare
	if mp != nil {
		guests.spare = mp.nextIdle
	}
	guests.busy.Store(0)
	return mp
}

// supplyGuests is the goroutine that allocates for threads that cannot yet. It starts when all
// packages are initialised, so that no guest runs before.
func supplyGuests() {
	for {
		notetsleepg(&guests.wanted, -1)
		noteclear(&guests.wanted)
		addSpareGuest(newGuest())
		guests.supplied.Add(1)
		futexWake(&guests.supplied, 1<<31-1)
	}
}

// newGuest returns a thread whose goroutine seems to have called C and lost its p.
func newGuest() *m {
	gp := allocateGoroutine(goexit1, 0)
	top, limit := gp.stack.acquire(&currentP().spareStacks)
	gp.syscallContext.startAt(top, limit, nil)
	memclrNoHeapPointers(unsafe.Pointer(gp.syscallContext.sp-targetSlot), targetSlot)
	gp.status, gp.started, gp.entry = gDead, true, nil
	gp.onThread.Store(1)

	lock(&sched.lock)
	mp := newThread()
	sched.detached++
	unlock(&sched.lock)
	mp.guest, mp.exists, mp.schedulerStack = true, true, addressRange{}
	mp.curg, gp.m, mp.syscallP = gp, mp, &p0
	mp.block.g, mp.block.stackLimit = gp, limit
	return mp
}

// admitGuest gives an m to the running thread, which has the stranger's block. On return the stack
// limit is the goroutine's, though the thread is still on its own stack.
//
//go:nosplit
func admitGuest() *m {
	mp := awaitSpareGuest()
	limit := mp.block.stackLimit
	mp.block.stackLimit = 0
	mask := blockAllSignals()
	bindThread(mp)
	welcomeGuest(mp, mask)
	mp.block.stackLimit = limit
	return mp
}

//go:noinline
func awaitSpareGuest() *m {
	for {
		seen := guests.supplied.Load()
		if mp := takeSpareGuest(); mp != nil {
			return mp
		}
		notewakeup(&guests.wanted)
		futexSleep(&guests.supplied, seen, -1)
	}
}

//go:noinline
func welcomeGuest(mp *m, mask signalSet) {
	mp.tid.Store(gettid())
	mp.random.seed()
	mp.curg.status = gSyscall
	if currentSignalStack().high == 0 {
		mp.useSignalStack()
	}
	profileThread(true)
	setSignalMask(mask &^ signalsForGoCode)
}

// dismissGuest is called by the C library when a guest ends.
//
//go:nosplit
func dismissGuest(mp *m) {
	mask := blockAllSignals()
	setThreadBlock(mp)
	mp.block.stackLimit = 0
	releaseGuest(mp)
	mp.block.stackLimit = mp.curg.syscallContext.stackLimit
	borrowThreadBlock()
	addSpareGuest(mp)
	setSignalMask(mask)
}

//go:noinline
func releaseGuest(mp *m) {
	gp := mp.curg
	// What follows may create a thread, and must do so on this stack.
	mp.block.g = mp.g0
	profileThread(false)
	mp.syscallP.retake()
	if mp.signalStack.high != 0 && currentSignalStack() == mp.signalStack {
		disableSignalStack()
	}
	mp.lockedByUser = 0
	mp.updateLock()
	gp.status, gp.labels, gp.paniconfault = gDead, nil, false
	mp.block.g, mp.block.owner = gp, 0
	mp.signalPending.Store(0)
	mp.tid.Store(0)
}
