package main

// struct opaque;
import "C"

import "reflect"

func refuses(pointer any) (refused bool) {
	defer func() { refused = recover() != nil }()
	reflect.New(reflect.TypeOf(pointer).Elem())
	return
}

type holder struct {
	count int
	rest  [1]C.struct_opaque
}

func main() {
	if !refuses((*C.struct_opaque)(nil)) || !refuses((*holder)(nil)) {
		panic("allocated an incomplete type")
	}
	if refuses((**C.struct_opaque)(nil)) || refuses((*struct{})(nil)) {
		panic("refused a complete type")
	}
}
