// Configured gets a header, a macro and a library from pkg-config.
package main

// #cgo pkg-config: shapes
// #include <shapes.h>
import "C"

func main() {
	println(int(C.diagonal(C.SIDE, 4)))
}
