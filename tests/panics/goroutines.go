// { dg-do run }

// A traceback of all goroutines shows where each waits or was preempted, and shortens long stacks.
package main

import (
	"regexp"
	"runtime"
	"sync"
	"sync/atomic"
)

var (
	started sync.WaitGroup
	spins   atomic.Int64
)

//go:noinline
func wait(depth int, c chan int) {
	if depth > 0 {
		wait(depth-1, c)
		return
	}
	started.Done()
	<-c
}

//go:noinline
func spin() {
	for {
		spins.Add(1)
	}
}

//go:noinline
func startSpinning() {
	started.Done()
	spin()
}

func main() {
	runtime.GOMAXPROCS(1)
	started.Add(2)
	go wait(149, make(chan int))
	go startSpinning()
	started.Wait()
	for spins.Load() == 0 {
		runtime.Gosched()
	}
	runtime.Gosched()
	buffer := make([]byte, 1<<20)
	stacks := string(buffer[:runtime.Stack(buffer, true)])
	for _, pattern := range []string{
		`^goroutine 1 \[running\]:\nmain.main\(\)\n\t\S+goroutines.go:\d+ \+0x\w+\n\n`,
		`\[chan receive\]:\n(main.wait\(.*\n.*\n){50}...50 frames elided...\n(main.wait\(.*\n.*\n){50}created by main.main`,
		`\nmain.spin\(\)\n.*\nmain.startSpinning\(\)\n.*\ncreated by main.main in goroutine 1\n`,
	} {
		if !regexp.MustCompile(pattern).MatchString(stacks) {
			panic("no match for " + pattern + " in\n" + stacks)
		}
	}
	if n := runtime.Stack(buffer[:9], false); string(buffer[:n]) != "goroutine" {
		panic("a short buffer is not filled")
	}
}
