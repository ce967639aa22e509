// run

//go:build go1.27

// Generic methods in every form of use.
package main

import "runtime"

func expect[T comparable](what string, got, want T) {
	if got != want {
		panic(what)
	}
}

type Counter struct{ calls int }

func (c *Counter) Pass[T any](x T) T { c.calls++; return x }

func (c Counter) Pair[A, B any](a A, b B) (int, A, B) { return c.calls, a, b }

func (c Counter) Sum[N ~int | ~float64](terms ...N) (sum N) {
	for _, term := range terms {
		sum += term
	}
	return sum
}

func (c *Counter) Tick[_ any]() { c.calls++ }

func (c Counter) Depth[T any](n int) int {
	if n == 0 {
		return 0
	}
	return 1 + c.Depth[T](n-1)
}

type List[E any] []E

func (l List[E]) Map[F any](f func(E) F) (mapped List[F]) {
	for _, x := range l {
		mapped = append(mapped, f(x))
	}
	return mapped
}

// The constraint names the receiver's type parameter.
func (l List[E]) First[P ~*E]() P { return &l[0] }

// The receiver's type argument is the type parameter of the method that is being declared.
func (l List[E]) Swap[F any](other List[F], again bool) any {
	if again {
		return other.Swap(l, false)
	}
	return l[0]
}

func (l List[E]) Local[F any]() any {
	type local struct{}
	return local{}
}

func (l List[E]) Zip[F any](other []F) func(func(E, F) bool) {
	return func(yield func(E, F) bool) {
		for i := range l {
			if !yield(l[i], other[i]) {
				return
			}
		}
	}
}

func (l *List[E]) Name[F any]() string { return caller() }

func (Counter) Name[F any]() string { return caller() }

func caller() string {
	pc, _, _, _ := runtime.Caller(1)
	return runtime.FuncForPC(pc).Name()
}

type Outer struct {
	padding int
	*Counter
	List[string]
}

type Plain struct{}

func (Plain) Get() int   { return 1 }
func (Plain) Other() int { return 2 }

// Hiding has a generic Get, which hides that of Plain but is in no method set. The type
// checker of gc agrees, but its type assertions still find the hidden method.
type Hiding struct{ Plain }

func (Hiding) Get[T any]() int { return 3 }

var (
	pass    = (*Counter).Pass[string]
	lengths = List[string]{"a", "bc"}.Map(length)
)

func length(s string) int { return len(s) }

func calls() {
	var c Counter
	expect("inferred", c.Pass(3), 3)
	expect("written", c.Pass[float64](3), 3.0)
	expect("large", c.Pass([20]int{19: 1})[19], 1)
	n, a, b := c.Pair[int8](1, "b")
	expect("partial", n == 3 && a == int8(1) && b == "b", true)
	expect("variadic", c.Sum(1, 2.5), 3.5)
	expect("recursive", c.Depth[string](4), 4)
	expect("parenthesised", (c.Pass[int])(7), 7)
	expect("initialiser", lengths[1], 2)
}

func values() {
	var c Counter
	bound := c.Pass[int]
	var inferred func(string) string = c.Pass
	copied := c.Pair[int, int]
	expect("value", bound(1) == 1 && inferred("x") == "x" && c.calls == 2, true)
	n, _, _ := copied(0, 0)
	expect("a value copies its receiver", n, 0)

	expect("expression", pass(&c, "y"), "y")
	expect("called expression", Counter.Sum(c, 1, 2), 3)
	var byPointer func(*Counter, int, bool) (int, int, bool) = (*Counter).Pair
	n, _, _ = byPointer(&c, 0, false)
	expect("expression through a pointer", n, 3)
	expect("argument", List[int]{5}.Map(c.Pass)[0], 5)

	func() {
		defer c.Tick[int]()
		defer c.Pass(1)
	}()
	expect("deferred", c.calls, 6)
}

func promoted() {
	o := Outer{Counter: new(Counter), List: List[string]{"abc"}}
	expect("promoted", o.Pass(1)+o.Map(length)[0], 4)
	expect("promoted expression", Outer.Pass[int](o, 2)+(*Outer).Map(&o, length)[0], 5)
	expect("promoted value", (o.Pass[rune])('x') == 'x' && o.calls == 3, true)
}

func inGeneric[E comparable, F any](l List[E], f func(E) F) F {
	expect("constraint", *l.First[*E](), l[0])
	value, expression := l.Map[F], List[E].Map[E]
	return value(f)[len(expression(l, func(e E) E { return e }))-1]
}

func instances() {
	l := List[int]{1, 2}
	expect("in a generic function", inGeneric(List[string]{"a", "bcd"}, length), 3)
	expect("swapped", l.Swap(List[string]{"s"}, true), "s")
	expect("same local type", l.Local[bool](), List[int]{}.Local[bool]())
	expect("other local types", l.Local[bool]() != l.Local[int]() && l.Local[bool]() != lengths.Map(func(int) int8 { return 0 }).Local[bool](), true)
	total := 0
	for n, s := range l.Zip([]string{"a", "bc"}) {
		total += n * len(s)
	}
	expect("iterator", total, 5)
	expect(l.Name[int](), l.Name[int](), "main.(*List[...]).Name[...]")
	expect(Counter{}.Name[int](), Counter{}.Name[int](), "main.Counter.Name[...]")
}

func methodSets() {
	var x any = Hiding{}
	_, hasGet := x.(interface{ Get() int })
	other, hasOther := x.(interface{ Other() int })
	expect("method set", !hasGet && hasOther && other.Other() == 2 && Hiding{}.Get[int]() == 3, true)
}

func main() {
	calls()
	values()
	promoted()
	instances()
	methodSets()
}
