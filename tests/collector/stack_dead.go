// A variable that is never read again does not keep its object alive, wherever its value lies.
// { dg-do run }
// { dg-output "^ok\n$" }
package main

import (
	"runtime"
	"weak"
)

type object struct {
	value int
	_     [3]int
}

type watch = weak.Pointer[object]

//go:noinline
func fresh() (*object, watch) {
	p := &object{value: 1}
	return p, weak.Make(p)
}

//go:noinline
func expect(name string, w watch, alive bool) {
	runtime.GC()
	if (w.Value() != nil) != alive {
		println(name, "should be alive:", alive)
	}
}

var sum int

//go:noinline
func use(p *object) { sum += p.value }

func register() {
	p, w := fresh()
	expect("register", w, true)
	use(p)
	expect("register", w, false)
}

// There are more variables than preserved registers.
func spilled() {
	a, wa := fresh()
	b, wb := fresh()
	c, wc := fresh()
	d, wd := fresh()
	e, we := fresh()
	f, wf := fresh()
	expect("spilled", wa, true)
	sum += a.value + b.value + c.value + d.value + e.value
	for _, w := range []watch{wa, wb, wc, wd, we} {
		expect("spilled", w, false)
	}
	expect("spilled", wf, true)
	use(f)
}

//go:noinline
func onStack(_, _, _, _, _, _ int, p *object, w watch) {
	expect("argument", w, true)
	use(p)
	expect("argument", w, false)
}

func argument() {
	p, w := fresh()
	onStack(1, 2, 3, 4, 5, 6, p, w)
}

type holder struct {
	p    *object
	next *holder
}

//go:noinline
func throughHolders(h *holder, w watch) {
	expect("object", w, true)
	use(h.next.p)
	expect("object", w, false)
}

func stackObject() {
	p, w := fresh()
	throughHolders(&holder{next: &holder{p: p}}, w)
}

func iteration() {
	var last watch
	for i := range 3 + sum%2 {
		if i > 0 {
			expect("iteration", last, false)
		}
		var many [40]*object
		many[i], last = fresh()
		useAll(many[:])
	}
}

//go:noinline
func useAll(all []*object) {
	for _, p := range all {
		if p != nil {
			use(p)
		}
	}
}

func keptAlive() {
	p, w := fresh()
	expect("KeepAlive", w, true)
	runtime.KeepAlive(p)
	for range 2 + sum%2 {
		expect("KeepAlive", w, false)
	}
}

func parked() {
	watches := make(chan watch)
	go func() {
		p, w := fresh()
		runtime.Gosched()
		use(p)
		watches <- w
		select {}
	}()
	w := <-watches
	runtime.Gosched()
	expect("parked", w, false)
}

// A worker that waits for its next job has finished with the last.
func receiver() {
	jobs := make(chan *object)
	go func() {
		for {
			use(<-jobs)
		}
	}()
	p, w := fresh()
	jobs <- p
	runtime.Gosched()
	expect("receiver", w, false)
}

//go:noinline
func wide(w watch) (a, b, c, d int, e *object) {
	expect("shared memory", w, false)
	return
}

// The result that registers cannot hold lies where the select statement kept its cases.
func sharedMemory() {
	sent, idle := make(chan *object, 1), make(chan int)
	var last watch
	for range 2 + sum%2 {
		if _, _, _, _, e := wide(last); e != nil {
			use(e)
		}
		var p *object
		p, last = fresh()
		select {
		case sent <- p:
			use(<-sent)
		case <-idle:
		}
	}
}

//go:noinline
func descend(depth int, w watch) int {
	if depth == 0 {
		expect("older segment", w, false)
		return 0
	}
	return descend(depth-1, w) + 1
}

func olderSegment() {
	p, w := fresh()
	runtime.Gosched()
	use(p)
	sum += descend(100_000, w)
}

func main() {
	runtime.GOMAXPROCS(1)
	for _, test := range []func(){register, spilled, argument, stackObject, iteration, keptAlive, parked, receiver, sharedMemory, olderSegment} {
		test()
	}
	println("ok")
}
