#include "textflag.h"

DATA ·fromAssembly+0(SB)/8, $11
GLOBL ·fromAssembly(SB), NOPTR, $16

DATA ·pointer+0(SB)/8, $·fromAssembly(SB)
GLOBL ·pointer(SB), NOPTR, $8

TEXT ·elsewhere(SB), NOSPLIT, $0-8
	MOVD $2, R0
	MOVD R0, ret+0(FP)
	RET
