// Moves arguments and results between registers and the frames that frame_arm64.go describes.

	.set ARGUMENTS, 0*8
	.set RESULTS, 16*8
	.set REGISTERS_SIZE, 32*8
	.set STACK_ARGUMENTS, 34*8
	.set STACK_LIMIT, 8

	.macro function name, size
	.section .text.\name,"ax",@progbits
	.globl \name
	.type \name,@function
	.p2align 4
\name:
	stp x29, x30, [sp, -\size]!
	mov x29, sp
	.endm

	.macro registers operation, base, offset
	\operation x0, x1, [\base, \offset]
	\operation x2, x3, [\base, \offset + 16]
	\operation x4, x5, [\base, \offset + 32]
	\operation x6, x7, [\base, \offset + 48]
	\operation d0, d1, [\base, \offset + 64]
	\operation d2, d3, [\base, \offset + 80]
	\operation d4, d5, [\base, \offset + 96]
	\operation d6, d7, [\base, \offset + 112]
	.endm

// func tryCall(function, words unsafe.Pointer, stackWords int) bool
	function reflect.tryCall, 32
	str x1, [sp, 16]
	mov x15, x0
	mov x9, x1
	cbz x2, 2f
	sub x10, x29, x2, lsl 3
	and x10, x10, -16
	ldr x11, [x18, STACK_LIMIT]
	mov x0, xzr
	cmp x10, x11
	b.lo 3f
	mov sp, x10
	add x10, x9, STACK_ARGUMENTS
1:	subs x2, x2, 1
	ldr x11, [x10, x2, lsl 3]
	str x11, [sp, x2, lsl 3]
	b.ne 1b
2:	registers ldp, x9, ARGUMENTS
	ldr x9, [x15]
	blr x9
	ldr x9, [x29, 16]
	registers stp, x9, RESULTS
	mov x0, 1
3:	mov sp, x29
	ldp x29, x30, [sp], 32
	ret
	.size reflect.tryCall, .-reflect.tryCall

// A stub saves the registers right below its caller's stack arguments, which makes them one frame,
// and calls handler(context, frame).
	.macro stub name, handler
	function \name, 16
	sub sp, sp, REGISTERS_SIZE
	registers stp, sp, ARGUMENTS
	mov x0, x15
	mov x1, sp
	bl \handler
	registers ldp, sp, RESULTS
	mov sp, x29
	ldp x29, x30, [sp], 16
	ret
	.size \name, .-\name
	.endm

	stub reflect.makeFuncStub, reflect.callReflect
	stub reflect.methodValueCall, reflect.callMethod

	.section .note.GNU-stack,"",@progbits
