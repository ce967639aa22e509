// { dg-do run }
// { dg-additional-sources tracebacks_amd64.s }

// Tracebacks show assembly with its lines, and none of the adapters. A fault in it is a panic.
package main

import (
	"path"
	"runtime"
	"strconv"
	"strings"
)

func load(p *int) int

func loadInFrame(p *int) int

func callBack()

var seen string

func record() {
	pcs := make([]uintptr, 32)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(1, pcs)])
	seen = ""
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasSuffix(frame.File, ".s") && !strings.HasPrefix(frame.Function, "runtime.") {
			seen += frame.Function + "@" + path.Base(frame.File) + ":" + strconv.Itoa(frame.Line) + " "
		} else if name, ok := strings.CutPrefix(frame.Function, "main."); ok {
			seen += name + " "
		}
	}
}

func handler() {
	record()
	_ = recover().(runtime.Error)
}

//go:noinline
func fault(framed bool) {
	defer handler()
	if framed {
		loadInFrame(nil)
	}
	load(nil)
}

func expect(frames string) {
	if seen != frames {
		panic(seen)
	}
}

func main() {
	callBack()
	expect("record main.callBack@tracebacks_" + runtime.GOARCH + ".s:20 main ")
	fault(false)
	expect("record handler main.load@tracebacks_" + runtime.GOARCH + ".s:6 fault main ")
	fault(true)
	expect("record handler main.loadInFrame@tracebacks_" + runtime.GOARCH + ".s:14 fault main ")
}
