package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A g is a goroutine. A g is never freed: allGoroutines keeps it, and a later goroutine reuses it.
// Unless a field says otherwise, it belongs to the goroutine while that runs or is in a system
// call, and otherwise to whoever took the g out of a wait queue or a run queue.
type g struct {
	panics panicState // first: compiled code links its defer frames here

	context savedContext // valid while the goroutine is off its thread or in systemstack

	// onThread is 1 while a thread uses the goroutine's stack. A goroutine can be made runnable
	// before it has finished parking, so nobody may resume it until switchContext has cleared this.
	onThread atomic.Uint32

	status     gStatus
	waitReason waitReason
	started    bool // has run, and so has a stack

	// untilSample counts down as it becomes runnable. At 0, the wait from runnableSince is measured.
	untilSample uint8

	scanned  atomic.Uint32 // see roots.stackEpoch
	parkedAt int32         // by coarseClock

	m       *m // the thread that runs it, or ran it last
	lockedm *m // the only thread that may run it
	next    *g // link in a gQueue or a free list
	bubble  *bubble

	suspension *suspension // its registers, if a signal preempted it

	entry func() // what it runs; nil once started

	goid uint64 // at gc's offset, where modules read it

	syscallContext savedContext // sp is not zero from entersyscall until the goroutine has a p again
	stack          goroutineStack

	runnableSince int64
	system        bool // serves the runtime: hidden from tracebacks and from NumGoroutine

	parentGoid uint64
	gopc       uintptr // return address of the go statement
	startpc    uintptr // code address of entry
	labels     unsafe.Pointer

	selectWinner   atomic.UnsafePointer // the *waiter that ended the current select
	selectWaiters  []waiter             // spare records for large selects
	contendedSince int64                // when it began to wait for a sync.Mutex, if those waits are profiled
	sleepTimer     *timer
	coroutine      *coro // the coroutine whose body it runs

	// The fault that sigpanic reports.
	sig          uint32
	sigcode      uintptr
	sigaddr      uintptr
	sigpc        uintptr
	paniconfault bool

	fipsIndicator uint8
	fipsBypass    bool
}

// stoppedContext returns where a goroutine that is not running left off. Its pc is a return
// address, and its bp the frame pointer of the function that contains it. A goroutine that has
// not started has no context.
//
//go:nosplit
func (gp *g) stoppedContext() *savedContext {
	if gp.syscallContext.sp != 0 {
		return &gp.syscallContext
	}
	if gp.suspension != nil {
		return &gp.suspension.frame
	}
	return &gp.context
}

type gStatus uint8

const (
	gDead gStatus = iota
	gRunnable
	gRunning
	gSyscall
	gWaiting
)

// state is the text between the brackets of a goroutine's header in a traceback.
func (gp *g) state() string {
	switch gp.status {
	case gRunnable:
		return "runnable"
	case gRunning:
		return "running"
	case gSyscall:
		return "syscall"
	case gWaiting:
		return gp.waitReason.String()
	}
	return "dead"
}

// A threadBlock is what a register of the thread points to.
type threadBlock struct {
	g          *g
	stackLimit uintptr // 0 on system stacks, which have a guard page instead
	m          *m
	preempt    atomic.Uintptr // why the running goroutine should yield; any thread sets it
	owner      uintptr        // the C library's name for the thread, if there is one
	_          [3]uintptr
	allocator  uintptr
	logged     uintptr // entries of log, which the write barrier fills
	log        [logCapacity]uintptr
}

const (
	threadG          = unsafe.Offsetof(threadBlock{}.g)
	threadStackLimit = unsafe.Offsetof(threadBlock{}.stackLimit)
	threadM          = unsafe.Offsetof(threadBlock{}.m)
	threadPreempt    = unsafe.Offsetof(threadBlock{}.preempt)
	threadAllocator  = unsafe.Offsetof(threadBlock{}.allocator) // the held processor's
)

// An m is a thread. It lives outside the heap and is not scanned, so it may point only to what is
// kept alive elsewhere. It is never freed: when its thread ends, a later thread takes it over.
// Unless a field says otherwise, only its own thread uses it.
type m struct {
	block threadBlock // first

	g0      *g // stands for the scheduler's stack
	gsignal *g // stands for the signal handler's stack
	curg    *g // the goroutine that it runs, also while on g0 or gsignal
	id      int64
	tid     atomic.Uint32 // the kernel's thread ID, which the kernel clears when the thread is gone
	locks   int32         // the goroutine stays on this thread while this is not zero

	p        *p // nil while idle or in a system call
	syscallP *p // the p that it had at entersyscall
	cCalls   int64
	guest    bool // C created the thread
	spinning bool // looks for work, and is counted in sched.spinning

	departure       departure // why curg switched to g0
	chosen          *g        // a goroutine that g0 must run next
	spareSuspension *suspension
	flushingLog     bool

	// Whoever takes the m off the idle list sets these and spinning, and then wakes it.
	wake   note
	nextP  *p
	exists bool // it has a kernel thread, or is about to get one

	lockedg       *g
	lockedByUser  uint32 // depth of LockOSThread
	lockedByInner uint32 // depth of lockOSThread

	signalPending  atomic.Uint32 // a preemption signal is on its way
	syscallPending atomic.Uint32 // must make the call in allThreadsCall
	savedSignals   signalSet     // the mask to restore after a fork
	profileTimer   cpuTimer      // cpuProfile.control
	random         randomState

	nextAll  *m // link in allThreads; constant once published
	nextIdle *m // link in the idle or the dead list; sched.lock

	schedulerStack, signalStack addressRange
	g0Storage, gsignalStorage   g
}

