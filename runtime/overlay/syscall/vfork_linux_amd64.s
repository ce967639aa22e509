# func vfork(trap, a1, a2, a3 uintptr) (r1 uintptr, err Errno)
#
# The child may run on its parent's stack until it executes a program, and LLVM does not know that
# this function returns twice: it lets the child reuse slots that the parent still needs. So the
# child first saves the frames of this function and its caller, and the parent restores them. It
# must be the child that saves them, since the kernel may have written a pidfd there.

	.set SYS_MMAP, 9
	.set SYS_MUNMAP, 11
	.set READ_AND_WRITE, 0x3
	.set PRIVATE_AND_ANONYMOUS, 0x22
	.set LARGEST_ERRNO, 4095
	.set STACK_LIMIT, 8		# in the thread block

	.section .text.syscall.vfork,"ax",@progbits
	.globl syscall.vfork
	.type syscall.vfork,@function
syscall.vfork:
	push %rbp
	mov %rsp, %rbp
	.irp register, %rbx, %r12, %r13, %gs:STACK_LIMIT, %rdi, %rsi, %rdx, %rcx
	pushq \register
	.endr
	mov (%rbp), %r12
	add $16, %r12
	sub %rsp, %r12			# the size of both frames

	# The first word of the copy says how much was saved; a child with its own memory leaves it zero.
	mov $SYS_MMAP, %eax
	xor %edi, %edi
	lea 8(%r12), %rsi
	mov $READ_AND_WRITE, %edx
	mov $PRIVATE_AND_ANONYMOUS, %r10d
	mov $-1, %r8
	xor %r9d, %r9d
	syscall
	cmp $-LARGEST_ERRNO, %rax
	jae .Lreturn
	mov %rax, %r13

	mov 24(%rsp), %rax
	mov 16(%rsp), %rdi
	mov 8(%rsp), %rsi
	mov (%rsp), %rdx
	xor %r10d, %r10d
	xor %r8d, %r8d
	syscall
	test %rax, %rax
	jnz .Lparent
	mov %r12, (%r13)
	mov %r12, %rcx
	mov %rsp, %rsi
	lea 8(%r13), %rdi
	rep movsb
	jmp .Lreturn

.Lparent:
	mov %rax, %rbx
	mov (%r13), %rcx
	lea 8(%r13), %rsi
	mov %rsp, %rdi
	rep movsb
	mov $SYS_MUNMAP, %eax
	mov %r13, %rdi
	lea 8(%r12), %rsi
	syscall
	mov %rbx, %rax

.Lreturn:
	xor %edx, %edx
	cmp $-LARGEST_ERRNO, %rax
	jb 1f
	sub %rax, %rdx
	mov $-1, %rax
1:	add $32, %rsp
	# The child may have gone on to another segment.
	.irp register, %gs:STACK_LIMIT, %r13, %r12, %rbx, %rbp
	popq \register
	.endr
	ret
	.size syscall.vfork, .-syscall.vfork

	.section .note.GNU-stack,"",@progbits
