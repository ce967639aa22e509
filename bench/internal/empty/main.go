// Empty does nothing, so its time is that of starting a program.
package main

func main() {}
