// func vfork(trap, a1, a2, a3 uintptr) (r1 uintptr, err Errno)
//
// The child saves the frames of this function and its caller, and the parent restores them;
// vfork_linux_amd64.s says why.

	.set SYS_MUNMAP, 215
	.set SYS_MMAP, 222
	.set READ_AND_WRITE, 0x3
	.set PRIVATE_AND_ANONYMOUS, 0x22
	.set LARGEST_ERRNO, 4095
	.set STACK_LIMIT, 8		// in the thread block
	.set SLACK, 32 << 10
	.set SEGMENT_TOP, 8
	.set ABOVE_RECORD, 176		// the most that a frame has from its frame pointer up

// Copies X10 bytes, a multiple of 16.
	.macro copy from, to
	mov x0, \from
	mov x1, \to
1:	ldp x2, x3, [x0], 16
	stp x2, x3, [x1], 16
	subs x10, x10, 16
	b.hi 1b
	.endm

	.section .text.syscall.vfork,"ax",@progbits
	.globl syscall.vfork
	.type syscall.vfork,@function
	.p2align 2
syscall.vfork:
	stp x29, x30, [sp, -32]!
	mov x29, sp
	ldr x9, [x18, STACK_LIMIT]
	str x9, [sp, 16]
	mov x12, x0
	mov x13, x1
	mov x14, x2
	mov x15, x3

	// The frames end within their segment, whose header is zero if it is the goroutine's only one.
	ldr x11, [sp]
	add x11, x11, ABOVE_RECORD
	sub x9, x9, SLACK
	ldr x9, [x9, SEGMENT_TOP]
	cmp x9, 0
	ccmp x9, x11, 2, ne
	csel x11, x9, x11, lo
	sub x11, x11, x29		// the size of both frames

	// The first word of the copy says how much was saved; a child with its own memory leaves it zero.
	mov x0, xzr
	add x1, x11, 16
	mov x2, READ_AND_WRITE
	mov x3, PRIVATE_AND_ANONYMOUS
	mov x4, -1
	mov x5, xzr
	mov x8, SYS_MMAP
	svc 0
	cmn x0, LARGEST_ERRNO
	b.hs .Lreturn
	add x9, x0, 16

	mov x8, x12
	mov x0, x13
	mov x1, x14
	mov x2, x15
	mov x3, xzr
	mov x4, xzr
	svc 0
	mov x12, x0
	cbnz x0, .Lparent
	str x11, [x9, -16]
	mov x10, x11
	copy x29, x9
	b .Ldone

.Lparent:
	ldr x10, [x9, -16]
	cbz x10, 2f
	copy x9, x29
2:	sub x0, x9, 16
	add x1, x11, 16
	mov x8, SYS_MUNMAP
	svc 0
.Ldone:
	mov x0, x12
.Lreturn:
	cmn x0, LARGEST_ERRNO
	csneg x1, xzr, x0, lo
	csinv x0, x0, xzr, lo
	// The child may have gone on to another segment.
	ldr x9, [sp, 16]
	str x9, [x18, STACK_LIMIT]
	ldp x29, x30, [sp], 32
	ret
	.size syscall.vfork, .-syscall.vfork

	.section .note.GNU-stack,"",@progbits
