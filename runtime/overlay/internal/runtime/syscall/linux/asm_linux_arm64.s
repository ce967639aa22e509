// func Syscall6(num, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2, errno uintptr)
	.set LARGEST_ERRNO, 4095

	.section .text.Syscall6,"ax",@progbits
	.globl "internal/runtime/syscall/linux.Syscall6"
	.type "internal/runtime/syscall/linux.Syscall6",@function
	.p2align 4
"internal/runtime/syscall/linux.Syscall6":
	mov x8, x0
	mov x0, x1
	mov x1, x2
	mov x2, x3
	mov x3, x4
	mov x4, x5
	mov x5, x6
	svc 0
	cmn x0, LARGEST_ERRNO
	csneg x2, xzr, x0, lo
	csel x1, x1, xzr, lo
	csinv x0, x0, xzr, lo
	ret
	.size "internal/runtime/syscall/linux.Syscall6", .-"internal/runtime/syscall/linux.Syscall6"

	.section .note.GNU-stack,"",@progbits
