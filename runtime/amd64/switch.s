# Switches between stacks. context_amd64.go declares the functions and the layout.

	.set CONTEXT_SP, 0
	.set CONTEXT_PC, 8
	.set CONTEXT_LIMIT, 16
	.set CONTEXT_BP, 24
	.set CONTEXT_REGISTERS, 32
	.set SYSCALL_CONTEXT, 144	# these two count from g.context
	.set ON_THREAD, 72

	.set THREAD_G, 0
	.set THREAD_LIMIT, 8

	.cfi_sections .debug_frame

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

# SAVE records the caller, whose return address is on top of the stack. It clobbers RAX.
.macro SAVE context
	mov %rsp, CONTEXT_SP(\context)
	mov (%rsp), %rax
	mov %rax, CONTEXT_PC(\context)
	mov %gs:THREAD_LIMIT, %rax
	mov %rax, CONTEXT_LIMIT(\context)
	mov %rbp, CONTEXT_BP(\context)
	mov %rbx, CONTEXT_REGISTERS(\context)
	mov %r12, CONTEXT_REGISTERS+8(\context)
	mov %r13, CONTEXT_REGISTERS+16(\context)
	mov %r14, CONTEXT_REGISTERS+24(\context)
	mov %r15, CONTEXT_REGISTERS+32(\context)
.endm

# func switchContext(from, to *savedContext, next *g)
FUNCTION runtime.switchContext
	SAVE %rdi
	movl $1, ON_THREAD(%rsi)
	mov CONTEXT_SP(%rsi), %rsp
	mov CONTEXT_BP(%rsi), %rbp
	mov CONTEXT_REGISTERS(%rsi), %rbx
	mov CONTEXT_REGISTERS+8(%rsi), %r12
	mov CONTEXT_REGISTERS+16(%rsi), %r13
	mov CONTEXT_REGISTERS+24(%rsi), %r14
	mov CONTEXT_REGISTERS+32(%rsi), %r15
	mov CONTEXT_LIMIT(%rsi), %rax
	mov %rax, %gs:THREAD_LIMIT
	mov %rdx, %gs:THREAD_G
	movl $0, ON_THREAD(%rdi)
	ret
END runtime.switchContext

# func callOnStack(from *savedContext, gp *g, sp uintptr, fn func())
FUNCTION runtime.callOnStack
	.cfi_startproc
	SAVE %rdi
	push %rbp
	.cfi_def_cfa_offset 16
	.cfi_offset %rbp, -16
	mov %rsp, %rbp
	.cfi_def_cfa_register %rbp
	push %gs:THREAD_G
	push %gs:THREAD_LIMIT
	mov %rsi, %gs:THREAD_G
	movq $0, %gs:THREAD_LIMIT
	and $-16, %rdx
	mov %rdx, %rsp
	mov %rcx, %r10
	call *(%r10)
	lea -16(%rbp), %rsp
	pop %gs:THREAD_LIMIT
	pop %gs:THREAD_G
	pop %rbp
	.cfi_def_cfa %rsp, 8
	ret
	.cfi_endproc
END runtime.callOnStack

# func entersyscall()
FUNCTION runtime.entersyscall
	mov %gs:THREAD_G, %rdi
	add runtime.contextOffset(%rip), %rdi
	add $SYSCALL_CONTEXT, %rdi
	SAVE %rdi
	jmp runtime.beginSyscall
END runtime.entersyscall

# func entersyscallblock()
FUNCTION runtime.entersyscallblock
	mov %gs:THREAD_G, %rdi
	add runtime.contextOffset(%rip), %rdi
	add $SYSCALL_CONTEXT, %rdi
	SAVE %rdi
	jmp runtime.beginBlockingSyscall
END runtime.entersyscallblock

# goexit is the root of every goroutine, which starts at its second byte with its function in RBX.
FUNCTION runtime.goexit
	.cfi_startproc
	.cfi_def_cfa %rbp, 16		# RBP is 0, which ends the runtime's walks
	.cfi_undefined %rip		# and this ends a debugger's
	nop
	mov %rbx, %r10
	xor %ebx, %ebx
	call *(%r10)
	call runtime.goexit1
	ud2
	.cfi_endproc
END runtime.goexit

# resumeSuspended continues the code that a signal preempted. RBX points to the machineState.
FUNCTION runtime.resumeSuspended
	.set STATE_FEATURES, 144
	.set STATE_VECTORS, 192
	mov STATE_FEATURES(%rbx), %eax
	mov STATE_FEATURES+4(%rbx), %edx
	test %eax, %eax
	jz 1f
	xrstor64 STATE_VECTORS(%rbx)
	jmp 2f
1:	fxrstor64 STATE_VECTORS(%rbx)

	# IRETQ loads the stack pointer, the flags and the pc at once, and needs no spare register.
2:	mov %ss, %eax
	push %rax
	push 120(%rbx)
	push 136(%rbx)
	mov %cs, %eax
	push %rax
	push 128(%rbx)
	mov 0(%rbx), %r8
	mov 8(%rbx), %r9
	mov 16(%rbx), %r10
	mov 24(%rbx), %r11
	mov 32(%rbx), %r12
	mov 40(%rbx), %r13
	mov 48(%rbx), %r14
	mov 56(%rbx), %r15
	mov 64(%rbx), %rdi
	mov 72(%rbx), %rsi
	mov 80(%rbx), %rbp
	mov 96(%rbx), %rdx
	mov 104(%rbx), %rax
	mov 112(%rbx), %rcx
	mov 88(%rbx), %rbx
	iretq
END runtime.resumeSuspended

# func procyield(n uint32)
FUNCTION runtime.procyield
	test %edi, %edi
	jz 2f
1:	pause
	dec %edi
	jnz 1b
2:	ret
END runtime.procyield

# func cputicks() int64
FUNCTION runtime.cputicks
	lfence
	rdtsc
	shl $32, %rdx
	or %rdx, %rax
	ret
END runtime.cputicks

	.section .note.GNU-stack, "", @progbits
