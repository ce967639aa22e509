package runtime

import (
	"internal/abi"
	"unsafe"
)

// Error is the type of the values with which the language's own checks panic.
type Error interface {
	error

	// RuntimeError does nothing. It sets these errors apart from others.
	RuntimeError()
}

// A TypeAssertionError describes a type assertion that failed.
type TypeAssertionError struct {
	_interface    *_type // of the operand, if known
	concrete      *_type // nil if the operand is nil
	asserted      *_type
	missingMethod string
}

func (*TypeAssertionError) RuntimeError() {}

func (e *TypeAssertionError) Error() string {
	const prefix = "interface conversion: "
	operand, want := "interface", toRType(e.asserted).string()
	if e._interface != nil {
		operand = toRType(e._interface).string()
	}
	if e.concrete == nil {
		return prefix + operand + " is nil, not " + want
	}
	have, hint := toRType(e.concrete).string(), ""
	switch {
	case e.missingMethod != "":
		return prefix + have + " is not " + want + ": missing method " + e.missingMethod
	case have != want:
	case toRType(e.concrete).pkgpath() == toRType(e.asserted).pkgpath():
		hint = " (types from different scopes)"
	default:
		hint = " (types from different packages)"
	}
	return prefix + operand + " is " + have + ", not " + want + hint
}

// A PanicNilError takes the place of the value in panic(nil), unless GODEBUG has panicnil=1.
type PanicNilError struct {
	_ [0]*PanicNilError // keeps other empty structs from converting to it
}

func (*PanicNilError) RuntimeError() {}
func (*PanicNilError) Error() string { return panicNilText }

const errorPrefix = "runtime error: "

// An errorString is an Error whose message has the usual prefix.
type errorString string

func (errorString) RuntimeError()   {}
func (e errorString) Error() string { return errorPrefix + string(e) }

// A plainError is an Error whose message has no prefix.
type plainError string

func (plainError) RuntimeError()   {}
func (e plainError) Error() string { return string(e) }

// An errorAddressString is a fault under debug.SetPanicOnFault.
type errorAddressString struct {
	msg  string
	addr uintptr
}

func (errorAddressString) RuntimeError()   {}
func (e errorAddressString) Error() string { return errorPrefix + e.msg }
func (e errorAddressString) Addr() uintptr { return e.addr }

// A boundsError is an index or a slice bound x that lies beyond y, or is negative.
type boundsError struct {
	x      int64
	y      int
	signed bool
	code   abi.BoundsErrorCode
}

func (boundsError) RuntimeError() {}

func (e boundsError) Error() string {
	var buffer [160]byte
	p := printer{buffer: buffer[:]}
	p.text(errorPrefix)
	// The colons tell which part of the expression x is. The limit y is either named after the
	// brackets, or is the next part.
	subject, before, after, limit := "slice bounds", "", "", ""
	switch e.code {
	case abi.BoundsIndex:
		subject, limit = "index", "length"
	case abi.BoundsSliceAlen:
		before, limit = ":", "length"
	case abi.BoundsSliceAcap:
		before, limit = ":", "capacity"
	case abi.BoundsSlice3Alen:
		before, limit = "::", "length"
	case abi.BoundsSlice3Acap:
		before, limit = "::", "capacity"
	case abi.BoundsSlice3B:
		before = ":"
	case abi.BoundsSlice3C:
		after = ":"
	case abi.BoundsConvert:
		p.text("cannot convert slice with length ")
		p.decimal(int64(e.y))
		p.text(" to array or pointer to array with length ")
		p.decimal(e.x)
		return string(buffer[:p.used])
	}
	p.text(subject, " out of range [", before)
	negative := e.signed && e.x < 0
	if negative {
		p.decimal(e.x)
	} else {
		p.digits(uint64(e.x), 10, 1)
	}
	if limit == "" {
		p.text(":")
		if !negative {
			p.decimal(int64(e.y))
		}
	}
	p.text(after, "]")
	if limit != "" && !negative {
		p.text(" with ", limit, " ")
		p.decimal(int64(e.y))
	}
	return string(buffer[:p.used])
}

