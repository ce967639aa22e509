#include "textflag.h"

TEXT ·Syscall6(SB), NOSPLIT, $0-80
	JMP syscall·Syscall6(SB)

// Package syscall offers this function to assembly only on amd64.
TEXT ·gettimeofday(SB), NOSPLIT, $0-16
	MOVD tv+0(FP), R0
	MOVD $0, R1
	MOVD $169, R8
	SVC
	MOVD R0, ret+8(FP)
	RET

TEXT ·blocking(SB), NOSPLIT, $0-40
	CALL runtime·entersyscall(SB)
	MOVD trap+0(FP), R8
	MOVD a1+8(FP), R0
	MOVD a2+16(FP), R1
	MOVD a3+24(FP), R2
	SVC
	MOVD R0, ret+32(FP)
	CALL runtime·exitsyscall(SB)
	RET
