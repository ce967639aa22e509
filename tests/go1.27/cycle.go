// errorcheck

//go:build go1.27

// A generic method of an instance must not ask for ever larger instances of itself.
package p

type G[E any] struct{}

func (G[E]) grow[P any]() { // ERROR "instantiation cycle"
	G[int]{}.grow[[]P]()
}
