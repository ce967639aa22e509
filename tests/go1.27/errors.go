// errorcheck

//go:build go1.27

package p

type T struct {
	inner
	*indirect
}

type inner struct{ a, b int }

type indirect struct{ c int }

func (inner) method() {}

func (T) generic[P any]() {}

var (
	_ = T{a: 1, a: 2}           // ERROR "duplicate field name"
	_ = T{a: 1, inner: inner{}} // ERROR "cannot specify embedded field"
	_ = T{inner: inner{}, b: 1} // ERROR "cannot specify promoted field"
	_ = T{c: 1}                 // ERROR "pointer indirection"
	_ = T{method: nil}          // ERROR "not a field"

	_                        = T{}.generic // ERROR "without instantiation"
	_ interface{ generic() } = T{}         // ERROR "wrong type for method"
)
