# The switch between stack segments; stack.go describes them.

	.set STACK_LIMIT, 8		# in the thread block
	.set SLACK, 32 << 10
	.set MOST_ARGUMENTS, 32 << 10
	.set SEGMENT_NEXT, 0
	.set SEGMENT_TOP, 8
	.set SEGMENT_LEFT_AT, 16

	.cfi_sections .debug_frame
	.section .text.runtime.moreStack,"ax",@progbits

# moreStack takes the place of a function whose entry check has failed, and calls its body, at R11,
# on the next segment. The top five bits of AX are the logarithm of the frame's size, and the others
# count the pairs of argument words on the stack. Calls and returns stay paired, so a loop that
# crosses the boundary pays only for these few instructions.
	.globl runtime.moreStack
	.type runtime.moreStack,@function
	.p2align 4
runtime.moreStack:
	.cfi_startproc
	push %rbp
	.cfi_def_cfa_offset 16
	.cfi_offset %rbp, -16
	mov %rsp, %rbp
	.cfi_def_cfa_register %rbp
	push %rbx
	push %r12
	push %r13
	push %r14
	mov %gs:STACK_LIMIT, %rbx
	movzwl %ax, %r12d
	shr $11, %r12d
	xor %r13d, %r13d
	bts %r12, %r13
	add $SLACK + MOST_ARGUMENTS + 16, %r13	# the size that the segment needs
	mov SEGMENT_NEXT - SLACK(%rbx), %r12
	test %r12, %r12
	jz .Lgrow
	lea (%r12,%r13), %r14
	cmp SEGMENT_TOP(%r12), %r14
	ja .Lgrow
.Lswitch:
	mov %rsp, SEGMENT_LEFT_AT - SLACK(%rbx)
	mov SEGMENT_TOP(%r12), %rsp
	add $SLACK, %r12
	mov %r12, %gs:STACK_LIMIT
	and $0x7ff, %eax
	jz 2f
	shl $4, %eax
1:	push 8(%rbp,%rax)
	push (%rbp,%rax)
	sub $16, %eax
	jnz 1b
2:
	# gdb takes a caller at a lower address for a corrupt stack, unless it finds this name.
__morestack:
	call *%r11
	lea -32(%rbp), %rsp
	.size __morestack, . - __morestack
	mov %rbx, %gs:STACK_LIMIT
	pop %r14
	pop %r13
	pop %r12
	pop %rbx
	.cfi_remember_state
	pop %rbp
	.cfi_def_cfa %rsp, 8
	ret

.Lgrow:
	.cfi_restore_state
	.irp register, %rax, %rdi, %rsi, %rdx, %rcx, %r8, %r9, %r10, %r11
	push \register
	.endr
	mov %rsp, %r14
	sub $64, %rsp
	and $-16, %rsp
	.irp index, 0, 1, 2, 3, 4, 5, 6, 7
	movsd %xmm\index, 8 * \index(%rsp)
	.endr
	movq $0, %gs:STACK_LIMIT
	lea -SLACK(%rbx), %rdi
	mov %r13, %rsi
	call runtime.growStack
	mov %rax, %r12
	.irp index, 0, 1, 2, 3, 4, 5, 6, 7
	movsd 8 * \index(%rsp), %xmm\index
	.endr
	mov %r14, %rsp
	.irp register, %r11, %r10, %r9, %r8, %rcx, %rdx, %rsi, %rdi, %rax
	pop \register
	.endr
	jmp .Lswitch
	.cfi_endproc
	.size runtime.moreStack, .-runtime.moreStack
