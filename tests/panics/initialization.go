// { dg-do run }
// { dg-shouldfail "an initialiser panics" }
// { dg-output {panic: early\n\ngoroutine 1 \[running\]:\nmain\.init} }

// A panic releases the thread that initialisation is locked to.
package main

func init() { panic("early") }

func main() {}
