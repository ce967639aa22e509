// { dg-do run }
// { dg-additional-sources conventions_amd64.s }

// Arguments and results of every shape cross between Go and assembly, in both directions.
package main

type wide struct {
	tag   byte
	words [40]int64
}

type pair struct {
	small int8
	large float64
}

func reverse(a bool, b int8, c uint16, d int32, e float32, f string, g pair, h *int, i complex128, j int16) (
	rj int16, ri complex128, rh *int, rg pair, rf string, re float32, rd int32, rc uint16, rb int8, ra bool)

// reverseThroughGo only jumps to reverseInGo.
func reverseThroughGo(a bool, b int8, c uint16, d int32, e float32, f string, g pair, h *int, i complex128, j int16) (
	int16, complex128, *int, pair, string, float32, int32, uint16, int8, bool)

func reverseInGo(a bool, b int8, c uint16, d int32, e float32, f string, g pair, h *int, i complex128, j int16) (
	int16, complex128, *int, pair, string, float32, int32, uint16, int8, bool) {
	return j, i, h, g, f, e, d, c, b, a
}

func ends(b byte, odd [3]byte, w wide) (first [3]byte, last int64)

func endsThroughGo(b byte, odd [3]byte, w wide) ([3]byte, int64)

func endsInGo(b byte, odd [3]byte, w wide) ([3]byte, int64) {
	return [3]byte{odd[2], w.tag, b}, w.words[39]
}

func lastFloats(a, b, c, d, e, f, g, h, i float64, j float32) (ri float64, rj float32)

func lastOfHuge(words [5000]int64) int64

// twice calls double from a frame of its own.
func twice(n int) int

func double(n int) int { return 2 * n }

// scramble overwrites every register that assembly may.
func scramble()

func check(holds bool, what string) {
	if !holds {
		panic(what)
	}
}

//go:noinline
func opaque(n int) int { return n }

func main() {
	var target int
	for _, f := range []func(bool, int8, uint16, int32, float32, string, pair, *int, complex128, int16) (
		int16, complex128, *int, pair, string, float32, int32, uint16, int8, bool){reverse, reverseThroughGo} {
		for _, truth := range []bool{false, true} {
			j, i, h, g, s, e, d, c, b, a := f(truth, -2, 60000, -4, 5.5, "six", pair{-7, 7.5}, &target, 9+9.5i, -10)
			check(a == truth && b == -2 && c == 60000 && d == -4 && e == 5.5, "small scalars")
			check(s == "six" && g == pair{-7, 7.5} && h == &target && i == 9+9.5i && j == -10, "composites")
		}
	}

	w := wide{tag: 8}
	w.words[39] = -39
	for _, f := range []func(byte, [3]byte, wide) ([3]byte, int64){ends, endsThroughGo} {
		first, last := f(7, [3]byte{1, 2, 3}, w)
		check(first == [3]byte{3, 8, 7} && last == -39, "aggregates")
	}

	i, j := lastFloats(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	check(i == 9 && j == 10, "floats on the stack")
	check(twice(5) == 20, "a call from a frame")

	done := make(chan int64)
	go func() { done <- lastOfHuge([5000]int64{4999: 77}) }()
	check(<-done == 77, "huge arguments")

	a, b, c, d, e, f := opaque(1), opaque(2), opaque(3), opaque(4), opaque(5), float64(opaque(6))
	scramble()
	check(opaque(a) == 1 && opaque(b) == 2 && opaque(c) == 3 && opaque(d) == 4 && opaque(e) == 5 && f == 6, "registers")
}