const memoryErrorText = "invalid memory address or nil pointer dereference"

// Package math/bits panics with these two.

//go:linkname divideError
var divideError error = errorString("integer divide by zero")

//go:linkname overflowError
var overflowError error = errorString("integer overflow")

// Compiled code calls the following when a check fails. Programs count the frames between a
// deferred call and the function that failed, so each has as many as its standard counterpart.

// panicnil reports a failed check of a pointer as if the access had faulted.
func panicnil() {
	gp := getg()
	gp.sig, gp.sigcode, gp.sigaddr, gp.sigpc = _SIGSEGV, segvMapError, 0, returnAddress()-1
	panicmem()
}

func panicmem() {
	panic(errorString(memoryErrorText))
}

// unsignedIndex is added to the code of panicBounds if x has an unsigned type.
const unsignedIndex = 128

//go:noinline
func panicBounds(code uint8, x, y int) {
	panic(boundsError{int64(x), y, code < unsignedIndex, abi.BoundsErrorCode(code % unsignedIndex)})
}

func panicdivide()          { panic(errorString("integer divide by zero")) }
func panicoverflow()        { panic(overflowError) }
func panicshift()           { panic(errorString("negative shift amount")) }
func panicmakeslicelen()    { panic(errorString("makeslice: len out of range")) }
func panicmakeslicecap()    { panic(errorString("makeslice: cap out of range")) }
func panicunsafeslicelen()  { panic(errorString("unsafe.Slice: len out of range")) }
func panicunsafestringlen() { panic(errorString("unsafe.String: len out of range")) }

func panicunsafeslicenilptr() {
	panic(errorString("unsafe.Slice: ptr is nil and len is not zero"))
}

func panicunsafestringnilptr() {
	panic(errorString("unsafe.String: ptr is nil and len is not zero"))
}

// panicwrap reports the call of a value method through a nil pointer.
func panicwrap(message string) {
	panic(plainError(message))
}

// panicrangestate reports an iterator that misused the body of a loop.
func panicrangestate(state int) {
	const continued = "range function continued iteration after "
	switch abi.RF_State(state) {
	case abi.RF_DONE:
		panic(errorString(continued + "function for loop body returned false"))
	case abi.RF_PANIC:
		panic(errorString(continued + "loop body panic"))
	case abi.RF_EXHAUSTED:
		panic(errorString(continued + "whole loop exit"))
	}
	panic(errorString("range function recovered a loop body panic and did not resume panicking"))
}

// printPanicValue shows a value of a basic kind as it would be written in Go, and any other as
// its type and address. The caller holds the console.
func printPanicValue(value any) {
	t, data := efaceOf(&value)._type, efaceOf(&value).data
	if t == nil {
		print("nil")
		return
	}
	name, kind := toRType(t).string(), t.Kind()
	if kind > abi.Complex128 && kind != abi.String {
		print("(", name, ") ", data)
		return
	}
	opening, closing := "(", ")"
	switch {
	case toRType(t).pkgpath() == "":
		name, opening, closing = "", "", ""
	case kind == abi.String:
		opening, closing = `("`, `")`
	case kind >= abi.Complex64:
		opening, closing = "", ""
	}
	print(name, opening)
	printBasic(t, data)
	print(closing)
}

func printBasic(t *_type, data unsafe.Pointer) {
	switch kind := t.Kind(); kind {
	case abi.String:
		console.indented(*(*string)(data))
	case abi.Bool:
		print(*(*bool)(data))
	case abi.Float32:
		print(*(*float32)(data))
	case abi.Float64:
		print(*(*float64)(data))
	case abi.Complex64:
		print(*(*complex64)(data))
	case abi.Complex128:
		print(*(*complex128)(data))
	default:
		var bits uint64
		memmove(unsafe.Pointer(&bits), data, t.Size_)
		if unused := 64 - 8*t.Size_; kind <= abi.Int64 {
			print(int64(bits<<unused) >> unused)
		} else {
			print(bits)
		}
	}
}
