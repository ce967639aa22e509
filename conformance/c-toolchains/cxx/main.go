// Cxx uses C++'s constructors, exceptions, threads and library beside Go.
package main

// #include "sum.h"
import "C"

import "runtime"

//export square
func square(n C.int) C.int {
	runtime.GC()
	return n * n
}

func main() {
	println(C.sum_on_threads(4))
}
