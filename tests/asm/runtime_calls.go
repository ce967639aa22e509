// { dg-do run }
// { dg-additional-sources "runtime_calls_amd64.s" }

// Generated assembly leaves long copies to the runtime.
package main

func fill(to, from *[40]byte)

func main() {
	from := [40]byte{0: 1, 39: 2}
	var to [40]byte
	fill(&to, &from)
	if to != from {
		panic("not copied")
	}
}
