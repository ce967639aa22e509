// { dg-do run }

// An array stays alive while a loop addresses it from outside its bounds.
package main

import "runtime"

type element struct{ value, _, _ int }

const length = 40

var garbage []element

//go:noinline
func filled(value int) []element {
	s := make([]element, length)
	for i := range s {
		s[i].value = value
	}
	return s
}

//go:noinline
func churn() {
	runtime.GC()
	for range 50 {
		garbage = filled(-1)
	}
}

//go:noinline
func shifted(by int) (total int) {
	s := filled(1)
	for i := by; i < by+length; i++ {
		churn()
		total += s[i-by].value
	}
	return total
}

//go:noinline
func backwards() (total int) {
	s := filled(1)
	for i := len(s); i > 0; i-- {
		churn()
		total += s[i-1].value
	}
	return total
}

func main() {
	if shifted(1<<20) != length || backwards() != length {
		panic("the array was freed")
	}
}
