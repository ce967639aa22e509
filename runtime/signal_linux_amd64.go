package runtime

import (
	"internal/abi"
	"unsafe"
)

// generalRegisters is in the kernel's order, which amd64/switch.s knows too.
type generalRegisters struct {
	r8, r9, r10, r11, r12, r13, r14, r15 uintptr
	di, si, bp, bx, dx, ax, cx, sp       uintptr
	pc, flags                            uintptr
}

// A signalContext is the kernel's ucontext: the state of the code that a signal interrupted.
type signalContext struct {
	_ [5]uintptr
	generalRegisters
	cs, gs, fs, _ uint16
	_             [4]uintptr
	vectors       *vectorHeader
}

// A vectorHeader is what FXSAVE stores, with the kernel's note on what XSAVE stored after it.
type vectorHeader struct {
	_        [464]byte
	magic    uint32
	_        uint32
	features uint64
	size     uint32
	_        [28]byte
}

const (
	xsaveMagic = 0x46505853
	pkruState  = 1 << 9 // protection keys belong to the thread
)

// A machineState holds every register of a preempted goroutine. It must be aligned to 64 bytes.
type machineState struct {
	generalRegisters
	features   uint64 // the argument of XRSTOR, or 0 for FXRSTOR
	vectorSize uintptr
	_          [32]byte
	vectors    [11 << 10]byte
}

func (c *signalContext) interruption() interruption {
	return interruption{pc: c.pc, sp: c.sp, bp: c.bp}
}

// printRegisters uses the standard runtime's order and form.
func (c *signalContext) printRegisters() {
	const names, width = "rax    rbx    rcx    rdx    rdi    rsi    rbp    rsp    r8     r9     r10    r11    " +
		"r12    r13    r14    r15    rip    rflags cs     fs     gs     ", 7
	for i, value := range [...]uintptr{
		c.ax, c.bx, c.cx, c.dx, c.di, c.si, c.bp, c.sp, c.r8, c.r9, c.r10, c.r11,
		c.r12, c.r13, c.r14, c.r15, c.pc, c.flags, uintptr(c.cs), uintptr(c.fs), uintptr(c.gs),
	} {
		print(names[i*width:][:width], hex(value), "\n")
	}
}

// continueAt changes where the interrupted code goes on.
func (c *signalContext) continueAt(at interruption) {
	c.pc, c.sp, c.bp = at.pc, at.sp, at.bp
}

// continueFrom makes the return from the handler act like a switch to a saved context.
func (c *signalContext) continueFrom(to *savedContext) {
	c.pc, c.sp, c.bp = to.pc, to.sp+8, to.bp
	c.bx, c.r12, c.r13, c.r14, c.r15 = to.registers[0], to.registers[1], to.registers[2], to.registers[3], to.registers[4]
}

// capture copies the interrupted registers, and reports whether they fit.
func (s *machineState) capture(c *signalContext) bool {
	s.generalRegisters = c.generalRegisters
	s.features, s.vectorSize = 0, unsafe.Sizeof(vectorHeader{})
	if c.vectors.magic == xsaveMagic {
		s.features, s.vectorSize = c.vectors.features&^pkruState, uintptr(c.vectors.size)
	}
	if s.vectorSize > unsafe.Sizeof(s.vectors) {
		return false
	}
	memmove(unsafe.Pointer(&s.vectors), unsafe.Pointer(c.vectors), s.vectorSize)
	return true
}

// extent returns the memory that holds the captured registers.
func (s *machineState) extent() (low, high uintptr) {
	return uintptr(unsafe.Pointer(s)), uintptr(unsafe.Pointer(&s.vectors)) + s.vectorSize
}

// resumeThrough makes a switch to the context restore the registers, with scratch as its stack.
func (s *machineState) resumeThrough(c *savedContext, scratch *[16]uintptr, stackLimit uintptr) {
	top := uintptr(unsafe.Pointer(scratch)) + unsafe.Sizeof(*scratch)
	c.enterAt(abi.FuncPCABIInternal(resumeSuspended), top, stackLimit, unsafe.Pointer(s))
}

// sigreturn ends a signal handler. Go code takes only its address.
func sigreturn()
