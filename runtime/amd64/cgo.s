# Crossings between Go and C; cgocall.go declares them. Both pass scalars in the same registers and
# preserve the same ones, so a crossing changes only the stack.

	.set THREAD_G, 0
	.set THREAD_LIMIT, 8
	.set THREAD_M, 16
	.set THREAD_PREEMPT, 24
	.set G_RUNNING, 2		# two values of the status
	.set G_SYSCALL, 3
	.set UNFENCED, 1

	.set G_CONTEXT, 160		# syscallContext
	.set G_STATUS, 92
	.set M_SYSCALL_P, 8		# these two count from m.p
	.set M_CALLS, 16
	.set P_IN_SYSCALL, 16
	.set P_SYSCALLS, 32

	.set OFFSET_P, 0		# the elements of callOffsets
	.set OFFSET_STACK, 8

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

# _cgo_call is the code of a func value whose record is a cTarget. It does what entersyscall does
# without touching an argument register, and calls the target on the thread's stack. cgoreturn.go
# explains the way back.
FUNCTION _cgo_call
	mov %gs:THREAD_G, %r11
	mov %rsp, G_CONTEXT(%r11)
	mov (%rsp), %rax
	mov %rax, G_CONTEXT+8(%r11)
	mov %gs:THREAD_LIMIT, %rax
	mov %rax, G_CONTEXT+16(%r11)
	mov %rbp, G_CONTEXT+24(%r11)
	mov %rbx, G_CONTEXT+32(%r11)
	mov %r12, G_CONTEXT+40(%r11)
	mov %r13, G_CONTEXT+48(%r11)
	mov %r14, G_CONTEXT+56(%r11)
	mov %r15, G_CONTEXT+64(%r11)
	movb $G_SYSCALL, G_STATUS(%r11)
	push %rbp
	mov %rsp, %rbp
	push %rbx
	push %r10

	mov %gs:THREAD_M, %r11
	mov runtime.callOffsets+OFFSET_P(%rip), %rax
	add %r11, %rax
	mov (%rax), %rbx
	movq $0, (%rax)
	mov %rbx, M_SYSCALL_P(%rax)
	incq M_CALLS(%rax)
	incl P_SYSCALLS(%rbx)
	mov runtime.callOffsets+OFFSET_STACK(%rip), %rax
	mov (%r11,%rax), %rax
	add runtime.callTag(%rip), %r11
	mov %r11, P_IN_SYSCALL(%rbx)
	and $-16, %rax
	mov %rax, %rsp
	mov $8, %eax			# a function without a prototype may be variadic
	call *8(%r10)
	lea -16(%rbp), %rsp

	mov %gs:THREAD_M, %rdi
	mov runtime.callOffsets+OFFSET_P(%rip), %rsi
	mov %rbx, (%rdi,%rsi)
	lea UNFENCED(%rdi), %rdx
	cmp %rdx, P_IN_SYSCALL(%rbx)
	jne 2f
	movq $0, P_IN_SYSCALL(%rbx)
	mov THREAD_G(%rdi), %r11
	movb $G_RUNNING, G_STATUS(%r11)
	movq $0, G_CONTEXT(%r11)
	cmpq $0, THREAD_PREEMPT(%rdi)
	jne 3f
1:	mov 8(%rsp), %rbx
	leave
	ret

2:	movq $0, (%rdi,%rsi)
	lea runtime.exitsyscall(%rip), %rcx
	jmp 4f
3:	lea runtime.yieldToRequest(%rip), %rcx
4:	mov %rax, %rbx
	movq %xmm0, (%rsp)
	call *%rcx
	mov %rbx, %rax
	movq (%rsp), %xmm0
	jmp 1b
END _cgo_call

# func callWithFrame(target *cTarget, frame unsafe.Pointer) int32
FUNCTION runtime.callWithFrame
	mov %rdi, %r10
	mov %rsi, %rdi
	jmp _cgo_call
END runtime.callWithFrame

# callForeign calls a foreignCall's function, which need not preserve what C preserves.
FUNCTION runtime.callForeign
	.irp register, %rbp, %rbx, %r12, %r13, %r14, %r15, %rax
	push \register
	.endr
	mov 0(%rdi), %r11
	mov 8(%rdi), %rdi
	call *%r11
	.irp register, %rcx, %r15, %r14, %r13, %r12, %rbx, %rbp
	pop \register
	.endr
	ret
END runtime.callForeign

# Plan 9 assembly, too, calls crosscall2 as C does.
FUNCTION crosscall2.abi0
	jmp crosscall2
END crosscall2.abi0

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
