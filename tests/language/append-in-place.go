// { dg-do run }

// An append that is assigned back to where its slice came from behaves like any other.
package main

type buffer struct {
	bytes []byte
	rows  [2][]any
}

type nested struct {
	children []nested
	padding  [8]int
}

func (b *buffer) sneak() byte {
	b.bytes = append(b.bytes, 'x')
	return 'y'
}

func push(s *[]int, v int) { *s = append(*s, v, len(*s)) }

func require(ok bool, what string) {
	if !ok {
		panic(what)
	}
}

func main() {
	b := new(buffer)
	b.bytes = append(b.bytes, "ab"...)
	b.bytes = append(b.bytes, b.sneak())
	b.bytes = append(b.bytes, b.bytes...)
	b.bytes = append(b.bytes, nil...)
	require(string(b.bytes) == "abxyabxy", "calls come before the slice is read")

	for i := range 100 {
		b.rows[i%2] = append(b.rows[i%2], i)
	}
	require(len(b.rows[1]) == 50 && cap(b.rows[1]) >= 50 && b.rows[1][49] == 99, "growth")

	var s []int
	push(&s, 7)
	push(&s, 8)
	require(len(s) == 4 && s[1] == 0 && s[2] == 8 && s[3] == 2, "values are read first")

	n := new(nested)
	n.children = append(n.children, *n)
	require(n.children[0].children == nil, "an element that holds the slice")

	defer func() {
		require(recover() != nil && len(b.bytes) == 8, "a failing value changes nothing")
	}()
	b.bytes = append(b.bytes, b.bytes[len(s)*100])
}
