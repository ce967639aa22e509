// { dg-do run }
// { dg-shouldfail "SIGQUIT" }
// { dg-output {^SIGQUIT: quit\nPC=0x\w+ m=\d+ sigcode=0\n} }
// { dg-output {.*goroutine \d+ \[chan receive, 3 minutes\]:\n.*main\.wait\(} }
// { dg-output {.*\nrax    0x\w+\nrbx    0x\w+\n.*\nrip    0x\w+\nrflags 0x\w+\ncs     0x33\nfs     0x0\ngs     0x0\n$} { target x86_64-*-* } }
// { dg-output {.*\nr0      0x\w+\n.*\nr29     0x\w+\nlr      0x\w+\nsp      0x\w+\npc      0x\w+\n$} { target aarch64-*-* } }

// SIGQUIT shows every goroutine, how long each has waited, and the registers.
package main

import (
	"runtime"
	"syscall"
	_ "unsafe" // for go:linkname
)

//go:linkname coarseClock runtime.coarseClock
var coarseClock struct {
	_       [64]byte
	seconds int32
}

// wait parks with the runtime's clock turned back, unless the monitor has just set it again.
func wait(since int32) {
	never := make(chan int)
	coarseClock.seconds = since
	<-never
}

func main() {
	runtime.GOMAXPROCS(1)
	since := coarseClock.seconds - 200
	for range 10 {
		go wait(since)
		runtime.Gosched()
	}
	syscall.Kill(syscall.Getpid(), syscall.SIGQUIT)
	for {
		syscall.Pause()
	}
}
