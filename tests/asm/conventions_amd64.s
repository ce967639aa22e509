#include "textflag.h"

#define MOVE(op, from, to) op from, AX; op AX, to

TEXT ·reverse(SB), NOSPLIT, $0-156
	MOVE(MOVB, a+0(FP), ra+155(FP))
	MOVE(MOVB, b+1(FP), rb+154(FP))
	MOVE(MOVW, c+2(FP), rc+152(FP))
	MOVE(MOVL, d+4(FP), rd+148(FP))
	MOVE(MOVL, e+8(FP), re+144(FP))
	MOVE(MOVQ, f_base+16(FP), rf_base+128(FP))
	MOVE(MOVQ, f_len+24(FP), rf_len+136(FP))
	MOVE(MOVB, g_small+32(FP), rg_small+112(FP))
	MOVE(MOVQ, g_large+40(FP), rg_large+120(FP))
	MOVE(MOVQ, h+48(FP), rh+104(FP))
	MOVE(MOVQ, i_real+56(FP), ri_real+88(FP))
	MOVE(MOVQ, i_imag+64(FP), ri_imag+96(FP))
	MOVE(MOVW, j+72(FP), rj+80(FP))
	RET

TEXT ·reverseThroughGo(SB), NOSPLIT, $0-156
	JMP ·reverseInGo(SB)

TEXT ·ends(SB), NOSPLIT, $0-352
	MOVE(MOVB, odd_2+3(FP), first_0+336(FP))
	MOVE(MOVB, w_tag+8(FP), first_1+337(FP))
	MOVE(MOVB, b+0(FP), first_2+338(FP))
	MOVE(MOVQ, w_words_39+328(FP), last+344(FP))
	RET

TEXT ·endsThroughGo(SB), NOSPLIT, $0-352
	JMP ·endsInGo(SB)

TEXT ·lastFloats(SB), NOSPLIT, $0-92
	MOVE(MOVQ, i+64(FP), ri+80(FP))
	MOVE(MOVL, j+72(FP), rj+88(FP))
	RET

TEXT ·lastOfHuge(SB), NOSPLIT, $0-40008
	MOVE(MOVQ, words_4999+39992(FP), ret+40000(FP))
	RET

TEXT ·twice(SB), 0, $24-16
	MOVE(MOVQ, n+0(FP), 0(SP))
	CALL ·double(SB)
	MOVE(MOVQ, 8(SP), 0(SP))
	CALL ·double(SB)
	MOVE(MOVQ, 8(SP), ret+8(FP))
	RET

TEXT ·scramble(SB), NOSPLIT, $0-0
	MOVQ $-1, BX
	MOVQ BX, R12
	MOVQ BX, R13
	MOVQ BX, R14
	MOVQ BX, R15
	MOVQ BX, X15
	RET
