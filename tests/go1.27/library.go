// run

//go:build go1.27

// What the library of Go 1.27 expects of descriptors, maps and the runtime.
package main

import (
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"unsafe"
)

//go:linkname find32 runtime.mapaccess2_fast32
func find32(t, m unsafe.Pointer, key uint32) (*int, bool)

//go:linkname find64 runtime.mapaccess2_fast64
func find64(t, m unsafe.Pointer, key uint64) (*int, bool)

//go:linkname findString runtime.mapaccess2_faststr
func findString(t, m unsafe.Pointer, key string) (*int, bool)

// linked checks that a function of the library finds what compiled code has inserted.
func linked[K comparable](key func(int) K, find func(t, m unsafe.Pointer, key K) (*int, bool)) {
	m := map[K]int{}
	for i := range 100 {
		m[key(i)] = i
	}
	var boxed any = m
	words := (*[2]unsafe.Pointer)(unsafe.Pointer(&boxed))
	for i := range 100 {
		element, found := find(words[0], words[1], key(i))
		expect("linked lookup", found && *element == i)
	}
}

type generic struct{}

func (generic) Hidden[T any]() {}
func (generic) Shown()         {}

func expect(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func main() {
	linked(func(i int) uint32 { return uint32(i) }, find32)
	linked(func(i int) uint64 { return uint64(i) << 30 }, find64)
	linked(func(i int) string { return strings.Repeat("k", i) }, findString)

	m := map[string][3]int8{}
	for i := range 100 {
		m[strconv.Itoa(i)] = [3]int8{2: int8(i)}
	}
	for key, element := range reflect.ValueOf(m).Seq2() {
		expect("iterator", key.String() == strconv.Itoa(int(element.Index(2).Int())))
	}
	expect("known literal", reflect.MapOf(reflect.TypeFor[string](), reflect.TypeFor[[3]int8]()) == reflect.TypeOf(m))

	t := reflect.TypeFor[generic]()
	expect("method set", t.NumMethod() == 1 && t.Method(0).Name == "Shown")
	expect("nil panic", strings.HasPrefix(new(runtime.PanicNilError).Error(), "runtime error: "))

//line grammar.y:7
	_, file, line, _ := runtime.Caller(0)
	expect("line directive", strings.HasSuffix(file, "/go1.27/grammar.y") && line == 7)
}
