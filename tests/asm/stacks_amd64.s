#include "funcdata.h"
#include "textflag.h"

// The size of the arguments is left to the Go declaration.
TEXT ·fill(SB), 0, $2097152
	MOVQ n+0(FP), AX
	MOVQ SP, DI
	MOVQ $262144, CX
	REP; STOSQ
	XORL AX, AX
	MOVQ $262143, CX
loop:
	ADDQ (SP)(CX*8), AX
	DECQ CX
	JGE  loop
	MOVQ AX, ret+8(FP)
	RET

TEXT ·sum(SB), 0, $16-16
	NO_LOCAL_POINTERS
	MOVQ n+0(FP), AX
	DECQ AX
	JMI  done
	MOVQ AX, 0(SP)
	CALL ·sum(SB)
	MOVQ 8(SP), AX
	ADDQ n+0(FP), AX
	MOVQ AX, ret+8(FP)
	RET
done:
	CALL ·bottom(SB)
	MOVQ $0, ret+8(FP)
	RET

TEXT ·goroutine(SB), NOSPLIT, $0-8
	MOVQ (TLS), AX
	MOVQ AX, ret+0(FP)
	RET
