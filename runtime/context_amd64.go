package runtime

import (
	"internal/abi"
	"unsafe"
)

// A savedContext holds what survives a call. amd64/switch.s knows the layout.
type savedContext struct {
	sp         uintptr // address of the slot that holds the return address
	pc         uintptr
	stackLimit uintptr
	bp         uintptr
	registers  [5]uintptr // RBX and R12 to R15
}

// contextExcess is explained in context_arm64.go.
const contextExcess = 0

// amd64/switch.s finds these fields from the address of g.context.
const (
	_ = -(unsafe.Offsetof(g{}.syscallContext) - unsafe.Offsetof(g{}.context) - 144)
	_ = -(unsafe.Offsetof(g{}.onThread) - unsafe.Offsetof(g{}.context) - 72)
)

// redZone is how far below the stack pointer assembly may keep data.
const redZone = 128

// enterAt makes the context continue at pc, on the stack below top, with argument in RBX.
//
//go:nosplit
func (c *savedContext) enterAt(pc, top, limit uintptr, argument unsafe.Pointer) {
	*c = savedContext{sp: top&^15 - 8, pc: pc, stackLimit: limit}
	c.registers[0] = uintptr(argument)
	*(*uintptr)(unsafe.Pointer(c.sp)) = pc
}

// startAt makes the context call fn on an empty stack.
//
//go:nosplit
func (c *savedContext) startAt(top, limit uintptr, fn func()) {
	c.enterAt(abi.FuncPCABIInternal(goexit)+1, top, limit, *(*unsafe.Pointer)(unsafe.Pointer(&fn)))
}

// floatRegisters returns where those that calls preserve are saved. There are none.
//
//lathe:inline
func (c *savedContext) floatRegisters() (low, high uintptr) { return 0, 0 }

// stackMapHeadBits is how many bits of a stack map's head describe the saved registers.
const stackMapHeadBits = preservedRegisters

// savedRegisterAt returns where a frame has the nth of the registers that it saves.
//
//lathe:inline
func savedRegisterAt(fp, head, n uintptr) uintptr { return fp - (n+1)*wordSize }

// objectsEnd returns the address from which a frame's objects descend.
//
//lathe:inline
func objectsEnd(fp, head uintptr) uintptr { return fp }

// frameEnd returns an address above the values of a frame that saves count registers.
//
//lathe:inline
func frameEnd(fp, head, count uintptr) uintptr { return fp - count*wordSize }

// registersOfMoreStack is how many of savedContext.registers moreStack pushes, in that order.
const registersOfMoreStack = 4
