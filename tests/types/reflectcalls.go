// { dg-do run }

// Calls through reflection agree with compiled code on where each argument and result goes.
package main

import "reflect"

type (
	eight struct {
		a    bool
		b    int8
		c    uint16
		d    float32
		s    string
		none struct{}
		z    complex64
	}
	nine struct {
		eight
		last int32
	}
	one struct{ p [1]*int }

	signature = func(eight, nine, [2]int, one, []byte, float64, any, struct{}, complex128, eight, eight) (
		eight, nine, [2]int, one, []byte, float64, any, struct{}, complex128, eight, eight)
)

type receiver struct{ tag string }

func (r receiver) Echo(a eight, b nine, c [2]int, d one, e []byte, f float64, g any, h struct{}, i complex128, j, k eight) (
	eight, nine, [2]int, one, []byte, float64, any, struct{}, complex128, eight, eight,
) {
	check("receiver", r.tag == "r")
	saved := c
	c[0]++ // the caller's value must not change
	return a, b, saved, d, e, f, g, h, i, j, k
}

func (receiver) Recover() { check("recovered", recover() == "boom") }

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func list(a eight, b nine, c [2]int, d one, e []byte, f float64, g any, h struct{}, i complex128, j, k eight) []any {
	return []any{a, b, c, d, e, f, g, h, i, j, k}
}

func exercise(what string, function reflect.Value) {
	n := 5
	a, j, k := eight{true, -2, 3, 4.5, "a", struct{}{}, 6i}, eight{d: 7, s: "j", z: 8}, eight{a: true, d: 9, z: 1 + 2i}
	b, c, d, e := nine{j, -9}, [2]int{10, 11}, one{[1]*int{&n}}, []byte("e")
	want := list(a, b, c, d, e, 1.25, "g", struct{}{}, 3-4i, j, k)
	got := list(function.Interface().(signature)(a, b, c, d, e, 1.25, "g", struct{}{}, 3-4i, j, k))
	check(what+" called directly", reflect.DeepEqual(got, want))

	var in []reflect.Value
	for _, argument := range want {
		in = append(in, reflect.ValueOf(argument))
	}
	for i, result := range function.Call(in) {
		check(what+" called by reflection", reflect.DeepEqual(result.Interface(), want[i]))
	}
}

// manyArguments needs more of the stack than a new goroutine has.
func manyArguments(done chan bool) {
	types, in := make([]reflect.Type, 120), make([]reflect.Value, 120)
	for i := range types {
		in[i] = reflect.ValueOf(eight{c: uint16(i), z: complex(float32(i), 1)})
		types[i] = in[i].Type()
	}
	last := reflect.MakeFunc(reflect.FuncOf(types, types[:1], false),
		func(in []reflect.Value) []reflect.Value { return in[len(in)-1:] })
	done <- last.Call(in)[0].Interface() == in[len(in)-1].Interface()
}

func main() {
	r := receiver{"r"}
	var boxed interface{ Recover() } = r
	exercise("closure", reflect.ValueOf(r.Echo))
	exercise("method", reflect.ValueOf(r).MethodByName("Echo"))
	exercise("pointer method", reflect.ValueOf(&r).MethodByName("Echo"))
	exercise("made function", reflect.MakeFunc(reflect.TypeFor[signature](),
		func(in []reflect.Value) []reflect.Value { return in }))

	done := make(chan bool)
	go manyArguments(done)
	check("many arguments", <-done)

	func() {
		defer reflect.ValueOf(&boxed).Elem().Method(0).Interface().(func())()
		panic("boom")
	}()
	defer reflect.MakeFunc(reflect.TypeFor[func()](), func([]reflect.Value) []reflect.Value {
		check("recovered", recover() == "boom")
		return nil
	}).Interface().(func())()
	panic("boom")
}
