#include "textflag.h"

#define MOVE(op, from, to) op from, R0; op R0, to

TEXT ·reverse(SB), NOSPLIT, $0-156
	MOVE(MOVB, a+0(FP), ra+155(FP))
	MOVE(MOVB, b+1(FP), rb+154(FP))
	MOVE(MOVH, c+2(FP), rc+152(FP))
	MOVE(MOVW, d+4(FP), rd+148(FP))
	MOVE(MOVW, e+8(FP), re+144(FP))
	MOVE(MOVD, f_base+16(FP), rf_base+128(FP))
	MOVE(MOVD, f_len+24(FP), rf_len+136(FP))
	MOVE(MOVB, g_small+32(FP), rg_small+112(FP))
	MOVE(MOVD, g_large+40(FP), rg_large+120(FP))
	MOVE(MOVD, h+48(FP), rh+104(FP))
	MOVE(MOVD, i_real+56(FP), ri_real+88(FP))
	MOVE(MOVD, i_imag+64(FP), ri_imag+96(FP))
	MOVE(MOVH, j+72(FP), rj+80(FP))
	RET

TEXT ·reverseThroughGo(SB), NOSPLIT, $0-156
	JMP ·reverseInGo(SB)

TEXT ·ends(SB), NOSPLIT, $0-352
	MOVE(MOVB, odd_2+3(FP), first_0+336(FP))
	MOVE(MOVB, w_tag+8(FP), first_1+337(FP))
	MOVE(MOVB, b+0(FP), first_2+338(FP))
	MOVE(MOVD, w_words_39+328(FP), last+344(FP))
	RET

TEXT ·endsThroughGo(SB), NOSPLIT, $0-352
	JMP ·endsInGo(SB)

TEXT ·lastFloats(SB), NOSPLIT, $0-92
	MOVE(MOVD, i+64(FP), ri+80(FP))
	MOVE(MOVW, j+72(FP), rj+88(FP))
	RET

TEXT ·lastOfHuge(SB), NOSPLIT, $0-40008
	MOVE(MOVD, words_4999+39992(FP), ret+40000(FP))
	RET

TEXT ·twice(SB), 0, $24-16
	MOVE(MOVD, n+0(FP), 8(RSP))
	CALL ·double(SB)
	MOVE(MOVD, 16(RSP), 8(RSP))
	CALL ·double(SB)
	MOVE(MOVD, 16(RSP), ret+8(FP))
	RET

TEXT ·scramble(SB), NOSPLIT, $0-0
	MOVD  $-1, R19
	MOVD  R19, R20
	MOVD  R19, R21
	MOVD  R19, R22
	MOVD  R19, R23
	MOVD  R19, R24
	MOVD  R19, R25
	MOVD  R19, R26
	MOVD  R19, R27
	FMOVD R19, F8
	FMOVD R19, F9
	FMOVD R19, F10
	FMOVD R19, F11
	FMOVD R19, F12
	FMOVD R19, F13
	FMOVD R19, F14
	FMOVD R19, F15
	RET
