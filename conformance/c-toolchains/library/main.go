// Library is loaded by load.c.
package main

import "C"

import (
	"os"
	"runtime"
)

//export count
func count(n C.int) C.int {
	lengths := make(chan int)
	for range n {
		go func() { lengths <- len(os.Args[1]) + len(os.Getenv("WORD")) }()
	}
	runtime.GC()
	total := 0
	for range n {
		total += <-lengths
	}
	return C.int(total)
}

func main() {}
