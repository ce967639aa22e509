// { dg-do run }
// { dg-additional-sources stacks_amd64.s }

// Assembly may have frames larger than a goroutine's first stack, and may recurse.
package main

import "runtime"

// fill writes n to each word of a frame of 2 MiB, and adds them up.
func fill(n int) int

// sum adds the numbers up to n, by recursion that ends in bottom.
func sum(n int) int

func goroutine() uintptr

func bottom() { runtime.GC() }

func main() {
	results := make(chan [3]int)
	for n := range 8 {
		go func() { results <- [3]int{n, fill(n), sum(100000 + n)} }()
	}
	for range 8 {
		r := <-results
		if n := 100000 + r[0]; r[1] != r[0]<<18 || r[2] != n*(n+1)/2 {
			panic("wrong result")
		}
	}

	other := make(chan uintptr)
	mine := goroutine()
	go func() { other <- goroutine() }()
	if g := <-other; g == 0 || g == mine || goroutine() != mine {
		panic("TLS does not hold the goroutine")
	}
}
