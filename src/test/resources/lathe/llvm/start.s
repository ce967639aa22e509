# The least runtime for the programs in run/: a thread block, two stack segments and a way to fail.

	.set SLACK, 32 << 10
	.set SEGMENT, 1 << 20

	.globl _start, fail, resume, runtime.growStack, runtime.hasAVX2, runtime.hasFastStrings
	.globl runtime.hasSSE41, runtime.hasPOPCNT, runtime.hasFMA, floor, fma
	.globl runtime.barrier, runtime.logPointer, runtime.movePointers, runtime.fillPointers
_start:
	mov $158, %eax			# arch_prctl(ARCH_SET_GS, block)
	mov $0x1001, %edi
	mov $block, %esi
	syscall
	mov $first + 2 * SLACK, %esp
	movq $first + SLACK, %gs:8
	call main
	xor %edi, %edi
fail:
	mov $60, %eax
	syscall

runtime.growStack:
	mov $second, %eax
	mov %rax, (%rdi)
	movq $second + SEGMENT, 8(%rax)
	ret

# Jumps to a resume point with every register spoilt.
resume:
	.irp register, %rax, %rbx, %rcx, %rdx, %rsi, %r8, %r9, %r10, %r11, %r12, %r13, %r14, %r15
	mov $-1, \register
	.endr
	mov (%rdi), %rbp
	mov 8(%rdi), %rsp
	jmp *16(%rdi)

runtime.movePointers:
	jmp memmove
runtime.fillPointers:
	jmp memset

floor:
runtime.logPointer:
	.irp count, 1, 2, 3, 4, 5, 6, 7, 8
	.globl runtime.logWords\count
runtime.logWords\count:
	.endr
fma:
	ud2

	.data
runtime.hasSSE41:
runtime.hasPOPCNT:
runtime.hasFMA:
	.byte 1
runtime.hasAVX2:
runtime.hasFastStrings:
	.byte 0

	.bss
	.p2align 12
block:	.zero 4096
runtime.barrier:
	.zero 4096
first:	.zero 2 * SLACK
second:	.zero SEGMENT
