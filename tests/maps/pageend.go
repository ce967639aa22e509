// { dg-do run }

// Short keys are read 16 bytes at a time, but never across the end of a page.
package main

import (
	"syscall"
	"unsafe"
)

func main() {
	size := syscall.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 2*size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		panic(err)
	}
	if err := syscall.Mprotect(pages[size:], syscall.PROT_NONE); err != nil {
		panic(err)
	}
	const text = "abcdefghijklmnopqrstuvwxyz"
	copy(pages[size-len(text):], text)
	lengths := map[string]int{}
	for n := range len(text) {
		lengths[unsafe.String(&pages[size-n], n)] = n
	}
	for n := range len(text) {
		if got, found := lengths[text[len(text)-n:]]; !found || got != n {
			panic(n)
		}
	}
}
