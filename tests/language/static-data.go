// { dg-do run }

// What the linker can know is laid out as data, and the rest is computed in the order of the source.
package main

type node struct {
	name  string
	next  *node
	value any
	_     int
	act   func() int
}

type wrapped struct{ p *int }

var order string

func computed(s string) string {
	order += s
	return s
}

var (
	number = 7
	list   = &node{name: computed("a"), next: &node{name: "b", value: wrapped{&number}}}
	sparse = []node{2: {name: computed("c"), act: func() int { return number }}, {value: 2.5}}
	nested = [...][]*node{{{name: "d"}}, nil}
	bytes  = []byte("text")
	_      = computed("e")
	table  = map[string]*node{computed("f"): list}
)

func fresh() []int {
	return []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, number}
}

func main() {
	bytes[0] = 'n'
	fresh()[0] = 100
	switch {
	case order != "acef":
		panic(order)
	case list.next.value.(wrapped).p != &number, table["f"] != list:
		panic("addresses")
	case len(sparse) != 4, sparse[2].act() != 7, sparse[3].value != 2.5, sparse[0].name != "":
		panic("keyed elements")
	case nested[0][0].name != "d", nested[1] != nil, string(bytes) != "next":
		panic("nested literals")
	case fresh()[0] != 1, fresh()[13] != 7:
		panic("a literal in a function shares memory")
	}
}
