# Moves arguments and results between registers and the frames that frame_amd64.go describes.

	.set INTEGERS, 0*8
	.set FLOATS, 6*8
	.set RESULTS, 14*8
	.set FLOAT_RESULTS, 18*8
	.set REGISTERS_SIZE, 22*8
	.set STACK_ARGUMENTS, 24*8
	.set STACK_LIMIT, 8

	.macro function name
	.section .text.\name,"ax",@progbits
	.globl \name
	.type \name,@function
	.p2align 4
\name:
	push %rbp
	mov %rsp, %rbp
	.endm

# func tryCall(function, words unsafe.Pointer, stackWords int) bool
	function reflect.tryCall
	push %rbx
	push %rbx
	mov %rdi, %r10
	mov %rsi, %rbx
	test %rdx, %rdx
	jz 2f
	lea (,%rdx,8), %rcx
	mov %rsp, %rax
	sub %rcx, %rax
	and $-16, %rax
	cmp %gs:STACK_LIMIT, %rax
	jb 4f
	mov %rax, %rsp
1:	mov STACK_ARGUMENTS-8(%rbx,%rdx,8), %rax
	mov %rax, -8(%rsp,%rdx,8)
	dec %rdx
	jnz 1b
2:	mov INTEGERS+0(%rbx), %rdi
	mov INTEGERS+8(%rbx), %rsi
	mov INTEGERS+16(%rbx), %rdx
	mov INTEGERS+24(%rbx), %rcx
	mov INTEGERS+32(%rbx), %r8
	mov INTEGERS+40(%rbx), %r9
	.irp n, 0,1,2,3,4,5,6,7
	movq FLOATS+8*\n(%rbx), %xmm\n
	.endr
	call *(%r10)
	mov %rax, RESULTS+0(%rbx)
	mov %rdx, RESULTS+8(%rbx)
	mov %rcx, RESULTS+16(%rbx)
	mov %r8, RESULTS+24(%rbx)
	.irp n, 0,1,2,3
	movq %xmm\n, FLOAT_RESULTS+8*\n(%rbx)
	.endr
	mov $1, %eax
3:	mov -8(%rbp), %rbx
	leave
	ret
4:	xor %eax, %eax
	jmp 3b
	.size reflect.tryCall, .-reflect.tryCall

# A stub saves the registers right below its caller's stack arguments, which makes them one frame,
# and calls handler(context, frame).
	.macro stub name, handler
	function \name
	sub $REGISTERS_SIZE, %rsp
	mov %rdi, INTEGERS+0(%rsp)
	mov %rsi, INTEGERS+8(%rsp)
	mov %rdx, INTEGERS+16(%rsp)
	mov %rcx, INTEGERS+24(%rsp)
	mov %r8, INTEGERS+32(%rsp)
	mov %r9, INTEGERS+40(%rsp)
	.irp n, 0,1,2,3,4,5,6,7
	movq %xmm\n, FLOATS+8*\n(%rsp)
	.endr
	mov %r10, %rdi
	mov %rsp, %rsi
	call \handler
	mov RESULTS+0(%rsp), %rax
	mov RESULTS+8(%rsp), %rdx
	mov RESULTS+16(%rsp), %rcx
	mov RESULTS+24(%rsp), %r8
	.irp n, 0,1,2,3
	movq FLOAT_RESULTS+8*\n(%rsp), %xmm\n
	.endr
	leave
	ret
	.size \name, .-\name
	.endm

	stub reflect.makeFuncStub, reflect.callReflect
	stub reflect.methodValueCall, reflect.callMethod

	.section .note.GNU-stack,"",@progbits
