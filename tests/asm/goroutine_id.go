// { dg-do run }
// { dg-additional-sources "goroutine_id_amd64.s" }

// Modules read the number of a goroutine at the offset that it has under gc.
package main

import "runtime"

func goroutineID() int

func check() {
	var buffer [64]byte
	id := 0
	for _, c := range buffer[len("goroutine "):runtime.Stack(buffer[:], false)] {
		if c == ' ' {
			break
		}
		id = 10*id + int(c-'0')
	}
	if id == 0 || id != goroutineID() {
		panic(goroutineID())
	}
}

func main() {
	check()
	done := make(chan bool)
	go func() {
		check()
		close(done)
	}()
	<-done
}
