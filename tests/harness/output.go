// { dg-do run }
// { dg-additional-sources "output.dir/greeting.go" }
// { dg-set-target-env-var GOTRACEBACK "none" }
// { dg-timeout 100 }
// { dg-shouldfail "it panics" }
// { dg-output "^hello\n" }
// { dg-output "panic: stop" }
package main

//go:noinline
func greet() { println(greeting) }

func unused() {}

func main() {
	greet()
	panic("stop")
}

// { dg-final { scan-assembler "main.greet" } }
// { dg-final { scan-symbol-times { main\.greet$} 1 } }
// { dg-final { scan-symbol-not "main.unused" } }
// { dg-final { scan-ir-dump "runtime.gopanic" lower } }
// { dg-final { scan-llvm-dump-not "fadd" llvm-opt } }
