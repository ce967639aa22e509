// { dg-do run }
// { dg-set-target-env-var GOTRACEBACK none }
// { dg-shouldfail "panic" }
// { dg-output {^panic: alone\n$} }
package main

func main() { panic("alone") }
