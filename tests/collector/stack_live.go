// An object survives when all that leads to it is on a stack, however indirectly.
// { dg-do run }
// { dg-set-target-env-var GODEBUG "clobberfree=1" }
// { dg-output "^ok\n$" }
package main

import (
	"runtime"
	"sync"
	"sync/atomic"
)

type object struct{ a, b, c int }

//go:noinline
func fresh(n int) *object { return &object{n, n, n} }

//go:noinline
func check(name string, p *object, n int) {
	if *p != (object{n, n, n}) {
		panic(name + ": an object was freed")
	}
}

type holder struct {
	p    *object
	next *holder
}

// chain links an object in each of many frames, across several segments.
//
//go:noinline
func chain(older *holder, depth int) {
	if depth > 0 {
		chain(&holder{fresh(depth), older}, depth-1)
		return
	}
	runtime.GC()
	for n := 1; older != nil; n, older = n+1, older.next {
		check("chain", older.p, n)
	}
}

//go:noinline
func checkHolders(all []*holder) {
	runtime.GC()
	for i, h := range all {
		check("many", h.p, i%10)
	}
}

// many has more objects, and more pointers to them, than the scan has room for.
func many() {
	type h = holder
	f := fresh
	checkHolders([]*h{
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
		{p: f(0)}, {p: f(1)}, {p: f(2)}, {p: f(3)}, {p: f(4)}, {p: f(5)}, {p: f(6)}, {p: f(7)}, {p: f(8)}, {p: f(9)},
	})
}

//go:noinline
func arguments(depth int, a, b, c, d, e, f, g, h *object) (s, t, u, v, w, x, y, z *object) {
	if depth > 0 {
		s, t, u, v, w, x, y, z = arguments(depth-1, a, b, c, d, e, f, g, h)
		if depth == 1 {
			runtime.GC()
		}
		return
	}
	runtime.GC()
	return a, b, c, d, e, f, g, h
}

func passed() {
	a, b, c, d, e, f, g, h := arguments(5000, fresh(0), fresh(1), fresh(2), fresh(3), fresh(4), fresh(5), fresh(6), fresh(7))
	runtime.GC()
	for i, p := range []*object{a, b, c, d, e, f, g, h} {
		check("passed", p, i)
	}
}

//go:noinline
func indexed(n int) {
	var all [50]*object
	for i := 1; i <= n; i++ {
		all[i-1] = fresh(i)
	}
	for i := n; i > 0; i-- {
		runtime.GC()
		check("indexed", all[i-1], i)
	}
}

//go:noinline
func freshSlice(n int) []object {
	all := make([]object, n)
	for i := range all {
		all[i] = object{i, i, i}
	}
	return all
}

// The loop may address the array from outside it.
//
//go:noinline
func shifted(from, to int) {
	all := freshSlice(to - from)
	for i := from; i < to; i++ {
		runtime.GC()
		if all[i-from].b != i-from {
			panic("shifted: an object was freed")
		}
	}
}

//go:noinline
func switched(n int) {
	a, b, c, d, e, f := fresh(0), fresh(1), fresh(2), fresh(3), fresh(4), fresh(5)
	runtime.GC()
	switch n {
	case 0:
		check("case 0", a, n)
	case 1:
		check("case 1", b, n)
	case 2:
		check("case 2", c, n)
	case 3:
		check("case 3", d, n)
	case 4:
		check("case 4", e, n)
	case 5:
		check("case 5", f, n)
	}
}

// Only the runtime leads to these deferred calls, and to the first through records in the heap.
//
//go:noinline
func deferred(repeats int) {
	p := fresh(1)
	defer func() { check("deferred", p, 1) }()
	for i := range repeats {
		defer check("deferred in a loop", fresh(i), i)
	}
	runtime.GC()
	panic(fresh(2))
}

var nowhere *int

//go:noinline
func recovered(fail func()) (result *object) {
	result = fresh(3)
	defer func() {
		runtime.GC()
		if p, ok := recover().(*object); ok {
			check("panic value", p, 2)
		}
		runtime.GC()
	}()
	fail()
	return fresh(4)
}

func panics() {
	kept := fresh(5)
	check("result", recovered(func() { deferred(0) }), 3)
	check("result", recovered(func() { deferred(3) }), 3)
	check("result", recovered(func() { *nowhere = 1 }), 3)
	check("caller", kept, 5)
}

// Only wait records lead to the values of blocked senders.
func blocked() {
	var channels [8]chan holder
	for i := range channels {
		channels[i] = make(chan holder)
	}
	go func() { channels[0] <- holder{p: fresh(0)} }()
	go func() {
		select {
		case channels[1] <- holder{p: fresh(1)}:
		case <-channels[7]:
		}
	}()
	go func() {
		select {
		case channels[2] <- holder{p: fresh(2)}:
		case <-channels[3]:
		case <-channels[4]:
		case <-channels[5]:
		case <-channels[6]:
		}
	}()
	for range 3 {
		runtime.GC()
	}
	for i := range 3 {
		check("blocked", (<-channels[i]).p, i)
	}
}

//go:noinline
func spin(h *holder, done *atomic.Bool) {
	for !done.Load() {
		p := h.p
		func() {
			defer check("preempted", p, 6)
		}()
	}
}

func preempted() {
	var done atomic.Bool
	var running sync.WaitGroup
	running.Go(func() {
		kept := fresh(7)
		spin(&holder{p: fresh(6)}, &done)
		check("caller of the preempted", kept, 7)
	})
	for range 10 {
		runtime.GC()
	}
	done.Store(true)
	running.Wait()
}

func main() {
	chain(nil, 20_000)
	many()
	passed()
	indexed(50)
	shifted(1000, 1016)
	for n := range 6 {
		switched(n)
	}
	panics()
	blocked()
	preempted()
	println("ok")
}
