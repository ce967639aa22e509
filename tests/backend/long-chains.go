// { dg-do run }

// A long sum of checked elements is anchored on its way, so that LLVM does not sink all of it.
package main

//go:noinline
func sum[T int8 | int | float64](a []T) T {
	return a[0] + a[1] + a[2] + a[3] + a[4] + a[5] + a[6] + a[7] + a[8] + a[9] +
		a[10] + a[11] + a[12] + a[13] + a[14] + a[15] + a[16] + a[17] + a[18] + a[19] +
		a[20] + a[21] + a[22] + a[23] + a[24] + a[25] + a[26] + a[27] + a[28] + a[29] +
		a[30] + a[31] + a[32] + a[33] + a[34] + a[35] + a[36] + a[37] + a[38] + a[39] +
		a[40] + a[41] + a[42] + a[43] + a[44] + a[45] + a[46] + a[47] + a[48] + a[49] +
		a[50] + a[51] + a[52] + a[53] + a[54] + a[55] + a[56] + a[57] + a[58] + a[59] +
		a[60] + a[61] + a[62] + a[63] + a[64] + a[65] + a[66] + a[67] + a[68] + a[69]
}

func check[T int8 | int | float64]() {
	var a [70]T
	for i := range a {
		a[i] = T(i % 3)
	}
	if sum(a[:]) != 69 {
		panic("wrong sum")
	}
}

func main() {
	check[int8]()
	check[int]()
	check[float64]()
}

// { dg-final { scan-llvm-dump-times {asm sideeffect "", "X"} 3 llvm } }
