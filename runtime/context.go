package runtime

import "unsafe"

// Each processor has its own savedContext, and defines these functions in its switch.s.

// contextOffset tells the assembly where g.context is.
//
//go:linkname contextOffset
var contextOffset = unsafe.Offsetof(g{}.context)

// Go code takes only the addresses of these.
func goexit()
func moreStack()
func resumeSuspended()

// switchContext saves the caller in from, moves the onThread flag from its goroutine to next, and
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

// cputicks reads the processor's counter of time.
//
//go:linkname cputicks
func cputicks() int64
