package reflect

import (
	"internal/abi"
	"runtime"
	"unsafe"
)

// localWords is room for the frame of most calls. Being on the stack, it keeps alive whatever its
// words refer to; a larger frame does so by being a slice of pointers.
type localWords [firstStackWord + 16]unsafe.Pointer

func (c *convention) newFrame(local *localWords) frame {
	words := local[:]
	if needed := firstStackWord + c.stackWords + c.overflowWords; needed > len(words) {
		words = make([]unsafe.Pointer, needed)
	}
	f := frame{words: unsafe.Pointer(&words[0])}
	if c.overflowWords > 0 {
		f.overflow = abi.NoEscape(unsafe.Pointer(f.word(firstStackWord + c.stackWords)))
		*f.word(c.overflowAddress) = f.overflow
	}
	return f
}

// tryCall calls a func value with the arguments in a frame, and writes the results there. It
// declines if the stack segment has no room for the arguments.
//
//go:noescape
func tryCall(function, words unsafe.Pointer, stackWords int) bool

// callWithFrame recurses until the stack has moved on to a segment with enough room.
//
//lathe:wrapper
func callWithFrame(function unsafe.Pointer, f frame, c *convention) {
	if !tryCall(function, f.words, c.stackWords) {
		callWithFrame(function, f, c)
	}
	runtime.KeepAlive(function)
}

//lathe:replaces
func (v Value) call(op string, in []Value) []Value {
	var c *convention
	var t *funcType
	var function unsafe.Pointer
	isMethod := v.flag&flagMethod != 0
	if isMethod {
		_, t, function = methodReceiver(op, v, int(v.flag)>>flagMethodShift)
		_, c = conventionsOf(t)
	} else {
		t, function = v.typ().FuncType(), v.pointer()
		c, _ = conventionsOf(t)
	}
	if function == nil {
		panic("reflect.Value.Call: call of nil function")
	}
	in = matchArguments(op, t, in)

	var local localWords
	f := c.newFrame(&local)
	escapes(v.ptr) // the callee may keep anything that it is given
	if isMethod {
		storeRcvr(v, unsafe.Pointer(f.word(c.receiver)))
	}
	for i, parameter := range t.InSlice() {
		in[i].mustBeExported()
		argument := in[i].assignTo("reflect.Value.Call", parameter, nil)
		escapes(argument.ptr)
		if c.in[i].inMemory {
			*f.word(c.in[i].address) = copyVal(parameter, 0, argument.ptr).ptr
		} else {
			f.put(&c.in[i], argument)
		}
	}
	var out []Value
	if len(c.out) > 0 {
		out = make([]Value, len(c.out))
	}
	for i, result := range t.OutSlice() {
		if c.out[i].inMemory {
			out[i] = valueAt(result, unsafe_New(result))
			*f.word(c.out[i].address) = out[i].ptr
		}
	}

	collectIfTesting()
	callWithFrame(function, f, c)
	collectIfTesting()

	for i, result := range t.OutSlice() {
		if !c.out[i].inMemory {
			out[i] = f.take(&c.out[i], result)
		}
	}
	return out
}

// collectIfTesting obeys the switch of the package's tests.
func collectIfTesting() {
	if callGC {
		runtime.GC()
	}
}

// matchArguments returns one argument for each parameter, and panics if they do not fit.
func matchArguments(op string, t *funcType, in []Value) []Value {
	parameters := t.InSlice()
	gathers := t.IsVariadic() && op != "CallSlice"
	fixed := len(parameters)
	if gathers {
		fixed--
	}
	switch {
	case op == "CallSlice" && !t.IsVariadic():
		panic("reflect: CallSlice of non-variadic function")
	case len(in) < fixed:
		panic("reflect: " + op + " with too few input arguments")
	case len(in) > fixed && !gathers:
		panic("reflect: " + op + " with too many input arguments")
	}
	for _, argument := range in {
		if !argument.IsValid() {
			panic("reflect: " + op + " using zero Value argument")
		}
	}
	for i, parameter := range parameters[:fixed] {
		if have, want := in[i].Type(), toType(parameter); have != want && !have.AssignableTo(want) {
			panic("reflect: " + op + " using " + have.String() + " as type " + want.String())
		}
	}
	if !gathers {
		return in
	}
	rest := MakeSlice(toType(parameters[fixed]), len(in)-fixed, len(in)-fixed)
	for i, argument := range in[fixed:] {
		if have, want := argument.Type(), rest.Type().Elem(); !have.AssignableTo(want) {
			panic("reflect: cannot use " + have.String() + " as type " + want.String() + " in " + op)
		}
		rest.Index(i).Set(argument)
	}
	return append(in[:fixed:fixed], rest)
}

// callReflect runs a function that MakeFunc made.
//
//lathe:replaces
//lathe:wrapper
func callReflect(made *makeFuncImpl, words unsafe.Pointer) {
	collectIfTesting()
	c, _ := conventionsOf(made.ftyp)
	f := frame{words: words}
	in := make([]Value, len(c.in))
	for i, parameter := range made.ftyp.InSlice() {
		if c.in[i].inMemory {
			in[i] = copyVal(parameter, flag(parameter.Kind()), *f.word(c.in[i].address))
		} else {
			in[i] = f.take(&c.in[i], parameter)
		}
	}

	out := made.fn(in)

	if len(out) != len(c.out) {
		panic("reflect: wrong return count from function created by MakeFunc")
	}
	if c.overflowWords > 0 {
		f.overflow = *f.word(c.overflowAddress)
	}
	for i, result := range made.ftyp.OutSlice() {
		if !out[i].IsValid() {
			panic("reflect: function created by MakeFunc using " + funcName(made.fn) + " returned zero Value")
		}
		if out[i].flag&flagRO != 0 {
			panic("reflect: function created by MakeFunc using " + funcName(made.fn) +
				" returned value obtained from unexported field")
		}
		if result.Size() == 0 {
			continue
		}
		value := out[i].assignTo("reflect.MakeFunc", result, nil)
		escapes(value.ptr)
		if c.out[i].inMemory {
			typedmemmove(result, *f.word(c.out[i].address), value.ptr)
		} else {
			f.put(&c.out[i], value)
		}
	}
}

// callMethod runs a method value: it passes on its own arguments, with the receiver among them.
//
//lathe:replaces
//lathe:wrapper
func callMethod(bound *methodValue, words unsafe.Pointer) {
	_, t, function := methodReceiver("call", bound.rcvr, bound.method)
	given, wanted := conventionsOf(t)
	var local localWords
	outer, inner := frame{words: words}, wanted.newFrame(&local)
	storeRcvr(bound.rcvr, unsafe.Pointer(inner.word(wanted.receiver)))
	for i, word := range given.arguments {
		*inner.word(wanted.arguments[i]) = *outer.word(word)
	}
	callWithFrame(function, inner, wanted)
	for word := firstResultWord; word < endOfResults; word++ {
		*outer.word(word) = *inner.word(word)
	}
}
