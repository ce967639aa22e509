// Types, variables and frames that are too large for gc are too large for Lathe.
// { dg-do compile }
// { dg-require-effective-target lp64 }
package p

type largest [1<<50 - 1]byte

type array [1 << 50]byte // { dg-error "larger than address space" }

type pair struct{ a, b largest } // { dg-error "too large" }

type message chan [1 << 16]byte // { dg-error "channel element type too large" }

var table [2e9 + 1]byte // { dg-error "symbol too large" }

func show(x struct{}) { println(x) } // { dg-error "illegal types for operand: print" }

type endless interface { // { dg-error "anonymous interface refers to itself" }
	next() interface{ endless }
}
