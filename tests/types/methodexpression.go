// { dg-do run }
// { dg-output "^42\n$" }

// A method expression in static data is enough to keep all exported methods.
package main

import "reflect"

type T struct{}

func (T) Answer() { println(42) }

var find = reflect.Value.Method

func main() {
	find(reflect.ValueOf(T{}), 0).Call(nil)
}
