// Package tally offers package words to C.
package tally

import (
	"unsafe"
	"words"
)

//extern strlen
func strlen(text *byte) uintptr

//extern print_row
func printRow(word *byte, length, count int32)

var seen = words.Counter{}

//export add_word
func add_word(word *byte) {
	seen[string(unsafe.Slice(word, strlen(word)))]++
}

//export report
func report() int32 {
	for _, word := range seen.Ranking() {
		printRow(unsafe.StringData(word), int32(len(word)), int32(seen[word]))
	}
	return int32(len(seen))
}
