#include "textflag.h"

TEXT ·goroutineID(SB), NOSPLIT, $0-8
	MOVQ (TLS), AX
	MOVQ 152(AX), AX
	MOVQ AX, ret+0(FP)
	RET
