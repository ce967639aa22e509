package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A call to C takes its p back without a locked instruction, and whoever seizes the p pays instead.
// _cgo_call puts a tag on p.inSyscall. Afterwards it sets m.p, and if the tag is still there, clears
// p.inSyscall with a plain store. Otherwise it calls exitsyscall.
//
// The other side removes the tag, and has the kernel run a memory barrier on every thread. After
// that, either the returning thread sees that the tag is gone, or its m.p is visible.

// unfenced is the tag: it is added to the address of the m.
const unfenced = 1

// callTag is what _cgo_call adds: unfenced, or 0 if the kernel offers no barrier.
//
//go:linkname callTag
var callTag uintptr

// The commands of membarrier.
const (
	membarrierOwnThreads = 1 << 3
	membarrierRegister   = 1 << 4
)

// allowUnfencedReturns is quick only while the process has one thread.
//
//go:nosplit
func allowUnfencedReturns() {
	if rawSyscall(sysnoMembarrier, membarrierRegister, 0, 0, 0, 0, 0) == 0 {
		callTag = unfenced
	}
}

//go:nosplit
func isTagged(holder unsafe.Pointer) bool {
	return uintptr(holder)&unfenced != 0
}

// untag makes a call to C on pp, if there is one, end as a system call does.
//
//go:nosplit
func (pp *p) untag() {
	if holder := pp.inSyscall.Load(); isTagged(holder) {
		pp.inSyscall.CompareAndSwapNoWB(holder, unsafe.Add(holder, -unfenced))
	}
}

// fenceCallsToC prepares to seize the p of a tagged holder, and returns the holder without the tag.
// One barrier serves for all p's. sched.lock is held.
func fenceCallsToC(tagged unsafe.Pointer) unsafe.Pointer {
	holder := (*m)(unsafe.Add(tagged, -unfenced))
	// A series of calls that are each shorter than the barrier can never be seized.
	for word := &holder.block.preempt; !word.CompareAndSwap(0, preemptBriefly) && word.Load() == 0; {
	}
	for _, pp := range allp[:gomaxprocs] {
		pp.untag()
	}
	if rawSyscall(sysnoMembarrier, membarrierOwnThreads, 0, 0, 0, 0, 0) != 0 {
		// The program has since forbidden the call. No store stays invisible for this long.
		atomic.Storeuintptr(&callTag, 0)
		for end := nanotime() + timeSlice; nanotime() < end; {
			usleep(1000)
		}
	}
	return unsafe.Pointer(holder)
}

// isBackFromC reports whether mp, which p.inSyscall names, may be about to clear that with a plain store.
func (mp *m) isBackFromC() bool {
	return atomic.Loadp(unsafe.Pointer(&mp.p)) != nil
}
