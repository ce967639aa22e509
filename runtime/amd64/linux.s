# The entry point, and what must talk to the kernel in its own convention.

	.set SYS_RT_SIGRETURN, 15
	.set SYS_CLONE, 56
	.set SYS_ARCH_PRCTL, 158
	.set ARCH_SET_GS, 0x1001

.macro FUNCTION name
	.section .text.\name, "ax", @progbits
	.p2align 4
	.globl \name
	.type \name, @function
\name:
.endm

.macro END name
	.size \name, . - \name
.endm

FUNCTION _start
	xor %ebp, %ebp
	lea runtime.m0(%rip), %rdi
	call runtime.setThreadBlock
	mov %rsp, %rdi
	and $-16, %rsp
	call runtime.start
	ud2
END _start

# func setThreadBlock(mp *m)
FUNCTION runtime.setThreadBlock
	mov %rdi, %rsi
	mov $ARCH_SET_GS, %edi
	mov $SYS_ARCH_PRCTL, %eax
	syscall
	ret
END runtime.setThreadBlock

# func rawSyscall(number, a1, a2, a3, a4, a5, a6 uintptr) int
FUNCTION runtime.rawSyscall
	mov %rdi, %rax
	mov %rsi, %rdi
	mov %rdx, %rsi
	mov %rcx, %rdx
	mov %r8, %r10
	mov %r9, %r8
	mov 8(%rsp), %r9
	syscall
	ret
END runtime.rawSyscall

# func cloneThread(flags, sp uintptr, tid *uint32, mp *m) int
FUNCTION runtime.cloneThread
	mov %rdx, %r10
	mov %rcx, %r9
	xor %r8d, %r8d
	mov $SYS_CLONE, %eax
	syscall
	test %rax, %rax
	jz 1f
	ret
1:	xor %ebp, %ebp
	mov %r9, %rdi
	call runtime.setThreadBlock
	mov %r9, %rdi
	call runtime.threadMain
	ud2
END runtime.cloneThread

# func callClock(clock uintptr, result *timespec, function, sp uintptr)
FUNCTION runtime.callClock
	push %rbp
	mov %rsp, %rbp
	test %rcx, %rcx
	cmovz %rsp, %rcx
	and $-16, %rcx
	mov %rcx, %rsp
	call *%rdx
	leave
	ret
END runtime.callClock

# Signal handlers return here. Debuggers recognise these exact instructions.
FUNCTION runtime.sigreturn
	movq $SYS_RT_SIGRETURN, %rax
	syscall
	ud2
END runtime.sigreturn

	.section .note.GNU-stack, "", @progbits
