#include "textflag.h"

TEXT ·goroutineID(SB), NOSPLIT, $0-8
	MOVD g, R0
	MOVD 152(R0), R0
	MOVD R0, ret+0(FP)
	RET
