// { dg-do compile }
// { dg-options "-complete" }
package p

import (
	_ "embed"
	_ "unsafe"
)

//go:embed directives.go
var number int // { dg-error "go:embed cannot apply to var of type int" }

// { dg-error "must refer to declared function or variable" "" { target *-*-* } .+1 }
//go:linkname absent runtime.absent

//go:linkname elsewhere runtime.nanotime
func elsewhere() int64

func nowhere() // { dg-error "missing function body" }

//go:noescape
func here(*int) {} // { dg-error "can only use //go:noescape with external func" }
