// { dg-do run }
// { dg-additional-sources "memmove_value_amd64.s" }

// The code of memmove's func value serves Go, and generated code that uses gc's registers.
package main

import "unsafe"

//go:linkname memmove runtime.memmove
func memmove(to, from unsafe.Pointer, n uintptr)

var value = memmove

func callAsGc(code uintptr, to, from unsafe.Pointer, n uintptr)

func main() {
	text := []byte("abcdefgh")
	value(unsafe.Pointer(&text[0]), unsafe.Pointer(&text[6]), 2)
	callAsGc(**(**uintptr)(unsafe.Pointer(&value)), unsafe.Pointer(&text[2]), unsafe.Pointer(&text[3]), 3)
	if string(text) != "ghdeffgh" {
		panic(string(text))
	}
}
