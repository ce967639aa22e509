// { dg-do run }
// { dg-output "^42\n$" }

// Iterating over methods keeps all exported ones.
package main

import "reflect"

type T struct{}

func (T) Answer() { println(42) }

func main() {
	for _, method := range reflect.ValueOf(T{}).Methods() {
		method.Call(nil)
	}
}
