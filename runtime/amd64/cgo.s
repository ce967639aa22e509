# Crossings between Go and C; cgocall.go declares them. Both pass scalars in the same registers and
# preserve the same ones, so a crossing changes only the stack.

	.set THREAD_G, 0
	.set THREAD_LIMIT, 8
	.set THREAD_M, 16
	.set G_SYSCALL, 3		# the status

	# The elements of callOffsets.
	.set G_CONTEXT, 0
	.set G_STATUS, 8
	.set M_P, 16
	.set M_SYSCALL_P, 24
	.set M_CALLS, 32
	.set M_STACK, 40
	.set P_SYSCALLS, 48
	.set P_IN_SYSCALL, 56

.macro FUNCTION name
	.section .text.\name, "ax", @progbits
	.p2align 4
	.globl \name
	.hidden \name
	.type \name, @function
\name:
.endm

.macro END name
	.size \name, . - \name
.endm

# Puts the address of a field of the structure in a register in RAX.
.macro FIELD field, base
	mov runtime.callOffsets+\field(%rip), %rax
	add \base, %rax
.endm

# _cgo_call is the code of a func value whose record is a cTarget. It does what entersyscall does
# without touching an argument register, and calls the target on the thread's stack.
FUNCTION _cgo_call
	mov %gs:THREAD_G, %r11
	FIELD G_CONTEXT, %r11
	mov %rsp, 0(%rax)
	mov %rbp, 24(%rax)
	mov %rbx, 32(%rax)
	mov %r12, 40(%rax)
	mov %r13, 48(%rax)
	mov %r14, 56(%rax)
	mov %r15, 64(%rax)
	push %rbp
	mov %rsp, %rbp
	push %rbx
	push %r10
	mov 8(%rbp), %rbx
	mov %rbx, 8(%rax)
	mov %gs:THREAD_LIMIT, %rbx
	mov %rbx, 16(%rax)
	FIELD G_STATUS, %r11
	movb $G_SYSCALL, (%rax)

	mov %gs:THREAD_M, %rbx
	FIELD M_P, %rbx
	mov (%rax), %r11
	movq $0, (%rax)
	FIELD M_SYSCALL_P, %rbx
	mov %r11, (%rax)
	FIELD M_CALLS, %rbx
	incq (%rax)
	FIELD P_SYSCALLS, %r11
	incl (%rax)
	FIELD P_IN_SYSCALL, %r11
	mov %rbx, (%rax)

	FIELD M_STACK, %rbx
	mov (%rax), %rsp
	and $-16, %rsp
	mov $8, %eax			# a function without a prototype may be variadic
	call *8(%r10)
	lea -16(%rbp), %rsp
	mov %rax, %rbx
	movq %xmm0, (%rsp)
	call runtime.exitsyscall
	mov %rbx, %rax
	movq (%rsp), %xmm0
	mov 8(%rsp), %rbx
	leave
	ret
END _cgo_call

# func callWithFrame(target *cTarget, frame unsafe.Pointer) int32
FUNCTION runtime.callWithFrame
	mov %rdi, %r10
	mov %rsi, %rdi
	jmp _cgo_call
END runtime.callWithFrame

# func resumeGoroutine(fn uintptr, frame unsafe.Pointer, sp uintptr)
FUNCTION runtime.resumeGoroutine
	push %rbp
	push %rbx
	mov %rsp, %rbx
	lea -8(%rdx), %rbp		# the frame of _cgo_call, so that a walk passes over C's
	lea -24(%rdx), %rsp
	mov %rbx, %rdx
	call runtime.runCallback
	mov %rbx, %rsp
	pop %rbx
	pop %rbp
	ret
END runtime.resumeGoroutine

# SWIG's code calls this to find out whether a stack has moved. None does.
FUNCTION _cgo_topofstack
	xor %eax, %eax
	ret
END _cgo_topofstack

# func cEnvironment() **byte
FUNCTION runtime.cEnvironment
	mov environ@GOTPCREL(%rip), %rax
	mov (%rax), %rax
	ret
END runtime.cEnvironment

# The C library's functions that run as calls from Go, and the variables by which package syscall
# finds those that change the credentials of all threads.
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
