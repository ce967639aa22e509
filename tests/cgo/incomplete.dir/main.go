package main

// #include <stdlib.h>
// struct opaque;
import "C"

import (
	"reflect"
	"unsafe"
)

func refuses(pointer any) (refused bool) {
	defer func() { refused = recover() != nil }()
	reflect.New(reflect.TypeOf(pointer).Elem())
	return
}

type holder struct {
	count int
	rest  [1]C.struct_opaque
}

type window C.struct_opaque

func (w *window) Address() uintptr { return uintptr(unsafe.Pointer(w)) }

type framed struct{ *window }

var addressed []interface{ Address() uintptr }

// A pointer to an incomplete type is boxed in an interface, like a number.
func checkMethods() {
	w := (*window)(C.malloc(1))
	addressed = append(addressed, w, framed{w}, &framed{w})
	for _, value := range addressed {
		reflected := reflect.ValueOf(value).MethodByName("Address").Call(nil)[0].Uint()
		if value.Address() != w.Address() || uintptr(reflected) != w.Address() {
			panic("wrong receiver")
		}
	}
	if addressed[0].(*window) != w || !map[any]bool{w: true}[addressed[0]] || !map[*window]bool{w: true}[w] {
		panic("wrong pointer")
	}
}

func main() {
	checkMethods()
	if !refuses((*C.struct_opaque)(nil)) || !refuses((*holder)(nil)) {
		panic("allocated an incomplete type")
	}
	if refuses((**C.struct_opaque)(nil)) || refuses((*struct{})(nil)) {
		panic("refused a complete type")
	}
}
