// { dg-do run }
// { dg-set-target-env-var GOTRACEBACK all }
// { dg-shouldfail "panic" }
// { dg-output {goroutine 1 \[running\]:\nmain\.main\(.*goroutine \d+ \[select \(no cases\)\]:\nmain\.other\(} }
package main

import "runtime"

func other() { select {} }

func main() {
	runtime.GOMAXPROCS(1)
	go other()
	runtime.Gosched()
	panic("with company")
}
