package runtime

import (
	"internal/abi"
	"unsafe"
)

// A savedContext holds what survives a call. arm64/switch.s and arm64/cgo.s know the layout.
type savedContext struct {
	sp         uintptr
	pc         uintptr
	stackLimit uintptr
	bp         uintptr
	registers  [10]uintptr // X19 to X28
	floats     [8]uintptr  // D8 to D15
}

// contextExcess is how far the size of a savedContext moves the later fields of a g from where they
// are on amd64. Plan 9 assembly gets the address of a g plus this, and so finds goid where gc has it.
const contextExcess = 104

// arm64/switch.s finds these fields from the address of g.context.
const (
	_ = -(unsafe.Offsetof(g{}.syscallContext) - unsafe.Offsetof(g{}.context) - 248)
	_ = -(unsafe.Offsetof(g{}.onThread) - unsafe.Offsetof(g{}.context) - 176)
)

// redZone is how far below the stack pointer assembly may keep data.
const redZone = 16

// enterAt makes the context continue at pc, on the stack below top, with argument in X19.
//
//go:nosplit
func (c *savedContext) enterAt(pc, top, limit uintptr, argument unsafe.Pointer) {
	// A segment is found by the stack pointer, which must lie inside it even while it is empty.
	*c = savedContext{sp: top&^15 - 16, pc: pc, stackLimit: limit}
	c.registers[0] = uintptr(argument)
}

// startAt makes the context call fn on an empty stack.
//
//go:nosplit
func (c *savedContext) startAt(top, limit uintptr, fn func()) {
	c.enterAt(abi.FuncPCABIInternal(goexit)+instructionSize, top, limit, *(*unsafe.Pointer)(unsafe.Pointer(&fn)))
}

// floatRegisters returns where those that calls preserve are saved. A lane of a vector of pointers
// may end up in one, and stack maps do not follow them.
func (c *savedContext) floatRegisters() (low, high uintptr) {
	low = uintptr(unsafe.Pointer(&c.floats))
	return low, low + unsafe.Sizeof(c.floats)
}

// A frame saves registers above its return address. The last of the bits that a stack map's head
// has for them tells that the word after the first is skipped, and so may hold a value of the frame.
const stackMapHeadBits = preservedRegisters + 1

func savedRegisterAt(fp, head, n uintptr) uintptr {
	return fp + linkageSize + (n+min(n, head>>preservedRegisters&1))*wordSize
}

func objectsEnd(fp, head uintptr) uintptr {
	return fp + head>>preservedRegisters&1*(linkageSize+2*wordSize)
}

func frameEnd(fp, head, count uintptr) uintptr { return objectsEnd(fp, head) }

const registersOfMoreStack = 0

// Go code takes only the address of this.
func resumeContext()
