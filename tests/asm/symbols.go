// { dg-do run }
// { dg-additional-sources "symbols_amd64.s symbols_other_amd64.s" }

// Go and assembly share variables, constants, layouts and the addresses of functions.
package main

const increment = 5

type record struct {
	flag  bool
	count int
}

var (
	fromGo       = 37
	fromAssembly [2]int64
	pointer      *[2]int64
)

func bump(r *record)

func half() float64

// dispatch calls through a table whose entries are in this file, in another and in Go.
func dispatch(index int) int

func inGo() int { return 3 }

func main() {
	r := record{count: 100}
	bump(&r)
	if r.count != 142 || fromGo != 0 {
		panic("a variable of Go")
	}
	if fromAssembly != [2]int64{11, 0} || pointer != &fromAssembly {
		panic("variables of assembly")
	}
	if half() != 0.5 {
		panic("a literal")
	}
	for i := range 3 {
		if dispatch(i) != i+1 {
			panic("a table of functions")
		}
	}
}
