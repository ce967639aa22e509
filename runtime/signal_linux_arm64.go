package runtime

import (
	"internal/abi"
	"unsafe"
)

// A signalContext is the kernel's ucontext: the state of the code that a signal interrupted.
// arm64/switch.s knows the layout.
type signalContext struct {
	_              [23]uintptr
	x              [29]uintptr
	bp, lr, sp, pc uintptr
	state          uintptr
	_              uintptr
	vectors        vectorRecord // the first of several records
}

type vectorRecord struct {
	magic, size uint32
	_           [2]uint32
	registers   [2 * 32]uintptr
}

const vectorMagic = 0x46508001

// A machineState holds every register of a preempted goroutine, as a frame that rt_sigreturn takes.
// It must be aligned to 16 bytes.
type machineState struct {
	_ [128]byte
	signalContext
	_ [4096 - unsafe.Sizeof(vectorRecord{})]byte // zeros end the records
}

func (c *signalContext) interruption() interruption {
	return interruption{pc: c.pc, sp: c.sp, bp: c.bp, lr: c.lr}
}

// continueAt changes where the interrupted code goes on.
func (c *signalContext) continueAt(at interruption) {
	c.pc, c.sp, c.bp, c.lr = at.pc, at.sp, at.bp, at.lr
}

// continueFrom makes the return from the handler act like a switch to a saved context.
func (c *signalContext) continueFrom(to *savedContext) {
	c.pc, c.sp, c.x[0] = abi.FuncPCABIInternal(resumeContext), to.sp, uintptr(unsafe.Pointer(to))
	c.x[18] = uintptr(unsafe.Pointer(currentM()))
}

// printRegisters uses the standard runtime's order and form.
func (c *signalContext) printRegisters() {
	for i, value := range c.x {
		padding := "      "
		if i >= 10 {
			padding = padding[1:]
		}
		print("r", i, padding, hex(value), "\n")
	}
	print("r29     ", hex(c.bp), "\nlr      ", hex(c.lr), "\nsp      ", hex(c.sp), "\npc      ", hex(c.pc), "\n")
}

// capture copies the interrupted registers, and reports whether it knows them all. Scalable vectors
// are left out, as neither compiled code nor the library's assembly uses them.
func (s *machineState) capture(c *signalContext) bool {
	s.signalContext = *c
	return c.vectors.magic == vectorMagic
}

// extent returns the memory that holds the captured registers.
func (s *machineState) extent() (low, high uintptr) {
	return uintptr(unsafe.Pointer(&s.x)), uintptr(unsafe.Pointer(&s.vectors)) + unsafe.Sizeof(s.vectors)
}

// resumeThrough makes a switch to the context restore the registers, with scratch as its stack.
func (s *machineState) resumeThrough(c *savedContext, scratch *[16]uintptr, stackLimit uintptr) {
	top := uintptr(unsafe.Pointer(scratch)) + unsafe.Sizeof(*scratch)
	c.enterAt(abi.FuncPCABIInternal(resumeSuspended), top, stackLimit, unsafe.Pointer(s))
}

// sigreturn ends a signal handler. Go code takes only its address.
func sigreturn()
