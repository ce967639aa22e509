// A message that no directive claims fails the test.
// { dg-xfail-if "the harness must notice the error" { *-*-* } }
package p

var a = missing
