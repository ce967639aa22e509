// { dg-do run }

// Each failed check panics with a runtime.Error in gc's words.
package main

import (
	"math"
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

func expect(want string, body func()) {
	defer func() {
		if got := recover().(runtime.Error).Error(); got != want {
			panic("got " + got + ", want " + want)
		}
	}()
	body()
}

type value struct{ n int }

func (v value) String() string { return string(rune(v.n)) }

var (
	zero, two, five, negative = 0, 2, 5, -1
	huge                      = uint64(math.MaxUint64)
	sink                      any
)

func main() {
	const memory = "runtime error: invalid memory address or nil pointer dereference"
	const bounds = "runtime error: slice bounds out of range "
	s, text, array := make([]int, 3, 4), "abc", new([3]int)
	expect("runtime error: index out of range [5] with length 3", func() { sink = s[five] })
	expect("runtime error: index out of range [-1]", func() { sink = s[negative] })
	expect("runtime error: index out of range [18446744073709551615] with length 3", func() { sink = s[huge] })
	expect(bounds+"[:5] with capacity 4", func() { sink = s[:five] })
	expect(bounds+"[:5] with length 3", func() { sink = text[:five] })
	expect(bounds+"[5:2]", func() { sink = s[five:two] })
	expect(bounds+"[-1:]", func() { sink = s[negative:] })
	expect(bounds+"[::5] with capacity 4", func() { sink = s[:two:five] })
	expect(bounds+"[::5] with length 3", func() { sink = array[:two:five] })
	expect(bounds+"[:5:2]", func() { sink = s[:five:two] })
	expect(bounds+"[:-1:]", func() { sink = s[:negative:two] })
	expect(bounds+"[5:2:]", func() { sink = s[five:two:two] })
	expect(bounds+"[-1::]", func() { sink = s[negative:two:two] })
	expect("runtime error: cannot convert slice with length 3 to array or pointer to array with length 4",
		func() { sink = [4]int(s) })
	expect("runtime error: integer divide by zero", func() { sink = two / zero })
	expect("runtime error: negative shift amount", func() { sink = two << negative })
	expect("runtime error: makeslice: len out of range", func() { sink = make([]int, negative) })
	expect("runtime error: makeslice: cap out of range", func() { sink = make([]int, five, two) })
	expect("runtime error: unsafe.Slice: len out of range", func() { sink = unsafe.Slice(&two, negative) })
	expect(memory, func() { sink = (*value)(nil).n })
	expect(memory, func() { (func())(nil)() })
	expect("value method main.value.String called using nil *value pointer", func() {
		sink = (*value)(nil)
		sink = sink.(interface{ String() string }).String()
	})
	sink = text
	expect("interface conversion: interface {} is string, not int", func() { sink = sink.(int) })
	expect("interface conversion: string is not error: missing method Error", func() { sink = sink.(error) })

	guarded, err := syscall.Mmap(-1, 0, 4096, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		panic(err)
	}
	debug.SetPanicOnFault(true)
	expect(memory, func() { guarded[five] = 1 })
	expect(memory, func() { copy(guarded[five:], make([]byte, 1000)) })
}
