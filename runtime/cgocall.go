package runtime

import (
	"internal/abi"
	"unsafe"
)

// To the scheduler, a call to C is a system call that runs on the thread's own stack. A callback
// goes on with the goroutine that made the call, on that goroutine's stack.

// A cTarget is the record of a func value that calls a C function whose arguments and result are
// scalars in registers. The C files that cgo generates define them.
type cTarget struct {
	code       uintptr // _cgo_call in cgo.s
	function   uintptr
	noCallback uintptr
}

// callOffsets tells _cgo_call where an m has its p, and the end of its own stack.
//
//go:linkname callOffsets
var callOffsets = [...]uintptr{
	unsafe.Offsetof(m{}.p),
	unsafe.Offsetof(m{}.g0Storage) + unsafe.Offsetof(g{}.context),
}

// Each processor's cgo.s has copies of these values.
const (
	_ = -(gRunning - 2)
	_ = -(gSyscall - 3)
	_ = -(unfenced - 1)
	_ = -(threadPreempt - 24)
	_ = -(unsafe.Offsetof(g{}.syscallContext) - contextExcess - 160)
	_ = -(unsafe.Offsetof(g{}.status) - contextExcess - 92)
	_ = -(unsafe.Offsetof(m{}.syscallP) - unsafe.Offsetof(m{}.p) - 8)
	_ = -(unsafe.Offsetof(m{}.cCalls) - unsafe.Offsetof(m{}.p) - 16)
	_ = -(unsafe.Offsetof(p{}.inSyscall) - 16)
	_ = -(unsafe.Offsetof(p{}.syscalls) - 32)
)

// targetSlot is how far below its return address _cgo_call keeps the target.
const targetSlot = 3 * wordSize

// callWithFrame calls a target that takes one pointer and returns errno.
//
//go:noescape
func callWithFrame(target *cTarget, frame unsafe.Pointer) int32

// resumeGoroutine calls runCallback below the call of C that has its return address at sp.
//
//go:noescape
func resumeGoroutine(fn uintptr, frame unsafe.Pointer, sp uintptr)

type foreignCall struct {
	function uintptr
	argument unsafe.Pointer
}

func callForeign(call *foreignCall) int32

// cgocall is for libraries that make their own calls to C, mostly through assembly.
//
//go:linkname cgocall
func cgocall(function uintptr, argument unsafe.Pointer) int32 {
	if !iscgo {
		throw("cgocall unavailable")
	}
	target := cTarget{function: abi.FuncPCABIInternal(callForeign)}
	errno := callWithFrame(&target, unsafe.Pointer(&foreignCall{function, argument}))
	KeepAlive(argument)
	return errno
}

// callWords calls a target that takes up to three integers.
func (target *cTarget) callWords(a, b, c uintptr) uintptr {
	return (*(*func(a, b, c uintptr) uintptr)(unsafe.Pointer(&target)))(a, b, c)
}

// NumCgoCall returns the number of calls to C that the process has made.
func NumCgoCall() int64 {
	var total int64
	forEachM(func(mp *m) { total += mp.cCalls })
	return total
}

// crosscall2 is how C calls the Go function at fn with one pointer. It runs on C's stack, on a
// thread that may never have run Go code.
//
//go:linkname crosscall2 crosscall2
//go:nosplit
func crosscall2(fn uintptr, frame unsafe.Pointer) {
	var previous *m
	mp := threadOfC()
	if mp == nil {
		previous = borrowThreadBlock()
		mp = admitGuest()
	} else if previous = threadBlockOfKnownThread(); previous != mp {
		setThreadBlock(mp)
	}
	resumeGoroutine(fn, frame, mp.curg.syscallContext.sp)
	if previous != mp {
		returnThreadBlock(previous)
	}
}

// runCallback leaves the call to C for the time of a callback. C's frames end at cStack.
//
//go:linkname runCallback
//go:nosplit
//go:noinline
func runCallback(fn uintptr, frame unsafe.Pointer, cStack uintptr) {
	gp := getg()
	mp := gp.m
	call, scheduler := gp.syscallContext, mp.g0.context
	// The scheduling loop that is waiting would overwrite C's frames, so another starts below them.
	mp.g0.context.startAt(cStack, 0, scheduleUnderC)
	lockOSThread()
	mp.syscallP.untag()
	exitsyscall()
	runExported(fn, frame, *(**cTarget)(unsafe.Pointer(call.sp - targetSlot)), &scheduler)
	gp.syscallContext = call
	beginSyscall()
}

// runExported calls the function. If a panic or Goexit leaves it, C's frames are abandoned.
func runExported(fn uintptr, frame unsafe.Pointer, caller *cTarget, scheduler *savedContext) {
	mp := currentM()
	returned := false
	defer func() {
		// No Go code lies beyond a guest's first callback, and a crash report needs the stack.
		if returned || caller != nil {
			mp.g0.context = *scheduler
			unlockOSThread()
		}
	}()
	if caller != nil && caller.noCallback != 0 {
		panic("runtime: function marked with #cgo nocallback called back into Go")
	}
	record := noescape(unsafe.Pointer(&fn))
	(*(*func(unsafe.Pointer))(unsafe.Pointer(&record)))(frame)
	returned = true
}

// scheduleUnderC is the scheduling loop of a thread that is in a callback.
func scheduleUnderC() {
	if mp := currentM(); mp.settleDeparture() {
		mp.schedule()
	}
	fatal("runtime.Goexit called in a thread that was not created by Go runtime")
}

// panicFromC is what SWIG's code passes to crosscall2.
//
//go:linkname panicFromC _cgo_panic
func panicFromC(message **byte) {
	panic(gostring(*message))
}

//lathe:external
var mallocTarget cTarget

// cMalloc is C.malloc, which never returns nil.
//
//go:linkname cMalloc
func cMalloc(size uintptr) unsafe.Pointer {
	address := mallocTarget.callWords(max(size, 1), 0, 0)
	if address == 0 {
		throw("runtime: C malloc failed")
	}
	return unsafe.Pointer(address)
}

// copyToC returns C memory with the bytes and a zero after them.
//
//go:linkname copyToC
func copyToC(bytes string) unsafe.Pointer {
	memory := unsafe.Slice((*byte)(cMalloc(uintptr(len(bytes))+1)), len(bytes)+1)
	memory[copy(memory, bytes)] = 0
	return unsafe.Pointer(&memory[0])
}

// copyFromC is C.GoBytes.
//
//go:linkname copyFromC
func copyFromC(source *byte, length int) []byte {
	if length < 0 {
		panic(errorString("gobytes: length out of range"))
	}
	bytes := make([]byte, length)
	copy(bytes, unsafe.Slice(source, length))
	return bytes
}

// Modules that call C without cgo link to these two.

//go:linkname gobytes
func gobytes(source *byte, length int) []byte { return copyFromC(source, length) }

//go:linkname gostringn
func gostringn(source *byte, length int) string { return slicebytetostring(nil, source, length) }

// escapeToC is never called. Generated code mentions it to move what C may see to the heap.
//
//go:linkname escapeToC
func escapeToC(value any) {
	escapedToC = value
}

var escapedToC any
