TEXT ·fill(SB), 0, $24-16
	MOVQ to+0(FP), AX
	MOVQ AX, 0(SP)
	MOVQ from+8(FP), AX
	MOVQ AX, 8(SP)
	MOVQ $40, 16(SP)
	CALL runtime·memmove(SB)
	RET
