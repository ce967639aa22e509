// { dg-do run }

// Stack walks see the calls of the source, whatever was inlined or wrapped.
package main

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"unsafe"
)

func check(got, want string) {
	if got != want {
		panic("got " + got + "\nwant " + want)
	}
}

func describe(pcs []uintptr) string {
	var calls []string
	for frames, more := runtime.CallersFrames(pcs), true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		call := frame.Function
		if path.Base(frame.File) == "marked.go" {
			call += fmt.Sprint(":", frame.Line)
		}
		calls = append(calls, call)
	}
	return strings.Join(calls, " ")
}

type base struct{ _, _ int }

type derived struct{ base }

var pcs []uintptr

func record() {
	pcs = make([]uintptr, 1<<16)
	pcs = pcs[:runtime.Callers(2, pcs)]
}

func main() {
	var walker interface{ walk() } = &derived{}
	walker.walk()
	check(describe(pcs), "main.inner:1 main.generic[...]:2 main.base.walk:3 main.main runtime.main runtime.goexit")
	check(describe(pcs[1:2]), "main.generic[...]:2")
	file, line := runtime.FuncForPC(pcs[1] - 1).FileLine(pcs[1] - 1)
	check(fmt.Sprint(runtime.FuncForPC(pcs[1]-1).Name(), path.Base(file), line), "main.generic[...]marked.go2")
	check(runtime.FuncForPC(reflect.ValueOf(base.walk).Pointer()).Name(), "main.base.walk")
	check(runtime.FuncForPC(0).Name(), "")

	recurse(30000)
	check(fmt.Sprint(strings.Count(describe(pcs), "main.recurse"), len(pcs)), "30001 30004")

	// The fault comes before the function could link a frame.
	debug.SetPanicOnFault(true)
	func() {
		defer func() {
			recover()
			record()
		}()
		viaLeaf((*int)(unsafe.Pointer(uintptr(1 << 46))))
	}()
	_, below, _ := strings.Cut(describe(pcs), "runtime.sigpanic ")
	check(below, "main.leaf:10 main.viaLeaf:13 main.main.func1 main.main runtime.main runtime.goexit")
}

//go:noinline
func recurse(n int) {
	if n == 0 {
		record()
		return
	}
	recurse(n - 1)
}

//line marked.go:1
func inner()           { record() }
func generic[T any](T) { inner() }
func (base) walk()     { generic(1) }

//go:noinline
//line marked.go:10
func leaf(p *int) { *p = 1 }

//go:noinline
func viaLeaf(p *int) { leaf(p) }
