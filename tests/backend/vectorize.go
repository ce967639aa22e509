// { dg-do run }
// { dg-final { scan-assembler "paddd|add\\tv\\d+\\.4s" } }
// { dg-final { scan-assembler "mulpd|fmul\\tv\\d+\\.2d" } }

// Loops over slices are vectorised, and one that runs out of range still fails at the right element.
package main

//go:noinline
func sum(s []int32) (total int32) {
	for _, v := range s {
		total += v
	}
	return total
}

//go:noinline
func addScaled(a, b []float64, k float64) {
	for i := range a {
		a[i] += k * b[i]
	}
}

func main() {
	s := make([]int32, 1001)
	for i := range s {
		s[i] = int32(i)
	}
	if sum(s) != 500500 {
		panic("wrong sum")
	}

	a, b := make([]float64, 100), make([]float64, 37)
	for i := range b {
		b[i] = 1
	}
	defer func() {
		if recover() == nil || a[36] != 2 || a[37] != 0 {
			panic("wrong state after the failed check")
		}
	}()
	addScaled(a, b, 2)
}
