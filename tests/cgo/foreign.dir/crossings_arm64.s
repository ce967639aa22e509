#include "go_asm.h"
#include "textflag.h"

// toC makes a call. It overwrites the registers that C would preserve.
TEXT toC(SB), NOSPLIT, $16
	MOVD R0, R19
	MOVD $-1, R20
	MOVD $-1, R27
	MOVD call_first(R19), R0
	MOVD call_second(R19), R1
	MOVD call_function(R19), R2
	CALL (R2)
	MOVD R0, call_result(R19)
	RET

// fromC is a C function that passes the address of its argument to callback. C overwrites the word
// below the stack pointer, where the assembler would save the frame pointer.
TEXT fromC(SB), NOSPLIT|NOFRAME, $0
	SUB  $32, RSP
	STP  (R29, R30), (RSP)
	STP  (R0, R27), 16(RSP)
	ADD  $16, RSP, R1
	MOVD ·callback(SB), R0
	MOVD (R0), R0
	CALL crosscall2(SB)
	LDP  16(RSP), (R0, R27)
	LDP  (RSP), (R29, R30)
	ADD  $32, RSP
	RET
