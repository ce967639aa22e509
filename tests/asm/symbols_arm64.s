#include "go_asm.h"
#include "textflag.h"

TEXT ·bump(SB), NOSPLIT, $0-8
	MOVD r+0(FP), R0
	MOVD ·fromGo(SB), R1
	ADD  $const_increment, R1
	MOVD record_count(R0), R2
	ADD  R1, R2
	MOVD R2, record_count(R0)
	MOVD $0, ·fromGo(SB)
	RET

TEXT ·half(SB), NOSPLIT, $0-8
	FMOVD $0.3, F0
	FMOVD $0.2, F1
	FADDD F1, F0
	FMOVD F0, ret+0(FP)
	RET

TEXT here<>(SB), NOSPLIT, $0-8
	MOVD $1, R0
	MOVD R0, ret+0(FP)
	RET

DATA table<>+0(SB)/8, $here<>(SB)
DATA table<>+8(SB)/8, $·elsewhere(SB)
DATA table<>+16(SB)/8, $·inGo(SB)
GLOBL table<>(SB), RODATA, $24

TEXT ·dispatch(SB), 0, $8-16
	MOVD index+0(FP), R0
	MOVD $table<>(SB), R1
	MOVD (R1)(R0<<3), R1
	CALL (R1)
	MOVD 8(RSP), R0
	MOVD R0, ret+8(FP)
	RET
