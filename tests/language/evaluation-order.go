// { dg-do run }

// Where the specification leaves the order open, programs rely on gc's: calls first, variables last.
package main

var trace string

func note(s string, n int) int {
	trace += s
	return n
}

func expect(what string, got, want any) {
	if got != want {
		panic(what)
	}
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return
}

func variableBesideCall() (int, int) {
	x := 1
	set := func() int { x = 2; return 3 }
	return x, set()
}

func main() {
	x, _ := variableBesideCall()
	expect("variable beside a call", x, 2)

	s := []int{0, 0, 0}
	s[note("a", 0)], s[note("b", 1)] = note("c", 5), note("d", 6)
	expect("calls from left to right", trace, "abcd")

	i := 0
	i, s[i] = 2, 9
	expect("operands before assignments", s[0], 9)

	big, other := [20]int{1}, [20]int{2}
	big, other = other, big
	expect("swap in memory", big[0]*10+other[0], 21)

	type pair struct{ a, b [5]int }
	p := pair{[5]int{1}, [5]int{2}}
	p = pair{p.b, p.a}
	expect("literal that reads its target", p.a[0]*10+p.b[0], 21)

	m := map[int]int{}
	zero := 0
	expect("division panics", panics(func() { m[1] /= zero }), true)
	expect("and inserts nothing", len(m), 0)

	var nowhere *int
	expect("second target panics", panics(func() { i, *nowhere = 7, 8 }), true)
	expect("after the first is assigned", i, 7)

	lists := map[string][]int{}
	lists["k"] = append(lists["k"], len(lists))
	expect("argument read before the insertion", lists["k"][0], 0)
}
