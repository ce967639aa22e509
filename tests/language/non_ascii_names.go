// Names that differ only in a letter below U+0100 must stay apart, and keep their spelling.
// { dg-do run }
package main

import "runtime"

type ñ int
type õ int

var ä, ö = 1, 2

func caller() string {
	pc, _, _, _ := runtime.Caller(1)
	return runtime.FuncForPC(pc).Name()
}

func é() string { return caller() }
func è() string { return caller() }
func 世() string { return caller() }

func (ñ) É() string { return caller() }
func (ñ) È() string { return caller() }
func (õ) É() string { return caller() }

//go:noinline
func is[T any](value any) bool {
	_, ok := value.(T)
	return ok
}

var calls = map[string]func() string{
	"main.é":   é,
	"main.è":   è,
	"main.世":   世,
	"main.ñ.É": ñ(0).É,
	"main.ñ.È": ñ(0).È,
	"main.õ.É": õ(0).É,
}

func main() {
	for want, call := range calls {
		if got := call(); got != want {
			panic(got + " is not " + want)
		}
	}
	if &ä == &ö || ä+ö != 3 {
		panic("two variables are one")
	}
	if !is[ñ](ñ(0)) || is[õ](ñ(0)) || is[interface{ È() string }](õ(0)) {
		panic("two types are one")
	}
}

// { dg-final { scan-symbol {main\.é$} } }
