// Crossings between Go and C; cgocall.go declares them. Both pass scalars in the same registers and
// preserve the same ones, so a crossing changes only the stack, and X18, which C may overwrite.

	.set THREAD_G, 0
	.set THREAD_LIMIT, 8
	.set THREAD_M, 16
	.set G_SYSCALL, 3		// a value of the status

	.set G_CONTEXT, 264		// syscallContext
	.set G_STATUS, 196
	.set M_CALLS, 16		// counts from m.p, which m.syscallP follows
	.set P_IN_SYSCALL, 16
	.set P_SYSCALLS, 32

// _cgo_call is the code of a func value whose record is a cTarget. It does what entersyscall does
// without touching an argument register, and calls the target on the thread's stack. It puts no tag
// on the p, and so ends as a system call does.
	function _cgo_call, hidden
	stp x29, x30, [sp, -16]!
	mov x29, sp
	stp x19, x15, [sp, -16]!
	ldp x9, x10, [x18, THREAD_G]
	mov w11, G_SYSCALL
	strb w11, [x9, G_STATUS]
	add x9, x9, G_CONTEXT
	add x11, x29, 16
	stp x11, x30, [x9]
	ldr x11, [x29]
	stp x10, x11, [x9, 16]
	stp x19, x20, [x9, 32]
	stp x21, x22, [x9, 48]
	stp x23, x24, [x9, 64]
	stp x25, x26, [x9, 80]
	stp x27, x28, [x9, 96]
	stp d8, d9, [x9, 112]
	stp d10, d11, [x9, 128]
	stp d12, d13, [x9, 144]
	stp d14, d15, [x9, 160]

	ldr x19, [x18, THREAD_M]
	adrp x9, runtime.callOffsets
	add x9, x9, :lo12:runtime.callOffsets
	ldp x9, x10, [x9]
	add x9, x19, x9
	ldr x11, [x9]
	stp xzr, x11, [x9]
	ldr x12, [x9, M_CALLS]
	add x12, x12, 1
	str x12, [x9, M_CALLS]
	ldr w12, [x11, P_SYSCALLS]
	add w12, w12, 1
	str w12, [x11, P_SYSCALLS]
	ldr x10, [x19, x10]
	add x11, x11, P_IN_SYSCALL
	stlr x19, [x11]
	and sp, x10, -16
	ldr x9, [x15, 8]
	blr x9
	mov x18, x19

	sub sp, x29, 32
	str x0, [sp]
	str d0, [sp, 8]
	bl runtime.exitsyscall
	ldr x0, [sp]
	ldr d0, [sp, 8]
	ldr x19, [x29, -16]
	mov sp, x29
	ldp x29, x30, [sp], 16
	ret
	end _cgo_call

// func callWithFrame(target *cTarget, frame unsafe.Pointer) int32
	function runtime.callWithFrame, hidden
	mov x15, x0
	mov x0, x1
	b _cgo_call
	end runtime.callWithFrame

// callForeign calls a foreignCall's function, which need not preserve what C preserves.
	function runtime.callForeign, hidden
	stp x29, x30, [sp, -16]!
	.irp register, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, d8, d9, d10, d11, d12, d13, d14, d15
	str \register, [sp, -16]!
	.endr
	ldp x9, x0, [x0]
	blr x9
	.irp register, d15, d14, d13, d12, d11, d10, d9, d8, x28, x27, x26, x25, x24, x23, x22, x21, x20, x19
	ldr \register, [sp], 16
	.endr
	ldp x29, x30, [sp], 16
	ret
	end runtime.callForeign

// Plan 9 assembly, too, calls crosscall2 as C does.
	function crosscall2.abi0, hidden
	b crosscall2
	end crosscall2.abi0

// func resumeGoroutine(fn uintptr, frame unsafe.Pointer, sp uintptr)
	function runtime.resumeGoroutine, hidden
	stp x29, x30, [sp, -32]!
	str x19, [sp, 16]
	mov x19, sp
	sub x29, x2, 16			// the frame of _cgo_call, so that a walk passes over C's
	sub sp, x2, 32
	mov x2, x19
	bl runtime.runCallback
	mov sp, x19
	ldr x19, [sp, 16]
	ldp x29, x30, [sp], 32
	ret
	end runtime.resumeGoroutine

// SWIG's code calls this to find out whether a stack has moved. None does.
	function _cgo_topofstack, hidden
	mov x0, xzr
	ret
	end _cgo_topofstack

// func cEnvironment() **byte
	function runtime.cEnvironment, hidden
	adrp x0, :got:environ
	ldr x0, [x0, :got_lo12:environ]
	ldr x0, [x0]
	ret
	end runtime.cEnvironment

// The functions that libc.go declares.
	.macro from_c name, c_name
	function runtime.\name, hidden
	stp x29, x30, [sp, -32]!
	mov x29, sp
	str x18, [sp, 16]
	bl \c_name
	ldr x18, [sp, 16]
	ldp x29, x30, [sp], 32
	ret
	end runtime.\name
	.endm

	from_c errnoLocation, __errno_location
	.irp name, abort, getauxval, setenv, unsetenv, pthread_self, pthread_create
	from_c \name, \name
	.endr
	.irp name, key_create, getspecific, setspecific, attr_init, attr_destroy, attr_getstacksize, attr_setstacksize, attr_setdetachstate
	from_c pthread_\name, pthread_\name
	.endr

// The C library's functions that run as calls from Go, and the variables by which package syscall
// finds those that change the credentials of all threads.
	.section .noptrdata.runtime.cLibraryTargets, "aw", @progbits
	.p2align 3
	.globl runtime.mallocTarget, runtime.credentialSetters
runtime.mallocTarget:
	.quad _cgo_call, malloc, 0
runtime.credentialSetters:
	.irp name, setegid, seteuid, setgid, setgroups, setregid, setresgid, setresuid, setreuid, setuid
	.weak syscall.cgo_libc_\name
	.hidden syscall.cgo_libc_\name
	.quad syscall.cgo_libc_\name, _cgo_call, \name, 0
	.endr

	.section .note.GNU-stack, "", @progbits
