// The C library's memory functions, which LLVM's code calls, and the comparison of strings.
//
// No access leaves the operands. If the addresses and the size are multiples of eight, so is the
// position of each access, and no other thread sees half of a pointer. A signal may preempt them, so
// a register points into each operand for as long as that is in use.

// Copies X2 bytes, at least one unit and at most two, as the first unit and the last.
	.macro ends suffix, first, last, unit
	ldr\suffix \first, [x1]
	ldur\suffix \last, [x4, -\unit]
	str\suffix \first, [x0]
	stur\suffix \last, [x5, -\unit]
	ret
	.endm

	function memmove
	add x4, x1, x2
	add x5, x0, x2
	cmp x2, 16
	b.lo 1f
	cmp x2, 32
	b.hi 5f
	ends , q0, q1, 16
1:	tbz x2, 3, 2f
	ends , x6, x7, 8
2:	tbz x2, 2, 3f
	ends , w6, w7, 4
3:	tbz x2, 1, 4f
	ends h, w6, w7, 2
4:	cbz x2, 9f
	ends b, w6, w7, 1

	// Both ends are read first and written last, so the loops need not stop at an exact place.
5:	ldp q0, q1, [x1]
	ldp q2, q3, [x4, -32]
	subs x2, x2, 64
	b.ls 8f
	sub x6, x0, x1
	sub x7, x4, x1
	cmp x6, x7
	b.lo 7f
	add x6, x1, 32
	add x7, x0, 32
6:	ldp q4, q5, [x6], 32
	stp q4, q5, [x7], 32
	subs x2, x2, 32
	b.hi 6b
	b 8f
7:	sub x6, x4, 32
	sub x7, x5, 32
71:	ldp q4, q5, [x6, -32]!
	stp q4, q5, [x7, -32]!
	subs x2, x2, 32
	b.hi 71b
8:	stp q0, q1, [x0]
	stp q2, q3, [x5, -32]
9:	ret
	end memmove

	.globl memcpy
	.set memcpy, memmove

	.macro fill_ends register, unit
	str \register, [x0]
	stur \register, [x5, -\unit]
	ret
	.endm

	function memset
	dup v0.16b, w1
	add x5, x0, x2
	cmp x2, 16
	b.lo 1f
	subs x6, x2, 32
	b.hi 5f
	fill_ends q0, 16
1:	tbz x2, 3, 2f
	fill_ends d0, 8
2:	tbz x2, 2, 3f
	fill_ends s0, 4
3:	tbz x2, 1, 4f
	fill_ends h0, 2
4:	cbz x2, 9f
	fill_ends b0, 1
5:	mov x7, x0
6:	stp q0, q0, [x7], 32
	subs x6, x6, 32
	b.hi 6b
	stp q0, q0, [x5, -32]
9:	ret
	end memset

// Compares the X4 bytes at X0 and X2. Returns -1 or 1 if they differ, and otherwise goes on.
	.macro compare
	mov x5, xzr
	subs x8, x4, 8
	b.lo 2f
1:	ldr x6, [x0, x5]
	ldr x7, [x2, x5]
	cmp x6, x7
	b.ne 4f
	add x5, x5, 8
	cmp x5, x8
	b.lo 1b
	ldr x6, [x0, x8]
	ldr x7, [x2, x8]
	cmp x6, x7
	b.ne 4f
	b 5f
2:	cbz x4, 5f
3:	ldrb w6, [x0, x5]
	ldrb w7, [x2, x5]
	cmp x6, x7
	b.ne 4f
	add x5, x5, 1
	cmp x5, x4
	b.lo 3b
	b 5f
4:	rev x6, x6
	rev x7, x7
	cmp x6, x7
	mov x0, 1
	cneg x0, x0, lo
	ret
5:
	.endm

// func cmpstring(a, b string) int
	function runtime.cmpstring
	cmp x1, x3
	csel x4, x1, x3, lo
	compare
	cmp x1, x3
	cset x0, ne
	cneg x0, x0, lo
	ret
	end runtime.cmpstring

	function memcmp
	mov x4, x2
	mov x2, x1
	compare
	mov x0, xzr
	ret
	end memcmp

	.globl bcmp
	.set bcmp, memcmp

	.section .note.GNU-stack, "", @progbits
