// { dg-do run }

// The library's assembly agrees with plain Go and with published test vectors.
package main

import (
	"hash/crc32"
	"math"
	"math/rand/v2"
	"strings"
)

func check(holds bool, what string) {
	if !holds {
		panic(what)
	}
}

func slowChecksum(text string, polynomial uint32) uint32 {
	sum := ^uint32(0)
	for i := range len(text) {
		sum ^= uint32(text[i])
		for range 8 {
			sum = sum>>1 ^ polynomial&-(sum&1)
		}
	}
	return ^sum
}

func main() {
	castagnoli := crc32.MakeTable(crc32.Castagnoli)
	for n := range 600 {
		text := strings.Repeat("a", n) + "bc" + strings.Repeat("b", n%70)
		check(strings.IndexByte(text, 'b') == n && strings.IndexByte(text, 'z') == -1, "IndexByte")
		check(strings.Index(text, "bc") == n, "Index")
		check(strings.Count(text, "b") == 1+n%70, "Count")
		check(crc32.ChecksumIEEE([]byte(text)) == slowChecksum(text, crc32.IEEE), "IEEE")
		check(crc32.Checksum([]byte(text), castagnoli) == slowChecksum(text, crc32.Castagnoli), "Castagnoli")
	}
	check(math.Hypot(3, 4) == 5 && math.Abs(math.Exp(1)-math.E) < 1e-15, "math")

	// This one is written for gc's registers.
	random := rand.NewChaCha8([32]byte([]byte("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456")))
	check(random.Uint64() == 0xb773b6063d4616a5, "ChaCha8")
}
