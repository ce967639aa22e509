#include "textflag.h"

TEXT ·callAsGc(SB), NOSPLIT, $32-32
	MOVD code+0(FP), R3
	MOVD to+8(FP), R0
	MOVD from+16(FP), R1
	MOVD n+24(FP), R2
	CALL (R3)
	RET
