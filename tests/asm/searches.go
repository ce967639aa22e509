// { dg-do run }

// The overlay's searches agree with plain loops, and never read from the pages around their text.
package main

import (
	"bytes"
	"strings"
	"syscall"
	"unsafe"
)

const page = 4096

var seed uint32 = 1

func random(n int) int {
	seed = seed*1664525 + 1013904223
	return int(seed>>8) % n
}

func slowIndex(text, pattern []byte) int {
	for i := 0; i+len(pattern) <= len(text); i++ {
		if string(text[i:i+len(pattern)]) == string(pattern) {
			return i
		}
	}
	return -1
}

func search(text, pattern []byte) {
	want, same := slowIndex(text, pattern), unsafe.String(unsafe.SliceData(text), len(text))
	if bytes.Index(text, pattern) != want || strings.Index(same, string(pattern)) != want {
		panic(string(pattern) + " in " + same)
	}
}

func main() {
	memory, err := syscall.Mmap(-1, 0, 3*page, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	open := memory[page : 2*page]
	if err != nil || syscall.Mprotect(open, syscall.PROT_READ|syscall.PROT_WRITE) != nil {
		panic("no memory")
	}
	for round := range 400 {
		for i := range open {
			// Each round has fewer b's.
			if open[i] = 'a'; random(2+round) == 0 {
				open[i] = 'b'
			}
		}
		for n := range 200 {
			for _, start := range []int{0, random(page - n), page - n - random(20), page - n} {
				text := open[start : start+n]
				from := min(start+random(n+1), page-70)
				pattern := bytes.Clone(open[from : from+2+random(1+round%66)])
				search(text, []byte{'b'})
				search(text, pattern)
				pattern[random(len(pattern))] ^= 'a' ^ 'b'
				search(text, pattern)
			}
		}
	}
}
