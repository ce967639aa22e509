TEXT ·fill(SB), 0, $24-16
	MOVD to+0(FP), R0
	MOVD R0, 8(RSP)
	MOVD from+8(FP), R0
	MOVD R0, 16(RSP)
	MOVD $40, R0
	MOVD R0, 24(RSP)
	CALL runtime·memmove(SB)
	RET
