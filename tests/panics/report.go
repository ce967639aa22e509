// { dg-do run }
// { dg-shouldfail "panic" }
// { dg-output "panic: main.code\\(7\\)\n\tpanic: two\n\tlines \\[recovered, repanicked\\]\n\tpanic: failed\n\n" }
// { dg-output "goroutine \\d+ \\[running\\]:\nmain.work.func1\\(.*\npanic\\(.*\nmain.work\\(\\)\n\t\\S*report.go:23 \\+0x\\w+\n" }
// { dg-output "created by main.main in goroutine 1\n\t\\S*report.go:27 " }

// The report of a crash lists every panic that was under way, and then the stack.
package main

import "errors"

type code int

//go:noinline
func work() {
	defer func() {
		panic(errors.New("failed"))
	}()
	defer func() {
		panic(recover())
	}()
	defer func() { panic("two\nlines") }()
	panic(code(7))
}

func main() {
	go work()
	select {}
}
