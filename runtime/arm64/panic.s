// Jumps and traps for panic.go and fault.go.

	.set STACK_LIMIT, 8		// in the thread block

// func resumeAt(resume *[3]uintptr, limit uintptr)
	function runtime.resumeAt
	ldp x29, x2, [x0]
	ldr x3, [x0, 16]
	mov sp, x2
	str x1, [x18, STACK_LIMIT]
	br x3
	end runtime.resumeAt

	function runtime.breakpoint
	brk 0
	ret
	end runtime.breakpoint

	.section .note.GNU-stack, "", @progbits
