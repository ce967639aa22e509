package runtime

import "unsafe"

// Codes that the kernel sends with a fault.
const (
	segvMapError     = 1
	segvAccessError  = 2
	busAddressError  = 2
	fpeIntegerDivide = 1
)

// nilPageSize bounds the addresses at which a fault means a nil pointer.
const nilPageSize = 4096

// preemptibleAt reports whether a signal may switch goroutines at an instruction.
func preemptibleAt(pc uintptr) bool {
	fn := findFunction(pc)
	return fn != nil && fn.flags&functionPreemptible != 0
}

func (at *interruption) push(word uintptr) {
	at.sp -= wordSize
	*(*uintptr)(unsafe.Pointer(at.sp)) = word
}

// enterSigpanic makes the interrupted code call sigpanic when the handler returns.
func (at *interruption) enterSigpanic() {
	if _, _, called := at.caller(); !called || findFunction(at.pc) != nil {
		at.pushFrame()
	}
	at.pc = codeOf(sigpanic)
}

// codeOf returns the address of a function's first instruction.
func codeOf(fn func()) uintptr {
	return **(**uintptr)(unsafe.Pointer(&fn))
}

// canPanic reports whether a fault of gp is the program's, and not the runtime's.
func canPanic(gp *g) bool {
	mp := currentM()
	return gp == mp.curg && mp.locks == 0 && gp.status == gRunning && gp.syscallContext.sp == 0
}

// sigpanic turns the fault that the signal handler recorded into a panic.
//
//go:noinline
func sigpanic() {
	gp := getg()
	if gp.sig == _SIGFPE {
		if gp.sigcode == fpeIntegerDivide {
			panicdivide()
		}
		panic(errorString("floating point error"))
	}
	// The kernel gives no address for one that the processor cannot even represent.
	located := gp.sigcode == busAddressError || gp.sig == _SIGSEGV && gp.sigcode <= segvAccessError
	if located && gp.sigaddr < nilPageSize {
		panicmem()
	}
	if gp.paniconfault {
		panic(errorAddressString{memoryErrorText, gp.sigaddr})
	}
	print("unexpected fault address ", hex(gp.sigaddr), "\n")
	throw("fault")
}

//go:linkname setPanicOnFault runtime/debug.setPanicOnFault
func setPanicOnFault(enabled bool) (previous bool) {
	gp := getg()
	previous, gp.paniconfault = gp.paniconfault, enabled
	return previous
}

// Breakpoint stops the program in a debugger. Without one, the program dies of SIGTRAP.
func Breakpoint() {
	breakpoint()
}

func breakpoint()
