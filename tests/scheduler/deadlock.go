// { dg-do run }
// { dg-shouldfail "deadlock" }
// { dg-output "fired.*all goroutines are asleep - deadlock!" }

// A pending timer puts off the report of a deadlock; a stopped or abandoned one does not.
package main

import "time"

func main() {
	time.AfterFunc(time.Hour, func() {}).Stop()
	time.NewTicker(time.Millisecond)
	time.AfterFunc(10*time.Millisecond, func() { println("fired") })
	<-make(chan int)
}
