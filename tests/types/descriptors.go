// { dg-do run }

// Prints what reflection sees of many types. The expected output is gc's.
package main

import (
	"io"
	"reflect"
	"unsafe"
)

type (
	Number   int16
	Pointer  *Number
	Table    map[string][]Number
	Callback func(int, ...string) (bool, error)
	Pipe     <-chan chan<- Number
	Alias    = Number
	empty    struct{}

	Record struct {
		A    int8 `json:"a" é:"\n"`
		b    *Record
		_    float32
		Last empty
	}
	Outer struct {
		Alias
		*Record
		io.Reader
	}
	private interface {
		io.Closer
		hidden(Number)
	}
	Pair[K comparable, V any] struct {
		Key   K
		Value V
	}
	Padded struct {
		A byte
		B int64
	}
	Huge [20000]struct {
		p *int
		n int
	}
)

func (Number) Value() int       { return 1 }
func (*Number) Set(int)         {}
func (Number) hidden(Number)    {}
func (*Record) Close() error    { return nil }
func (Table) Len() int          { return 0 }
func (p Pair[K, V]) First() K   { return p.Key }
func (p *Pair[K, V]) Put(key K) { p.Key = key }

func local[T any]() reflect.Type {
	type inner struct{ item T }
	return reflect.TypeFor[inner]()
}

func describe(t reflect.Type) {
	println(t.String(), "|", t.Name(), "|", t.PkgPath(), "|", t.Kind().String(), t.Size(), t.Align(), t.Comparable())
	for i := range t.NumMethod() {
		println("  method", t.Method(i).Name, t.Method(i).PkgPath, t.Method(i).Type.String())
	}
	pointer := reflect.PointerTo(t)
	println("  pointer", pointer.String(), pointer.NumMethod(), pointer.Elem() == t)
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			println("  field", field.Name, field.PkgPath, field.Type.String(), field.Offset, field.Anonymous, len(field.Tag))
		}
	case reflect.Map:
		println("  map", t.Key().String(), t.Elem().String())
	case reflect.Array:
		println("  array", t.Len(), t.Elem().String())
	case reflect.Chan:
		println("  channel", t.ChanDir().String(), t.Elem().String())
	case reflect.Func:
		println("  function", t.NumIn(), t.NumOut(), t.IsVariadic())
	}
}

func main() {
	type Number struct{ X, Y uint8 }
	for _, t := range []reflect.Type{
		reflect.TypeFor[bool](), reflect.TypeFor[byte](), reflect.TypeFor[rune](),
		reflect.TypeFor[complex64](), reflect.TypeFor[string](), reflect.TypeFor[unsafe.Pointer](),
		reflect.TypeFor[error](), reflect.TypeFor[any](), reflect.TypeFor[private](),
		reflect.TypeFor[interface{ hidden(Alias) }](), reflect.TypeFor[io.ReadWriter](),
		reflect.TypeFor[Alias](), reflect.TypeFor[*Alias](), reflect.TypeFor[Number](),
		reflect.TypeFor[Pointer](), reflect.TypeFor[Table](), reflect.TypeFor[Callback](),
		reflect.TypeFor[Pipe](), reflect.TypeFor[chan (<-chan int)](), reflect.TypeFor[empty](),
		reflect.TypeFor[Record](), reflect.TypeFor[Outer](), reflect.TypeFor[*Outer](),
		reflect.TypeFor[Padded](), reflect.TypeFor[Huge](), reflect.TypeFor[[0]func()](),
		reflect.TypeFor[struct {
			Alias
			*Record
			x int `a:"b"`
		}](),
		reflect.TypeFor[Pair[string, []io.Reader]](),
		reflect.TypeFor[Pair[Number, struct{ a, B any }]](),
		reflect.TypeFor[Pair[Pair[int, byte], func(...error)]](),
		local[int](), local[map[Alias]*Record](),
		reflect.TypeFor[func(func() int) func() (int, int)](),
	} {
		describe(t)
	}
}
