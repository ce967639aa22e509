// { dg-do run }

// Copying, clearing and comparing are right for each class of size, alignment and overlap.
package main

func pattern(i int) byte { return byte(i*7 + i>>8 + 1) }

func fill(buffer []byte) {
	for i := range buffer {
		buffer[i] = pattern(i)
	}
}

func verify(what string, buffer []byte, from, size int, want func(i int) byte) {
	for i, got := range buffer {
		if inside := i >= from && i < from+size; inside && got != want(i-from) || !inside && got != pattern(i) {
			println(what, "of", size, "bytes at", from, "is wrong at", i)
			panic("wrong byte")
		}
	}
}

func try(size int) {
	const margin = 130
	buffer := make([]byte, 2*size+2*margin+1)
	for _, to := range []int{0, margin - 33, margin - 1, margin, margin + 1, margin + 64, margin + size} {
		fill(buffer)
		copy(buffer[to:to+size], buffer[margin:])
		verify("copy", buffer, to, size, func(i int) byte { return pattern(margin + i) })
		fill(buffer)
		clear(buffer[to : to+size])
		verify("clear", buffer, to, size, func(int) byte { return 0 })
	}

	buffer = buffer[:size]
	for i := range buffer {
		buffer[i] = 0x7f
	}
	a := string(buffer)
	if b := string(buffer); a != b || a < b || a > b || a >= b+"\x00" {
		panic("equal strings differ")
	}
	for i := size - 1; i >= 0; i -= 1 + size/300*31 {
		buffer[i] = 0x80
		if b := string(buffer); a == b || a+"z" >= b || b <= a {
			println("comparison of", size, "bytes misses", i)
			panic("wrong order")
		}
		buffer[i] = 0x7f
	}
}

func main() {
	for size := range 300 {
		try(size)
	}
	for _, size := range []int{1000, 4099, 40_000, 600_001} {
		try(size)
	}
}
