// run

//go:build go1.27

// Promoted fields as keys, and the places that infer type arguments from Go 1.27 on.
package main

type Point struct{ x, y int }

type Label[T any] struct {
	flag bool
	text T
}

type Shape struct {
	Label[string]
	Point
}

type Scene struct {
	id int8
	Shape
	next *Scene
}

var (
	static  = Scene{y: 2, text: "t", id: 1}
	dynamic = &Scene{x: step(), next: &static, Label: Label[string]{flag: true}}
	table   = []*Scene{{x: 1}, {Point: Point{y: 3}, flag: true}}
	steps   int
)

func step() int { steps++; return steps }

func build[S ~struct{ Label[T] }, T any](text T) S { return S{text: text} }

func same[T any](x T) T { return x }

func constrained[F ~func(int) int]() F {
	var f F = same
	return f
}

func expect(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func main() {
	expect("static", static == Scene{1, Shape{Label[string]{false, "t"}, Point{0, 2}}, nil})
	expect("dynamic", *dynamic == Scene{0, Shape{Label[string]{true, ""}, Point{1, 0}}, &static})
	expect("elided", table[0].x == 1 && table[1].y == 3 && table[1].flag)

	s := Scene{y: step(), id: int8(step()), x: step()}
	expect("order", s.y == 2 && s.id == 3 && s.x == 4)
	s = Scene{x: s.y, y: s.x}
	expect("swap", s.Point == Point{2, 4} && s.id == 0)
	expect("boxed", any(Scene{y: 5}).(Scene).Point == Point{0, 5})
	expect("generic", build[struct{ Label[float64] }](1.5).text == 1.5)

	type F func(int) int
	c := make(chan F, 1)
	c <- same
	all := []F{same, F(same), <-c, struct{ f F }{same}.f, struct{ f F }{f: same}.f, map[int]F{0: same}[0], constrained[F]()}
	for i, f := range all {
		expect("inferred", f(i) == i)
	}
}
