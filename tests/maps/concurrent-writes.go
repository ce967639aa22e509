// { dg-do run }
// { dg-shouldfail "a race on a map" }
// { dg-output {^fatal error: concurrent map writes\n.*main\.fill\(} }

// The error is fatal: no recover stops it.
package main

import "runtime"

func fill(shared map[int]int) {
	defer func() { recover() }()
	for i := 0; ; i++ {
		shared[i%4] = i
	}
}

func main() {
	runtime.GOMAXPROCS(2)
	shared := map[int]int{0: 0, 1: 0, 2: 0, 3: 0}
	go fill(shared)
	fill(shared)
}
