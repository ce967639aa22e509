// Corners in which the specification is easy to misread; gc gives the same verdicts.
// { dg-do compile }
package p

type T struct{}

func (*T) m() {}

type Named interface{ m() }

func assign[P *T](p P) {
	var _ interface{ m() } = p
	var _ Named = p // { dg-error "missing method m" }
}

func count[P ~int](p P, s uint) {
	for p = range 3 { // { dg-error "cannot use iteration variable of type P" }
	}
	_ = []int{1.0 << s: 0} // { dg-error "must be integer constant" }
}

func cases[P float32 | float64](p P) {
	switch p {
	case 0i, 0i:
	case 1, 1: // { dg-error "duplicate case 1" }
	}
}

func index[P []int | [3]int](p P) int { return p[3] }

var b byte = "b" // { dg-error "as byte value" }
var u uint8 = "u" // { dg-error "as uint8 value" }
