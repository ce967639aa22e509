// { dg-do run }
// { dg-skip-if "needs inlining" { *-*-* } { "-O0" } }

// An assertion to another interface keeps the calls direct if the dynamic type is evident.
package main

import "runtime"

type counter struct{ n int }

func (c *counter) add(n int) { c.n += n }
func (c *counter) get() int  { return c.n }

type other struct{ counter }

func (*other) get() int { return -1 }

type adder interface{ add(int) }

func newAdder(usual bool) adder {
	if !usual {
		return new(other)
	}
	return new(counter)
}

func use(usual bool) int {
	a := newAdder(usual)
	a.add(2)
	return a.(interface{ get() int }).get()
}

func main() {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	a := newAdder(true)
	a.add(3)
	got := a.(interface{ get() int }).get()
	runtime.ReadMemStats(&after)
	if got != 3 || use(true) != 2 || use(false) != -1 {
		panic("wrong method")
	}
	if after.Mallocs != before.Mallocs {
		panic("the counter is on the heap")
	}
}
