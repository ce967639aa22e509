// { dg-do run }
// { dg-shouldfail "SIGTRAP" }
// { dg-output {^SIGTRAP: trace trap\n.*runtime\.Breakpoint\(.*main\.main\(\)\n\t\S*breakpoint\.go:11 } }

// Without a debugger, a breakpoint ends the program.
package main

import "runtime"

func main() {
	runtime.Breakpoint()
}
