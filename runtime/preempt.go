package runtime

import (
	"internal/bytealg"
	"internal/stringslite"
	"unsafe"
)

// A goroutine is asked to give way through its thread's preempt word. The runtime looks at the word
// at its safe points. Code outside the runtime never looks: a signal stops it wherever it is.

// The bits of threadBlock.preempt.
const (
	preemptBriefly   = 1 << iota // for timers or stopTheWorld; the goroutine goes on afterwards
	preemptSliceOver             // others get their turn
)

// A suspension is the state of a goroutine that a signal preempted. It lies outside the heap.
type suspension struct {
	state   machineState // first, for its alignment
	frame   savedContext // the interrupted code, as if it had made a call
	scratch [16]uintptr
	next    *suspension
}

var freeSuspensions struct {
	lock  mutex
	first *suspension
}

// requestPreemption asks the holder of pp, if any, to come to the scheduler. The signal may find
// it inside the runtime, so the caller must ask again if nothing happens.
func (pp *p) requestPreemption(why uintptr) {
	mp := pp.m
	if mp == nil {
		return
	}
	for old := mp.block.preempt.Load(); !mp.block.preempt.CompareAndSwap(old, old|why); {
		old = mp.block.preempt.Load()
	}
	if debug.asyncpreemptoff.Load() == 0 && pp.inSyscall.Load() == nil && mp.curg != nil &&
		mp.signalPending.CompareAndSwap(0, 1) && !mp.interrupt(sigPreempt) {
		mp.signalPending.Store(0)
	}
}

// endsSlice reports whether a request is to end the present time slice. The monitor may repeat one
// just as the next slice begins, which would send a goroutine that has just woken to the back.
func (pp *p) endsSlice(request uintptr) bool {
	return request&preemptSliceOver != 0 && pp.slices == pp.observed.slices
}

// answerPreemption clears the request, on g0.
func (mp *m) answerPreemption() {
	if mp.block.preempt.Load() != 0 && mp.p.endsSlice(mp.block.preempt.Swap(0)) {
		// Goroutines that hand off to each other share one slice.
		if gp := mp.p.queue.takeNext(); gp != nil {
			mp.p.queue.pushBack(gp)
			announceWork()
		}
	}
}

// yieldIfAsked is a safe point: the goroutine may be on another thread and p afterwards.
//
//lathe:inline
//go:nosplit
func yieldIfAsked() {
	if threadLoad(threadPreempt) != 0 {
		yieldToRequest()
	}
}

//go:linkname yieldToRequest
//go:noinline
func yieldToRequest() {
	if canBlock() {
		gp := getg()
		gp.m.depart(gp, departPreempted)
	}
}

// suspend runs in the signal handler. If the interrupted goroutine can be preempted, it saves the
// goroutine's registers and makes the handler return into the thread's scheduling loop.
func (mp *m) suspend(interrupted *interruptedThread, context *signalContext) {
	gp := interrupted.g
	if mp.block.preempt.Load() == 0 || gp != mp.curg || gp.status != gRunning || mp.locks != 0 {
		return
	}
	if preemptibleAt(context.pc) {
		context.pc = restartPoint(context.pc)
	}
	frame, ok := preemptionFrame(gp, context.interruption())
	if !ok {
		return
	}
	// The thread holds no lock, so the handler may take one.
	if mp.spareSuspension == nil {
		mp.spareSuspension = newSuspension()
	}
	s := mp.spareSuspension
	if s == nil || !s.state.capture(context) {
		return
	}
	mp.spareSuspension, gp.suspension = nil, s
	s.frame = frame
	s.state.resumeThrough(&gp.context, &s.scratch, interrupted.stackLimit)
	gp.onThread.Store(0)

	mp.departure = departPreempted
	context.continueFrom(&mp.g0.context)
	*interrupted = interruptedThread{g: mp.g0}
}

// preemptionFrame reports whether gp may be switched out where it is, and describes that place as if
// it had made a call. Assembly counts too, as a loop may spend nearly all its time there.
func preemptionFrame(gp *g, at interruption) (frame savedContext, ok bool) {
	if preemptibleAt(at.pc) {
		at.pushFrame()
		return savedContext{sp: at.sp, pc: at.pc + 1, bp: at.bp}, true
	}
	fn := findFunction(at.pc)
	if fn == nil || fn.flags&functionAssembly == 0 || !gp.stack.contains(at.sp) {
		return frame, false
	}
	frame = savedContext{sp: at.sp - redZone, pc: at.pc + 1, bp: at.bp}
	pc, fp, unlinked := at.caller()
	if unlinked {
		frame.pc, frame.bp = pc, fp
	}
	if fn.isHelper() {
		return frame, unlinked && (preemptibleAt(pc) || findFunction(pc).isLibraryAssembly())
	}
	return frame, fn.isLibraryAssembly()
}

// isHelper reports whether assembly, such as memmove, works for whoever calls it.
func (fn *function) isHelper() bool {
	name := fn.scope(0).name.string()
	return bytealg.IndexByteString(name, '.') < 0 || name == "runtime.compareBytes" ||
		stringslite.HasPrefix(name, "internal/bytealg.IndexByte")
}

// isLibraryAssembly reports whether fn is assembly of a package that the runtime does not rely on.
func (fn *function) isLibraryAssembly() bool {
	if fn == nil || fn.flags&functionAssembly == 0 || fn.isHelper() {
		return false
	}
	name := fn.scope(0).name.string()
	return !stringslite.HasPrefix(name, "runtime.") && !stringslite.HasPrefix(name, "internal/runtime/")
}

// newSuspension returns nil if there is no memory.
func newSuspension() *suspension {
	lock(&freeSuspensions.lock)
	s := freeSuspensions.first
	if s != nil {
		freeSuspensions.first = s.next
	}
	unlock(&freeSuspensions.lock)
	if s == nil {
		address, _ := sysMmap(0, unsafe.Sizeof(suspension{}), _PROT_READ|_PROT_WRITE, 0)
		s = (*suspension)(unsafe.Pointer(address))
	}
	return s
}

// retireSuspension precedes the switch to a preempted goroutine. That switch still reads the
// suspension, so only this thread may use it next.
func (mp *m) retireSuspension(gp *g) {
	if spare := mp.spareSuspension; spare != nil {
		lock(&freeSuspensions.lock)
		spare.next, freeSuspensions.first = freeSuspensions.first, spare
		unlock(&freeSuspensions.lock)
	}
	mp.spareSuspension, gp.suspension = gp.suspension, nil
}
