#include "funcdata.h"
#include "textflag.h"

TEXT ·load(SB), NOSPLIT, $0-16
	MOVD p+0(FP), R0
	MOVD (R0), R0
	MOVD R0, ret+8(FP)
	RET

TEXT ·loadInFrame(SB), 0, $200-16
	NO_LOCAL_POINTERS
	MOVD p+0(FP), R0
	MOVD $0, R29
	MOVD (R0), R0
	MOVD R0, ret+8(FP)
	RET

TEXT ·callBack(SB), 0, $8-0
	NO_LOCAL_POINTERS
	CALL ·record(SB)
	RET
