// Switches between stacks. context_arm64.go declares the functions and the layout.

	.set CONTEXT_SP, 0		// then the pc
	.set CONTEXT_LIMIT, 16		// then the frame pointer
	.set CONTEXT_REGISTERS, 32
	.set SYSCALL_CONTEXT, 248	// these two count from g.context
	.set ON_THREAD, 176

	.set THREAD_G, 0
	.set THREAD_LIMIT, 8

	.macro preserved operation, context
	\operation x19, x20, [\context, CONTEXT_REGISTERS]
	\operation x21, x22, [\context, CONTEXT_REGISTERS + 16]
	\operation x23, x24, [\context, CONTEXT_REGISTERS + 32]
	\operation x25, x26, [\context, CONTEXT_REGISTERS + 48]
	\operation x27, x28, [\context, CONTEXT_REGISTERS + 64]
	\operation d8, d9, [\context, CONTEXT_REGISTERS + 80]
	\operation d10, d11, [\context, CONTEXT_REGISTERS + 96]
	\operation d12, d13, [\context, CONTEXT_REGISTERS + 112]
	\operation d14, d15, [\context, CONTEXT_REGISTERS + 128]
	.endm

// save records the caller. It clobbers X9.
	.macro save context
	mov x9, sp
	stp x9, x30, [\context, CONTEXT_SP]
	ldr x9, [x18, THREAD_LIMIT]
	stp x9, x29, [\context, CONTEXT_LIMIT]
	preserved stp, \context
	.endm

// load leaves the context's pc in X30 and its stack limit in X9.
	.macro load context
	ldp x9, x30, [\context, CONTEXT_SP]
	mov sp, x9
	ldp x9, x29, [\context, CONTEXT_LIMIT]
	preserved ldp, \context
	.endm

// func switchContext(from, to *savedContext, next *g)
	function runtime.switchContext
	save x0
	mov w9, 1
	str w9, [x1, ON_THREAD]
	load x1
	stp x2, x9, [x18, THREAD_G]
	// Whoever sees the flag cleared must see the context and the stack too.
	add x0, x0, ON_THREAD
	stlr wzr, [x0]
	ret
	end runtime.switchContext

// resumeContext continues the context at X0, after a signal handler has set the thread block.
	function runtime.resumeContext
	load x0
	ret
	end runtime.resumeContext

// func callOnStack(from *savedContext, gp *g, sp uintptr, fn func())
	function runtime.callOnStack
	stp x29, x30, [sp, -32]!
	mov x29, sp
	add x9, sp, 32
	stp x9, x30, [x0, CONTEXT_SP]
	ldr x9, [sp]
	ldp x10, x11, [x18, THREAD_G]
	stp x11, x9, [x0, CONTEXT_LIMIT]
	preserved stp, x0
	stp x10, x11, [sp, 16]
	stp x1, xzr, [x18, THREAD_G]
	and sp, x2, -16
	mov x15, x3
	ldr x9, [x15]
	blr x9
	mov sp, x29
	ldp x10, x11, [sp, 16]
	stp x10, x11, [x18, THREAD_G]
	ldp x29, x30, [sp], 32
	ret
	end runtime.callOnStack

	.macro entering name, next
	function \name
	ldr x0, [x18, THREAD_G]
	adrp x9, runtime.contextOffset
	ldr x9, [x9, :lo12:runtime.contextOffset]
	add x0, x0, x9
	add x0, x0, SYSCALL_CONTEXT
	save x0
	b \next
	end \name
	.endm

	entering runtime.entersyscall, runtime.beginSyscall
	entering runtime.entersyscallblock, runtime.beginBlockingSyscall

// goexit is the root of every goroutine, which starts at its second instruction with its function
// in X19.
	function runtime.goexit
	nop
	mov x15, x19
	mov x19, xzr
	ldr x9, [x15]
	blr x9
	bl runtime.goexit1
	udf 0
	end runtime.goexit

// resumeSuspended continues the code that a signal preempted. X19 points to the machineState.
// Only the kernel can set every register and the pc at once. It also sets the signal mask, the
// signal stack and X18, which must stay this thread's.
	function runtime.resumeSuspended
	.set STATE_SIGNAL_STACK, 128 + 16
	.set STATE_MASK, 128 + 40
	.set STATE_X18, 128 + 184 + 18 * 8
	.set SYS_SIGALTSTACK, 132
	.set SYS_RT_SIGPROCMASK, 135
	mov x0, xzr
	add x1, x19, STATE_SIGNAL_STACK
	mov x8, SYS_SIGALTSTACK
	svc 0
	mov x0, xzr
	mov x1, xzr
	add x2, x19, STATE_MASK
	mov x3, 8
	mov x8, SYS_RT_SIGPROCMASK
	svc 0
	str x18, [x19, STATE_X18]
	mov sp, x19
	b runtime.sigreturn
	end runtime.resumeSuspended

// func procyield(n uint32)
	function runtime.procyield
	cbz w0, 2f
1:	isb				// YIELD takes no time on most processors
	subs w0, w0, 1
	b.ne 1b
2:	ret
	end runtime.procyield

// func cputicks() int64
	function runtime.cputicks
	isb
	mrs x0, cntvct_el0
	ret
	end runtime.cputicks

	.section .note.GNU-stack, "", @progbits
