// The switch between stack segments; stack.go describes them.

	.set STACK_LIMIT, 8		// in the thread block
	.set SLACK, 32 << 10
	.set MOST_ARGUMENTS, 32 << 10
	.set SEGMENT_NEXT, 0
	.set SEGMENT_TOP, 8
	.set SEGMENT_LEFT_AT, 16

// moreStack takes the place of a function whose entry check has failed, and calls its body, at X14,
// on the next segment. The top five of the sixteen bits of W9 are the logarithm of the frame's size,
// and the others count the pairs of argument words on the stack.
	function runtime.moreStack
	stp x29, x30, [sp, -16]!
	mov x29, sp
	ldr x10, [x18, STACK_LIMIT]
	stp x10, x10, [sp, -16]!
	lsr w11, w9, 11
	mov x12, 1
	lsl x11, x12, x11
	add x11, x11, SLACK + MOST_ARGUMENTS
	add x11, x11, 16		// the size that the segment needs
	sub x12, x10, SLACK
	ldr x13, [x12, SEGMENT_NEXT]
	cbz x13, .Lgrow
	ldr x16, [x13, SEGMENT_TOP]
	add x17, x13, x11
	cmp x17, x16
	b.hi .Lgrow
.Lswitch:
	mov x16, sp
	str x16, [x12, SEGMENT_LEFT_AT]
	ldr x16, [x13, SEGMENT_TOP]
	mov sp, x16
	add x13, x13, SLACK
	str x13, [x18, STACK_LIMIT]
	ands w9, w9, 0x7ff
	b.eq 2f
1:	add x16, x29, x9, lsl 4
	ldp x10, x11, [x16]
	stp x10, x11, [sp, -16]!
	subs x9, x9, 1
	b.ne 1b
2:
	// gdb takes a caller at a lower address for a corrupt stack, unless it finds this name.
__morestack:
	blr x14
	.size __morestack, . - __morestack
	ldr x10, [x29, -16]
	mov sp, x29
	str x10, [x18, STACK_LIMIT]
	ldp x29, x30, [sp], 16
	ret

.Lgrow:
	.irp register, x0, x1, x2, x3, x4, x5, x6, x7, x9, x12, x14, x15, d0, d1, d2, d3, d4, d5, d6, d7
	str \register, [sp, -16]!
	.endr
	str xzr, [x18, STACK_LIMIT]
	mov x0, x12
	mov x1, x11
	bl runtime.growStack
	mov x13, x0
	.irp register, d7, d6, d5, d4, d3, d2, d1, d0, x15, x14, x12, x9, x7, x6, x5, x4, x3, x2, x1, x0
	ldr \register, [sp], 16
	.endr
	b .Lswitch
	end runtime.moreStack

	.section .note.GNU-stack, "", @progbits
