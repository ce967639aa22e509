// { dg-do run }
// { dg-additional-sources data_only.s }

// A file of assembly is linked even if nothing but the value of a variable comes from it.
package main

var answer int64

func main() {
	if answer != 42 {
		panic(answer)
	}
}
