package runtime

import "unsafe"

// Descriptors point to these functions, and the compiler builds those of other types from them.

func memequal0(a, b unsafe.Pointer) bool   { return true }
func memequal8(a, b unsafe.Pointer) bool   { return *(*uint8)(a) == *(*uint8)(b) }
func memequal16(a, b unsafe.Pointer) bool  { return *(*uint16)(a) == *(*uint16)(b) }
func memequal32(a, b unsafe.Pointer) bool  { return *(*uint32)(a) == *(*uint32)(b) }
func memequal64(a, b unsafe.Pointer) bool  { return *(*uint64)(a) == *(*uint64)(b) }
func memequal128(a, b unsafe.Pointer) bool { return *(*wordPair)(a) == *(*wordPair)(b) }
func f32equal(a, b unsafe.Pointer) bool    { return *(*float32)(a) == *(*float32)(b) }
func f64equal(a, b unsafe.Pointer) bool    { return *(*float64)(a) == *(*float64)(b) }
func strequal(a, b unsafe.Pointer) bool    { return *(*string)(a) == *(*string)(b) }

func interequal(a, b unsafe.Pointer) bool {
	x, y := (*iface)(a), (*iface)(b)
	if x.tab == nil || y.tab == nil {
		return x.tab == y.tab
	}
	return x.tab.Type == y.tab.Type && efaceeq(x.tab.Type, x.data, y.data)
}

func nilinterequal(a, b unsafe.Pointer) bool {
	x, y := (*eface)(a), (*eface)(b)
	return x._type == y._type && (x._type == nil || efaceeq(x._type, x.data, y.data))
}

// efaceeq compares the data words of two interfaces that hold the type t.
func efaceeq(t *_type, x, y unsafe.Pointer) bool {
	if t.Equal == nil {
		panicAboutType("comparing uncomparable type ", t)
	}
	if t.IsDirectIface() {
		return x == y
	}
	return t.Equal(noescape(x), noescape(y))
}

//go:noinline
func panicAboutType(complaint string, t *_type) {
	panic(errorString(complaint + toRType(t).string()))
}
