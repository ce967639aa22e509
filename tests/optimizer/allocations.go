// { dg-do run }

// None of these may touch the heap.
package main

import "runtime"

type point struct{ x, y int }

func (p point) sum() int { return p.x + p.y }

type summer interface{ sum() int }

type counter struct{ n int }

//go:noinline
func (c *counter) lock() { c.n++ }

//go:noinline
func (c *counter) unlock() { held = c }

type reader struct{ rest []byte }

//go:noinline
func (r *reader) skip() { r.rest = r.rest[1:] }

type list struct {
	next  *list
	value int
}

func depth(l *list, n int) int {
	if n == 0 {
		return l.value
	}
	return depth(&list{l, n}, n-1) + l.value
}

//go:noinline
func apply(f func()) { f() }

//go:noinline
func total(b []byte) (n int) {
	for _, c := range b {
		n += int(c)
	}
	return n
}

//go:noinline
func count(values ...any) int { return len(values) }

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

var (
	held   *counter
	shared = new(counter)
	sink   int
	three  = 3
	long   = "a string that is too long for any buffer that a conversion has"
)

var cases = map[string]func(){
	"interface": func() { sink = summer(point{three, 1000}).sum() },
	"variadic":  func() { sink = count(three*1000, long, point{three, 2}) },
	"recursion": func() { sink = depth(&list{}, three) },
	"make":      func() { sink = total(make([]byte, three)) },
	"bytes":     func() { sink = total([]byte(long)) },
	"append": func() {
		var s []int
		for i := range three {
			s = append(s, i)
		}
		sink = s[1]
	},
	"advance": func() {
		var buffer [8]byte
		r := reader{buffer[:]}
		r.skip()
	},
	"captured slice": func() {
		buffer, c := make([]byte, 0, 16), shared
		apply(func() {
			buffer = append(buffer, 1)
			c.unlock()
		})
		sink = total(buffer)
	},
	"captured function": func() {
		add := func(p *int) { sink += *p + three }
		apply(func() {
			n := three
			add(&n)
		})
	},
	"defers": func() {
		c, n := shared, 0
		c.lock()
		defer c.unlock()
		if three > 0 {
			defer func() { n++; c.unlock() }()
		}
		defer c.lock()
	},
	"iterators": func() {
		for i := range upTo(three) {
			for j := range upTo(i) {
				sink += j
			}
		}
	},
	"loop variable": func() {
		for i := 0; i < three; i++ {
			apply(func() { i++ })
		}
	},
}

func main() {
	var before, after runtime.MemStats
	for name, f := range cases {
		runtime.ReadMemStats(&before)
		for range 1000 {
			f()
		}
		runtime.ReadMemStats(&after)
		if after.Mallocs-before.Mallocs >= 500 {
			panic(name + " allocates")
		}
	}
}
