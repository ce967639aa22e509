// { dg-do run }

// The linker drops the methods that no interface and no use of reflection can reach.
package main

import "reflect"

type T struct{ a, b int }

//go:noinline
func (T) Asserted() int { return 1 }

//go:noinline
func (T) hidden() int { return 2 }

//go:noinline
func (T) Named() int { return 3 }

//go:noinline
func (*T) NamedInType() int { return 4 }

//go:noinline
func (T) Reflected() int { return 5 }

//go:noinline
func (T) Unused() int { return 6 }

//go:noinline
func (T) OtherSignature() int { return 7 }

// Only this method knows the interface that asks for the next.
//
//go:noinline
func (T) First() int { return value.(interface{ Second() int }).Second() }

//go:noinline
func (T) Second() int { return 8 }

// Nothing reaches this one, so it keeps no other.
//
//go:noinline
func (T) Dead(name string) int {
	reflect.ValueOf(value).MethodByName(name)
	return value.(interface{ Unused() int }).Unused()
}

var value any = &T{}

func expect(got, want int) {
	if got != want {
		println(got, "is not", want)
		panic("wrong result")
	}
}

func main() {
	expect(value.(interface{ Asserted() int }).Asserted(), 1)
	expect(value.(interface{ hidden() int }).hidden(), 2)
	expect(value.(interface{ First() int }).First(), 8)
	if _, ok := value.(interface{ OtherSignature() bool }); ok {
		panic("signatures differ")
	}

	v := reflect.ValueOf(value)
	expect(v.NumMethod(), 9)
	expect(int(v.MethodByName("Named").Call(nil)[0].Int()), 3)
	method, _ := v.Type().MethodByName("NamedInType")
	expect(int(method.Func.Call([]reflect.Value{v})[0].Int()), 4)
	if !v.Type().Implements(reflect.TypeFor[interface{ Reflected() int }]()) {
		panic("a method is missing")
	}
}

// { dg-final { scan-symbol "main.T.Second" } }
// { dg-final { scan-symbol-not {main.*(Unused|OtherSignature|Dead)$} } }
