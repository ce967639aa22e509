# Support for Plan 9 assembly, whose functions take their arguments and give their results on the
# stack and may overwrite every register but RBP.

	.section .text.runtime.growForAssembly,"ax",@progbits

# growForAssembly runs a function whose stack check failed on a larger segment. The function jumps
# here with its own address in R12, the size of its arguments and results in R13, any context in
# RDX, and in AX the request for moreStack.
	.globl runtime.growForAssembly
	.type runtime.growForAssembly,@function
runtime.growForAssembly:
	push %rbp
	mov %rsp, %rbp
	and $-16, %rsp
	lea 16(%rbp), %rdi
	mov %r12, %rsi
	mov %r13, %rcx
	lea runtime.callWithCopy(%rip), %r11
	call runtime.moreStack
	xorps %xmm15, %xmm15
	leave
	ret
	.size runtime.growForAssembly, .-runtime.growForAssembly

# callWithCopy calls the function at RSI with a copy of the RCX bytes at RDI, and copies them back.
	.type runtime.callWithCopy,@function
runtime.callWithCopy:
	push %rbp
	mov %rsp, %rbp
	.irp register, %rdi, %rcx, %rbx, %r12, %r13, %r14, %r15
	push \register
	.endr
	sub %rcx, %rsp
	mov %rsi, %rax
	mov %rdi, %rsi
	mov %rsp, %rdi
	rep movsb
	xorps %xmm15, %xmm15
	call *%rax
	mov %rsp, %rsi
	mov -8(%rbp), %rdi
	mov -16(%rbp), %rcx
	rep movsb
	lea -56(%rbp), %rsp
	.irp register, %r15, %r14, %r13, %r12, %rbx
	pop \register
	.endr
	leave
	ret
	.size runtime.callWithCopy, .-runtime.callWithCopy

# Compilers at run time, such as wazero, take the code out of the func value of memmove and call it
# with gc's registers. A call from Go differs in having the func value in R10.
	.section .text.runtime.memmoveByValue,"ax",@progbits
	.type runtime.memmoveByValue,@function
runtime.memmoveByValue:
	lea runtime.memmoveValue(%rip), %r11
	cmp %r10, %r11
	mov $0, %r10d			# so that it cannot mislead a later call
	je memmove
	mov %rax, %rdi
	mov %rbx, %rsi
	mov %rcx, %rdx
	jmp memmove
	.size runtime.memmoveByValue, .-runtime.memmoveByValue

	.section .data.rel.ro.runtime.memmoveValue,"aw",@progbits
	.p2align 3
	.globl runtime.memmoveValue
	.hidden runtime.memmoveValue
runtime.memmoveValue:
	.quad runtime.memmoveByValue
