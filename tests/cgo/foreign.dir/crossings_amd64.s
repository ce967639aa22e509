#include "go_asm.h"
#include "textflag.h"

// toC makes a call. It overwrites the registers that C would preserve.
TEXT toC(SB), NOSPLIT, $16
	MOVQ DI, BX
	MOVQ $-1, R12
	MOVQ $-1, R13
	MOVQ $-1, R14
	MOVQ $-1, R15
	MOVQ call_first(BX), DI
	MOVQ call_second(BX), SI
	MOVQ call_function(BX), AX
	CALL AX
	MOVQ AX, call_result(BX)
	RET

// fromC is a C function that passes the address of its argument to callback.
TEXT fromC(SB), NOSPLIT, $16
	MOVQ DI, 0(SP)
	MOVQ SP, SI
	MOVQ ·callback(SB), DI
	MOVQ (DI), DI
	CALL crosscall2(SB)
	MOVQ 0(SP), AX
	RET
