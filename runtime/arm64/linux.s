// The entry point, and what must talk to the kernel in its own convention.

	.set SYS_RT_SIGRETURN, 139
	.set SYS_CLONE, 220

	function _start
	mov x29, xzr
	adrp x18, runtime.m0
	add x18, x18, :lo12:runtime.m0
	mov x0, sp
	bl runtime.start
	udf 0
	end _start

// func setThreadBlock(mp *m)
	function runtime.setThreadBlock
	mov x18, x0
	ret
	end runtime.setThreadBlock

// func rawSyscall(number, a1, a2, a3, a4, a5, a6 uintptr) int
	function runtime.rawSyscall
	mov x8, x0
	mov x0, x1
	mov x1, x2
	mov x2, x3
	mov x3, x4
	mov x4, x5
	mov x5, x6
	svc 0
	ret
	end runtime.rawSyscall

// func cloneThread(flags, sp uintptr, tid *uint32, mp *m) int
	function runtime.cloneThread
	mov x9, x3
	mov x3, xzr
	mov x4, x2
	mov x8, SYS_CLONE
	svc 0
	cbz x0, 1f
	ret
1:	mov x29, xzr
	mov x18, x9
	mov x0, x9
	bl runtime.threadMain
	udf 0
	end runtime.cloneThread

// func callClock(clock uintptr, result *timespec, function, sp uintptr)
// The kernel builds its vDSO to leave X18 alone.
	function runtime.callClock
	stp x29, x30, [sp, -16]!
	mov x29, sp
	cbz x3, 1f
	and sp, x3, -16
1:	blr x2
	mov sp, x29
	ldp x29, x30, [sp], 16
	ret
	end runtime.callClock

// Signal handlers return here. Debuggers recognise these exact instructions.
	function runtime.sigreturn
	mov x8, SYS_RT_SIGRETURN
	svc 0
	udf 0
	end runtime.sigreturn

	.section .note.GNU-stack, "", @progbits
