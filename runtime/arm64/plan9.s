// Support for Plan 9 assembly, whose functions take their arguments and give their results on the
// stack, from its second word, and may overwrite every register but X18 and X28.

// growForAssembly runs a function whose stack check failed on a larger segment. The function jumps
// here with its own address in X1, the size of its arguments and results in X2, any context in
// X26, and in W9 the request for moreStack. Its caller uses the word below the stack pointer.
	function runtime.growForAssembly
	stp x29, x30, [sp, -32]!
	mov x29, sp
	add x0, sp, 40
	adr x14, runtime.callWithCopy
	bl runtime.moreStack
	ldp x29, x30, [sp], 32
	ret
	end runtime.growForAssembly

// callWithCopy calls the function at X1 with a copy of the X2 bytes at X0, and copies them back.
	.type runtime.callWithCopy, @function
runtime.callWithCopy:
	stp x29, x30, [sp, -32]!
	mov x29, sp
	stp x0, x2, [sp, 16]
	sub x3, sp, x2
	sub x3, x3, 8
	and sp, x3, -16
	str x29, [sp]			// a leaf does not restore it, but computes what gc's would be
	add x3, sp, 8
	cbz x2, 2f
1:	ldr x4, [x0], 8
	str x4, [x3], 8
	subs x2, x2, 8
	b.ne 1b
2:	blr x1
	ldr x29, [sp]
	ldp x0, x2, [x29, 16]
	add x3, sp, 8
	cbz x2, 4f
3:	ldr x4, [x3], 8
	str x4, [x0], 8
	subs x2, x2, 8
	b.ne 3b
4:	mov sp, x29
	ldp x29, x30, [sp], 32
	ret
	end runtime.callWithCopy

// Compilers at run time, such as wazero, take the code out of the func value of memmove and call it
// with gc's registers, which are Lathe's too.
	.section .data.rel.ro.runtime.memmoveValue, "aw", @progbits
	.p2align 3
	.globl runtime.memmoveValue
	.hidden runtime.memmoveValue
runtime.memmoveValue:
	.quad memmove

	.section .note.GNU-stack, "", @progbits
