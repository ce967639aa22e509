#include "textflag.h"

TEXT ·Syscall6(SB), NOSPLIT, $0-80
	JMP syscall·Syscall6(SB)

TEXT ·gettimeofday(SB), NOSPLIT, $0-16
	JMP syscall·gettimeofday(SB)

TEXT ·blocking(SB), NOSPLIT, $0-40
	CALL runtime·entersyscall(SB)
	MOVQ trap+0(FP), AX
	MOVQ a1+8(FP), DI
	MOVQ a2+16(FP), SI
	MOVQ a3+24(FP), DX
	SYSCALL
	MOVQ AX, ret+32(FP)
	CALL runtime·exitsyscall(SB)
	RET
