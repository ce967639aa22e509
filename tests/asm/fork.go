// { dg-do run }
// { dg-skip-if "an emulated program cannot execute itself" { aarch64-*-* } }

// A child that shares its parent's memory until it executes a program leaves the parent's stack as
// it was, however full that is.
package main

import (
	"os"
	"syscall"
)

//go:noinline
func spawn(depth int) byte {
	var padding [1000]byte
	padding[depth] = 1
	if depth > 0 {
		return spawn(depth-1) + padding[depth/2]
	}
	pid, err := syscall.ForkExec(os.Args[0], []string{"self", "child"}, &syscall.ProcAttr{Files: []uintptr{0, 1, 2}})
	var status syscall.WaitStatus
	if _, waitErr := syscall.Wait4(pid, &status, 0, nil); err != nil || waitErr != nil || status.ExitStatus() != 7 {
		panic("the child failed")
	}
	if _, err := syscall.ForkExec("/no/such/program", nil, nil); err != syscall.ENOENT {
		panic("no error")
	}
	return padding[1]
}

func main() {
	if len(os.Args) > 1 {
		os.Exit(7)
	}
	done := make(chan byte)
	for depth := range 130 {
		go func() { done <- spawn(depth) }()
		<-done
	}
}
