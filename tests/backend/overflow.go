// { dg-do run }
// { dg-shouldfail "stack overflow" }
// { dg-output "runtime: goroutine stack exceeds 4000000-byte limit.*fatal error: stack overflow.*main.forever" }

package main

import _ "unsafe"

//go:linkname setMaxStack runtime/debug.setMaxStack
func setMaxStack(int) int

func forever(n int) int { return forever(n+1) + 1 }

func main() {
	defer func() { recover() }()
	setMaxStack(4_000_000)
	forever(0)
}
