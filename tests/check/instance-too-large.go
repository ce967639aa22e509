// { dg-do compile }

// A type may pass its limit only once it is instantiated.
package p

func spread[T any]() any {
	return new([1 << 30]T) // { dg-error "larger than address space" }
}

var Sink = spread[[1 << 30]int]()
