#include "textflag.h"

DATA ·answer+0(SB)/8, $42
GLOBL ·answer(SB), NOPTR, $8
