// Each way of placing an expected message.
// { dg-do compile }
// { dg-require-effective-target lp64 }
// { dg-skip-if "another machine" { aarch64-*-* } }
package p

var a int = "a" // { dg-error "cannot use \"a\"" }

// { dg-error {undefined: missing} "the next line" { target { lp64 && { ! be } } } .+1 }
var b = missing

var c = 1 // { dg-bogus "declared and not used" }
var d = 2 // { dg-error "never" "another machine" { target ilp32 } }
