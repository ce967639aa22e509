#include "go_asm.h"
#include "textflag.h"

TEXT ·bump(SB), NOSPLIT, $0-8
	MOVQ r+0(FP), AX
	MOVQ ·fromGo(SB), BX
	ADDQ $const_increment, BX
	ADDQ BX, record_count(AX)
	MOVQ $0, ·fromGo(SB)
	RET

TEXT ·half(SB), NOSPLIT, $0-8
	MOVSD $0.5, X0
	MOVSD X0, ret+0(FP)
	RET

TEXT here<>(SB), NOSPLIT, $0-8
	MOVQ $1, ret+0(FP)
	RET

DATA table<>+0(SB)/8, $here<>(SB)
DATA table<>+8(SB)/8, $·elsewhere(SB)
DATA table<>+16(SB)/8, $·inGo(SB)
GLOBL table<>(SB), RODATA, $24

TEXT ·dispatch(SB), 0, $8-16
	MOVQ index+0(FP), AX
	LEAQ table<>(SB), BX
	MOVQ (BX)(AX*8), BX
	CALL BX
	MOVQ 0(SP), AX
	MOVQ AX, ret+8(FP)
	RET
