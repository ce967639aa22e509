// { dg-do run }

// A nil check that the access makes by faulting keeps its line, and its place among other effects.
package main

import "runtime"

type node struct {
	next  *node
	count int
	flag  bool
}

var visited int

//go:noinline
func walk(n *node) {
	for {
		visited++
		n = n.next // line 20
	}
}

//go:noinline
func leaf(a, b *node) int {
	a.flag = true
	count := b.count // line 27
	a.flag = false
	return count
}

func failsAt(line int, f func()) {
	defer func() {
		if _, ok := recover().(runtime.Error); !ok {
			panic("no run-time error")
		}
		for skip := 1; ; skip++ {
			pc, _, got, _ := runtime.Caller(skip)
			if name := runtime.FuncForPC(pc).Name(); name[:5] == "main." {
				if got != line || name == "main.failsAt" {
					println(name, got, "instead of", line)
					panic("wrong line")
				}
				return
			}
		}
	}()
	f()
}

func main() {
	failsAt(20, func() { walk(&node{next: &node{}}) })
	var a node
	failsAt(27, func() { leaf(&a, nil) })
	if visited != 3 || !a.flag {
		panic("wrong effects")
	}
}
