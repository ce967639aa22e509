# Jumps and traps for panic.go and fault.go.

	.section .text.runtime.resumeAt,"ax",@progbits
	.globl runtime.resumeAt
	.type runtime.resumeAt,@function
runtime.resumeAt:
	mov 16(%rdi), %rax
	mov (%rdi), %rbp
	mov 8(%rdi), %rsp
	mov %rsi, %gs:8
	jmp *%rax
	.size runtime.resumeAt, .-runtime.resumeAt

	.section .text.runtime.breakpoint,"ax",@progbits
	.globl runtime.breakpoint
	.type runtime.breakpoint,@function
runtime.breakpoint:
	int3
	ret
	.size runtime.breakpoint, .-runtime.breakpoint
