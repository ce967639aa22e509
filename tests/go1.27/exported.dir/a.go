package a

type inner[E any] struct{ First, last E }

type Box[E any] struct {
	count int
	inner[E]
}

func Of[E any](first, last E) Box[E] { return Box[E]{last: last, count: 2, First: first} }

func (b Box[E]) Map[F any](f func(E) F) Box[F] { return Of(f(b.First), f(b.last)) }

func (b *Box[E]) Last[P ~*E]() P { return &b.last }

type Factory struct{}

func (Factory) Twice[E any](x E) Box[E] {
	box := Of(x, x)
	again := box.Map[E]
	return again(func(E) E { return *box.Last[*E]() })
}