type addressRange struct{ low, high uintptr }

// A p is the right to run Go code; there are GOMAXPROCS of them. A p is never freed. Unless a
// field says otherwise, only the thread that holds the p uses it.
type p struct {
	id    int32
	state pState // sched.lock
	m     *m     // the holder; others read it only as a hint for whom to interrupt

	// inSyscall is the holder while that is in a system call. Whoever swaps it to nil holds the p.
	// In a call to C it may have a tag; see cgoreturn.go.
	inSyscall atomic.UnsafePointer

	// The monitor and thieves read these without synchronisation, to see whether the p moves on.
	slices   uint32 // time slices begun
	switches uint32 // goroutines dispatched
	syscalls uint32 // system calls begun

	queue  runQueue
	timers timerHeap

	exited             *g
	freeGoroutines     gQueue
	spareStacks        spareStacks
	nextGoid, lastGoid uint64

	// Only the sums of these over all p's have a meaning.
	userGoroutines int32
	pollWaiters    int32

	nextIdle *p          // sched.lock
	observed observation // the monitor's

	allocator allocatorState
	marking   markingState

	stats schedulingStats
}

type pState uint8

const (
	pStopped pState = iota // held by stopTheWorld, or beyond GOMAXPROCS
	pIdle
	pHeld
)

// maxProcs bounds GOMAXPROCS.
const maxProcs = 2048

var (
	// allp[:gomaxprocs] are in use, and allp[:createdProcs] exist. All three change only while the
	// world is stopped.
	allp         [maxProcs]*p
	gomaxprocs   int32
	createdProcs int32

	ncpu int32 // CPUs that the process could use at start

	allThreads atomic.Pointer[m] // newest first; sched.lock serialises additions

	//go:linkname m0
	m0 m
	p0 p
)

// currentM returns the running thread.
//
//go:nosplit
func currentM() *m {
	return (*m)(unsafe.Pointer(threadLoad(threadM)))
}

// acquirem keeps the goroutine on its thread and its p, and the world running, until releasem.
//
//go:nosplit
func acquirem() *m {
	mp := currentM()
	mp.locks++
	return mp
}

//go:nosplit
func releasem(mp *m) {
	mp.locks--
}

// canBlock reports whether the caller is an ordinary goroutine that holds no runtime lock, and so
// may park or stop the world.
//
//go:nosplit
func canBlock() bool {
	mp := currentM()
	return mp.locks == 0 && getg() == mp.curg && mp.curg.status == gRunning
}

// forEachM visits every m, including those whose thread has ended.
func forEachM(visit func(*m)) {
	for mp := allThreads.Load(); mp != nil; mp = mp.nextAll {
		visit(mp)
	}
}

// forEachP visits every p, including those beyond GOMAXPROCS.
func forEachP(visit func(*p)) {
	for _, pp := range allp[:createdProcs] {
		visit(pp)
	}
}

// allGoroutines lists every g, oldest first. Entries never change, and a full array is replaced by
// a larger copy before count grows, so readers need no lock.
var allGoroutines struct {
	lock     mutex
	array    atomic.Pointer[*g]
	count    atomic.Uintptr
	capacity uintptr
}

func registerGoroutines(fresh []g) {
	all := &allGoroutines
	lock(&all.lock)
	count := all.count.Load()
	total := count + uintptr(len(fresh))
	if total > all.capacity {
		all.capacity = 2 * total
		larger := make([]*g, all.capacity)
		copy(larger, allGs())
		all.array.Store(&larger[0])
	}
	added := unsafe.Slice(all.array.Load(), total)[count:]
	for i := range fresh {
		added[i] = &fresh[i]
		fresh[i].untilSample = 1 + uint8((count+uintptr(i))%latencyPeriod)
	}
	all.count.Store(total)
	unlock(&all.lock)
}

// allGs returns every g, dead ones included.
func allGs() []*g {
	count := allGoroutines.count.Load()
	return unsafe.Slice(allGoroutines.array.Load(), count)
}

// forEachG visits every goroutine that is not dead. It takes no lock.
func forEachG(visit func(*g)) {
	for _, gp := range allGs() {
		if gp.status != gDead {
			visit(gp)
		}
	}
}

// A gQueue is a list of goroutines linked through g.next.
type gQueue struct {
	head, tail *g
	length     int32
}

func (q *gQueue) pushBack(gp *g) {
	gp.next = nil
	if q.head == nil {
		q.head = gp
	} else {
		q.tail.next = gp
	}
	q.tail = gp
	q.length++
}

func (q *gQueue) pushFront(gp *g) {
	if q.head == nil {
		q.tail = gp
	}
	gp.next = q.head
	q.head = gp
	q.length++
}

// pop removes the first goroutine, or returns nil.
func (q *gQueue) pop() *g {
	gp := q.head
	if gp != nil {
		q.head = gp.next
		q.length--
	}
	return gp
}

// takeAll moves the goroutines of other to the back of q.
func (q *gQueue) takeAll(other *gQueue) {
	if other.head == nil {
		return
	}
	if q.head == nil {
		q.head = other.head
	} else {
		q.tail.next = other.head
	}
	q.tail = other.tail
	q.length += other.length
	*other = gQueue{}
}
