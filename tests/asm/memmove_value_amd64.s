#include "textflag.h"

TEXT ·callAsGc(SB), NOSPLIT, $32-32
	MOVQ code+0(FP), DX
	MOVQ to+8(FP), AX
	MOVQ from+16(FP), BX
	MOVQ n+24(FP), CX
	CALL DX
	RET
