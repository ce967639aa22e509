package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// The compiler writes a record for each function, and the linker sorts the records and their index
// like the code. A record is a function, then its scopes, then rows that cover its code in order:
//
//	length<<2 | setsFrame<<1 | setsScope
//	the change of line, zigzag-encoded
//	the index of the scope, if setsScope
//	the frameShape, if setsFrame
//
// all as unsigned LEB128. Before the first row the scope is 0, the line is that scope's first, and
// the frame is linked.

//lathe:external
var text byte

//lathe:external
var functionIndex functionKey

//lathe:external
var efunctionIndex functionKey

type functionKey struct{ code, record relative }

// A relative is the distance from itself to something else.
type relative int32

func (r *relative) target() uintptr {
	return uintptr(unsafe.Pointer(r)) + uintptr(*r)
}

func (r *relative) string() string {
	start := (*byte)(unsafe.Pointer(r.target()))
	return unsafe.String(start, findnull(start))
}

// A function describes a piece of machine code.
type function struct {
	code       relative
	size       uint32
	scopeCount uint32
	flags      uint32
}

const (
	functionPreemptible = 1 << iota
	functionAssembly
)

// A scope is the part of a source function, or of one inlined copy of it, that lies in one file.
type scope struct {
	name, file relative
	startLine  int32
	callLine   int32  // where it is inlined
	link       uint32 // flags, plus the distance back to its caller if inlined, else to the function
}

const (
	scopeInlined = 1 << iota
	scopeWrapper
	scopeFlags = scopeInlined | scopeWrapper
)

func (s *scope) isInlined() bool { return s.link&scopeInlined != 0 }
func (s *scope) isWrapper() bool { return s.link&scopeWrapper != 0 }

func (s *scope) outer() unsafe.Pointer {
	return unsafe.Pointer(uintptr(unsafe.Pointer(s)) - uintptr(s.link&^scopeFlags))
}

// function returns the machine code that holds the scope.
func (s *scope) function() *function {
	for s.isInlined() {
		s = (*scope)(s.outer())
	}
	return (*function)(s.outer())
}

// call returns the position at which the scope is inlined.
func (s *scope) call() position {
	return position{(*scope)(s.outer()), s.callLine}
}

// callPC returns what stands for the return address of the call at which the scope is inlined.
// No instruction does, so it is an address inside the scope's own entry.
func (s *scope) callPC() uintptr {
	return uintptr(unsafe.Pointer(s)) + unsafe.Sizeof(*s)/2
}

func (fn *function) entry() uintptr {
	return fn.code.target()
}

func (fn *function) scope(index uintptr) *scope {
	start := uintptr(unsafe.Pointer(fn)) + unsafe.Sizeof(*fn)
	return (*scope)(unsafe.Pointer(start + index*unsafe.Sizeof(scope{})))
}

// A frameShape tells where the return address of an interrupted function is.
type frameShape uintptr

const (
	linkedFrame frameShape = 0 // beside the word that the frame pointer points to
	emptyFrame  frameShape = 2 // at the stack pointer
)

// returnAddress returns the distance of the return address from the stack pointer.
func (shape frameShape) returnAddress() uintptr { return uintptr(shape>>1) - 1 }

// savesFramePointer reports whether the caller's frame pointer lies just below the return address.
func (shape frameShape) savesFramePointer() bool { return shape&1 != 0 }

// A position is a line of a scope. The scope is nil for an address that is not code.
type position struct {
	scope *scope
	line  int32
}

// searchIndex returns the last function whose code, or else whose record, starts at or below an
// address.
func searchIndex(address uintptr, byRecord bool) *function {
	first := uintptr(unsafe.Pointer(&functionIndex))
	count := (uintptr(unsafe.Pointer(&efunctionIndex)) - first) / unsafe.Sizeof(functionKey{})
	key := unsafe.Offsetof(functionKey{}.code)
	if byRecord {
		key = unsafe.Offsetof(functionKey{}.record)
	}
	for ; count > 1; count -= count / 2 {
		middle := first + count/2*unsafe.Sizeof(functionKey{})
		if (*relative)(unsafe.Pointer(middle+key)).target() <= address {
			first = middle
		}
	}
	return (*function)(unsafe.Pointer((*functionKey)(unsafe.Pointer(first)).record.target()))
}

// findFunction returns the function that holds an instruction, or nil.
func findFunction(pc uintptr) *function {
	if fn := searchIndex(pc, false); pc-fn.entry() < uintptr(fn.size) {
		return fn
	}
	return nil
}

type rowReader struct{ address uintptr }

func (r *rowReader) number() (n uintptr) {
	for shift := uint(0); ; shift += 7 {
		b := *(*byte)(unsafe.Pointer(r.address))
		r.address++
		n |= uintptr(b&0x7f) << (shift & 63)
		if b < 0x80 {
			return n
		}
	}
}

// decode finds the row of one of the function's instructions.
func (fn *function) decode(pc uintptr) (at position, shape frameShape) {
	const setsScope, setsFrame = 1, 2
	rows := rowReader{uintptr(unsafe.Pointer(fn.scope(uintptr(fn.scopeCount))))}
	index, line := uintptr(0), fn.scope(0).startLine
	for end := fn.entry(); end <= pc; {
		head := rows.number()
		end += head >> 2
		change := rows.number()
		line += int32(change>>1) ^ -int32(change&1)
		if head&setsScope != 0 {
			index = rows.number()
		}
		if head&setsFrame != 0 {
			shape = frameShape(rows.number())
		}
	}
	return position{fn.scope(index), line}, shape
}

// positionCache remembers recent answers of positionAt. Each word has the address in its upper half
// and so is valid by itself: threads and signal handlers share the cache without a lock. Addresses
// count from the start of the code.
var positionCache [2048]struct{ scope, line atomic.Uint64 }

// positionAt returns the innermost position of an instruction, or of an address near a callPC.
func positionAt(pc uintptr) position {
	base := uintptr(unsafe.Pointer(&text))
	key := uint64(pc-base) + 1
	entry := &positionCache[uint32(key)*0x9e3779b1>>21]
	cachedScope, cachedLine := entry.scope.Load(), entry.line.Load()
	if cachedScope>>32 == key && cachedLine>>32 == key && key != 0 {
		return position{(*scope)(unsafe.Pointer(base + uintptr(uint32(cachedScope)))), int32(cachedLine)}
	}
	at := findPosition(pc)
	if at.scope != nil {
		entry.scope.Store(key<<32 | uint64(uintptr(unsafe.Pointer(at.scope))-base))
		entry.line.Store(key<<32 | uint64(uint32(at.line)))
	}
	return at
}

//go:noinline
func findPosition(pc uintptr) (at position) {
	if fn := findFunction(pc); fn != nil {
		at, _ = fn.decode(pc)
		return at
	}
	fn := searchIndex(pc, true)
	index := (pc - uintptr(unsafe.Pointer(fn.scope(0)))) / unsafe.Sizeof(scope{})
	if index < uintptr(fn.scopeCount) && fn.scope(index).isInlined() {
		return fn.scope(index).call()
	}
	return position{}
}
