// { dg-do run }

// Each of these goes wrong if an object is put in a frame, or shared, when it must not be.
package main

type box struct {
	p    *int
	next *box
}

//go:noinline
func link(b *box, p *int) { b.p = p }

//go:noinline
func linkNext(b *box, p *int) { b.next.p = p }

//go:noinline
func move(b *box) { b.next.next.p = b.next.p }

//go:noinline
func apply(f func()) { f() }

//go:noinline
func scribble(n int) int {
	var junk [64]int
	for i := range junk {
		junk[i] = -1
	}
	if n == 0 {
		return 0
	}
	return scribble(n-1) + junk[n]
}

//go:noinline
func change(b []byte) { b[0] = 'x' }

var global = &box{}

//go:noinline
func throughALoadedPointer() {
	n := 7
	linkNext(&box{next: global}, &n)
}

//go:noinline
func movedBetweenObjects() {
	n := 8
	move(&box{next: &box{p: &n, next: global}})
}

//go:noinline
func throughADeferredCall() (p *int) {
	n := 9
	defer func() { p = &n }()
	return nil
}

func collect(n int) []int {
	var s []int
	for i := range n {
		s = append(s, n*10+i)
	}
	return s
}

func sortBy(s []int, less func(a, b int) bool) {
	if len(s) < 2 {
		return
	}
	sortBy(s[1:], less)
	for i := 1; i < len(s) && less(s[i], s[i-1]); i++ {
		s[i], s[i-1] = s[i-1], s[i]
	}
}

func expect(what string, got, want int) {
	if got != want {
		println(what, got, want)
		panic("wrong result")
	}
}

func main() {
	throughALoadedPointer()
	scribble(9)
	expect("loaded", *global.p, 7)
	movedBetweenObjects()
	scribble(9)
	expect("moved", *global.p, 8)
	p := throughADeferredCall()
	scribble(9)
	expect("deferred", *p, 9)

	var linked box
	var captured *int
	for i := range 3 {
		a, b := i, i
		if i > 0 {
			expect("linked", *linked.p, i-1)
			expect("captured", *captured, i-1)
		}
		link(&linked, &a)
		apply(func() { captured = &b })
	}

	var previous []int
	for n := 1; n < 4; n++ {
		s := collect(n)
		if n > 1 {
			expect("appended", previous[0], n*10-10)
		}
		previous = s
	}

	text := string(rune('a'+len(previous))) + "bc"
	change([]byte(text))
	expect("converted", int(text[0]), 'd')
	if []byte(text[:0]) == nil {
		panic("an empty conversion is nil")
	}

	for _, sign := range []int{1, -1} {
		s := []int{2, 3, 1}
		sortBy(s, func(a, b int) bool { return a*sign < b*sign })
		expect("sorted", s[0], 2-sign)
		sortBy(s, func(a, b int) bool { return a > b })
		expect("reversed", s[0], 3)
	}
}
