// { dg-do run }
// { dg-set-target-env-var GODEBUG inittrace=1 }
// { dg-output {init main @[\d.]+ ms, [\d.]+ ms clock, 1\d{6} bytes, \d allocs\n} }
package main

var table []byte

func init() { table = make([]byte, 1<<20) }

func main() {}
