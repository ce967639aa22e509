# The compiler puts this before each file of assembly in this folder.

	.macro function name, alignment=4
	.section .text.\name,"ax",@progbits
	.globl \name
	.type \name,@function
	.p2align \alignment
\name:
	.cfi_startproc
	.endm

	.macro end name
	.cfi_endproc
	.size \name, .-\name
	.endm
