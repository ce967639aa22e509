#include "funcdata.h"
#include "textflag.h"

TEXT ·load(SB), NOSPLIT, $0-16
	MOVQ p+0(FP), AX
	MOVQ (AX), AX
	MOVQ AX, ret+8(FP)
	RET

TEXT ·loadInFrame(SB), 0, $200-16
	NO_LOCAL_POINTERS
	MOVQ p+0(FP), AX
	XORL BP, BP
	MOVQ (AX), AX
	MOVQ AX, ret+8(FP)
	RET

TEXT ·callBack(SB), 0, $8-0
	NO_LOCAL_POINTERS
	CALL ·record(SB)
	RET
