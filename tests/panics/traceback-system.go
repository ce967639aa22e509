// { dg-do run }
// { dg-set-target-env-var GOTRACEBACK system }
// { dg-shouldfail "panic" }
// { dg-output {main\.main\(.*runtime\.main\(.*runtime\.goexit\(} }
package main

func main() { panic("in depth") }
