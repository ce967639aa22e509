// This program uses each part of Lathe that differs between processors, and few imports.
package main

import (
	"math/bits"
	"sync/atomic"
)

type tree struct{ left, right *tree }

func grow(depth int) *tree {
	if depth == 0 {
		return nil
	}
	return &tree{grow(depth - 1), grow(depth - 1)}
}

func (t *tree) size() int {
	if t == nil {
		return 0
	}
	return 1 + t.left.size() + t.right.size()
}

// descend crosses stack segments with arguments in both kinds of register and on the stack.
func descend(n, a, b, c, d, e, f, g, h, i int, x float64) int {
	if n == 0 {
		return h + i + int(x)
	}
	var local [20]int
	local[n%20] = 1
	return descend(n-1, a, b, c, d, e, f, g, h+2, i+1, x) + local[3]
}

//go:noinline
func leftOf(t *tree) *tree { return t.left }

func survive(f func()) {
	defer func() { println(recover().(error).Error()) }()
	f()
}

//go:noinline
func convert(x float64) {
	println(int8(x), uint16(x), int32(x), uint32(x), int64(x), uint64(x), uint64(float32(x)))
}

func arithmetic() {
	var zero float64
	for _, x := range []float64{-1.5, 70000, 1e10, 1e19, -1e30, zero / zero} {
		convert(x)
	}
	sum, carry := uint64(0), uint64(0)
	for x := uint64(1); x < 20000; x++ {
		divisor := x * 0x9e3779b97f4a7c15 >> (x % 50)
		quotient, remainder := bits.Div64((divisor-1)>>(x%3), ^x*0x2545f4914f6cdd1d, divisor)
		sum, carry = bits.Add64(sum*31, quotient^remainder, carry)
	}
	println(sum, carry)
}

// memory copies, clears and compares every short length at several overlaps.
func memory() {
	hash := 0
	for length := range 200 {
		for _, shift := range []int{0, 1, 8, 31, 33, 99} {
			var bytes [300]byte
			for i := range bytes {
				bytes[i] = byte(i * 7)
			}
			before := string(bytes[:length])
			copy(bytes[shift:], bytes[:length])
			copy(bytes[length/2:], bytes[length/2+shift:][:length/2])
			clear(bytes[length:][:length/2])
			if after := string(bytes[:length]); after < before {
				hash++
			} else if after == before {
				hash += 2
			}
			for _, b := range bytes {
				hash = hash*31 + int(b)
			}
		}
	}
	println(hash)
}

// collect moves subtrees about during collections, which have to preempt a loop without calls.
func collect() {
	var stop atomic.Bool
	go func() {
		for !stop.Load() {
		}
	}()
	sizes := make(chan int)
	for range 3 {
		go func() {
			var kept atomic.Pointer[tree]
			kept.Store(grow(16))
			for range 60 {
				old, fresh := kept.Swap(nil), grow(12)
				fresh.left, fresh.right, old.left, old.right = old.right, old.left, nil, nil
				kept.Store(fresh)
			}
			sizes <- kept.Load().size()
		}()
	}
	println(<-sizes, <-sizes, <-sizes)
	stop.Store(true)
}

func main() {
	println(descend(100000, 1, 2, 3, 4, 5, 6, 7, 8, 9, 2.5))
	survive(func() { leftOf(nil) })
	survive(nil)
	arithmetic()
	memory()
	collect()
}
