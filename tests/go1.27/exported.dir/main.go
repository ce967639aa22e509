package main

import (
	"./a"
	"./b"
)

func main() {
	lengths := b.Lengths("a", "bcd")
	if lengths.First != 1 || *lengths.Last[*int]() != 3 {
		panic("lengths")
	}
	if (b.Wrapper{}).Twice("x") != a.Of("x", "x") {
		panic("twice")
	}
	if (a.Box[int]{First: 4}).Map(func(n int) bool { return n == 4 }).First != true {
		panic("key")
	}
}
