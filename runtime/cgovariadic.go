package runtime

import (
	"internal/abi"
	"unsafe"
)

// variadicWords holds the arguments that follow the fixed ones of a variadic C function. Generated
// code passes all of the registers that are free, and then all of the stack.
type variadicWords struct {
	integers [6]uint64
	floats   [8]uint64
	stack    [32]uint64
}

// spreadArguments promotes values as C does, and puts each where va_arg looks for it. The fixed
// arguments have taken the given numbers of registers.
//
//go:linkname spreadArguments
func spreadArguments(words *variadicWords, integers, floats int, values []any) {
	integerRoom, floatRoom := words.integers[integers:], words.floats[floats:]
	// The first of the words that are meant for the stack may find a register after all.
	spareRoom, stackRoom := words.stack[:spareArgumentRegisters], words.stack[spareArgumentRegisters:]
	for _, value := range values {
		word, floating := promote(value)
		room := &integerRoom
		if floating {
			room = &floatRoom
		} else if len(integerRoom) == 0 {
			room = &spareRoom
		}
		if len(*room) == 0 {
			room = &stackRoom
		}
		if len(*room) == 0 {
			panic(errorString("too many arguments for a variadic C function"))
		}
		(*room)[0], *room = word, (*room)[1:]
	}
}

func promote(value any) (word uint64, floating bool) {
	t, data := efaceOf(&value)._type, efaceOf(&value).data
	if t == nil {
		return 0, false
	}
	switch t.Kind() {
	case abi.Pointer, abi.UnsafePointer:
		checkCArgument(value, nil)
		return uint64(uintptr(data)), false
	case abi.Float32:
		wide := float64(*(*float32)(data))
		return *(*uint64)(unsafe.Pointer(&wide)), true
	case abi.Float64:
		return *(*uint64)(data), true
	case abi.Int, abi.Int8, abi.Int16, abi.Int32, abi.Int64:
		memmove(unsafe.Pointer(&word), data, t.Size_)
		unused := 64 - 8*t.Size_
		return uint64(int64(word<<unused) >> unused), false
	case abi.Bool, abi.Uint, abi.Uint8, abi.Uint16, abi.Uint32, abi.Uint64, abi.Uintptr:
		memmove(unsafe.Pointer(&word), data, t.Size_)
		return word, false
	}
	panic(errorString("cannot pass a " + toRType(t).string() + " to a variadic C function"))
}
