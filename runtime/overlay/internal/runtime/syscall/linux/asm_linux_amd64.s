# func Syscall6(num, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2, errno uintptr)
	.set LARGEST_ERRNO, 4095

	.section .text.Syscall6,"ax",@progbits
	.globl "internal/runtime/syscall/linux.Syscall6"
	.type "internal/runtime/syscall/linux.Syscall6",@function
	.p2align 4
"internal/runtime/syscall/linux.Syscall6":
	push %rbp
	mov %rsp, %rbp
	mov %rdi, %rax
	mov %rsi, %rdi
	mov %rdx, %rsi
	mov %rcx, %rdx
	mov %r8, %r10
	mov %r9, %r8
	mov 16(%rbp), %r9
	syscall
	xor %ecx, %ecx
	cmp $-LARGEST_ERRNO, %rax
	jb 1f
	sub %rax, %rcx
	mov $-1, %rax
	xor %edx, %edx
1:	pop %rbp
	ret
	.size "internal/runtime/syscall/linux.Syscall6", .-"internal/runtime/syscall/linux.Syscall6"

	.section .note.GNU-stack,"",@progbits
