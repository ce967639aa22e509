// { dg-do run }
// { dg-output "^42\n$" }

// A method value keeps all exported methods, even if its interface is not reflect's.
package main

import "reflect"

type T struct{}

func (T) Answer() { println(42) }

type finder interface {
	MethodByName(string) (reflect.Method, bool)
}

func bind[F finder](f F) func(string) (reflect.Method, bool) { return f.MethodByName }

func main() {
	method, _ := bind(finder(reflect.TypeOf(T{})))("Answer")
	method.Func.Call([]reflect.Value{reflect.ValueOf(T{})})
}
