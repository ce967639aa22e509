// { dg-do run }

// The runtime keeps the pointer of a slice that it boxes, so later stores to the elements matter.
package main

var boxed any

//go:noinline
func second() byte { return boxed.([]byte)[1] }

func main() {
	data := []byte("same")
	boxed = data
	data[1] = 'o'
	if second() != 'o' {
		panic("the store was lost")
	}
}
