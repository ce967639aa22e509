// The compiler puts this before each file of assembly in this folder.

	.macro function name, visibility=globl
	.section .text.\name, "ax", @progbits
	.p2align 4
	.globl \name
	.\visibility \name
	.type \name, @function
\name:
	.endm

	.macro end name
	.size \name, . - \name
	.endm
