package runtime

import "unsafe"

// A savedContext holds what survives a call. amd64/switch.s knows the layout.
type savedContext struct {
	sp         uintptr // address of the slot that holds the return address
	pc         uintptr
	stackLimit uintptr
	bp         uintptr
	registers  [5]uintptr // RBX and R12 to R15
}

// amd64/switch.s finds these fields from the address of g.context.
const (
	_ = -(unsafe.Offsetof(g{}.syscallContext) - unsafe.Offsetof(g{}.context) - 72)
	_ = -(unsafe.Offsetof(g{}.onThread) - unsafe.Offsetof(g{}.context) - 144)
)

// contextOffset tells the assembly where g.context is.
var contextOffset = unsafe.Offsetof(g{}.context)

// startAt makes the context begin in goroutineStart on an empty stack.
func (c *savedContext) startAt(top, limit uintptr) {
	c.pc = goroutineStartPC()
	c.sp = top&^15 - 8
	c.stackLimit = limit
	c.bp = 0
	c.registers = [5]uintptr{}
	*(*uintptr)(unsafe.Pointer(c.sp)) = c.pc
}

// switchContext saves the caller in from, clears the onThread flag of from's goroutine, and
// continues next from to. It returns when somebody switches back.
//
//go:noescape
func switchContext(from, to *savedContext, next *g)

// callOnStack saves the caller in from and calls fn as goroutine gp, on the stack below sp.
//
//go:noescape
func callOnStack(from *savedContext, gp *g, sp uintptr, fn func())

// procyield tells the processor, n times, that the caller is spinning.
//
//go:linkname procyield
func procyield(n uint32)

// cputicks reads the time-stamp counter.
//
//go:linkname cputicks
func cputicks() int64
