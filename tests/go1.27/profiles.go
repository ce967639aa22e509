// run

//go:build go1.27

// Profile labels show in tracebacks by default, and heap records keep their sizes.
package main

import (
	"context"
	"runtime"
	"runtime/pprof"
	"strings"
)

var kept *[4096]byte

func main() {
	pprof.Do(context.Background(), pprof.Labels("a", "b/c", "d", "e f"), func(context.Context) {
		buffer := make([]byte, 200)
		trace := string(buffer[:runtime.Stack(buffer, false)])
		if !strings.HasPrefix(trace, `goroutine 1 [running] {a: b/c, d: "e f"}:`+"\n") {
			panic(trace)
		}
	})

	runtime.MemProfileRate = 1
	runtime.GC()
	kept = new([4096]byte)
	runtime.GC()
	runtime.GC()
	var profile strings.Builder
	pprof.Lookup("heap").WriteTo(&profile, 1)
	if !strings.Contains(profile.String(), "\n1: 4096 [1: 4096] @") {
		panic(profile.String())
	}
}
