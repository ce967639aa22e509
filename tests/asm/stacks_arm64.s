#include "funcdata.h"
#include "textflag.h"

// The size of the arguments is left to the Go declaration.
TEXT ·fill(SB), 0, $2097152
	MOVD n+0(FP), R0
	ADD  $8, RSP, R1
	MOVD $262144, R2
store:
	MOVD.P R0, 8(R1)
	SUB    $1, R2
	CBNZ   R2, store
	MOVD   $0, R0
	MOVD   $262144, R2
load:
	MOVD.W -8(R1), R3
	ADD    R3, R0
	SUB    $1, R2
	CBNZ   R2, load
	MOVD   R0, ret+8(FP)
	RET

TEXT ·sum(SB), 0, $16-16
	NO_LOCAL_POINTERS
	MOVD n+0(FP), R0
	SUBS $1, R0
	BMI  done
	MOVD R0, 8(RSP)
	CALL ·sum(SB)
	MOVD 16(RSP), R0
	MOVD n+0(FP), R1
	ADD  R1, R0
	MOVD R0, ret+8(FP)
	RET
done:
	CALL ·bottom(SB)
	MOVD $0, ret+8(FP)
	RET

TEXT ·goroutine(SB), NOSPLIT, $0-8
	MOVD g, ret+0(FP)
	RET
