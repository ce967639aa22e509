package reflect

import (
	"internal/abi"
	"internal/goarch"
	"sync"
	"unsafe"
)

// This file applies Lathe's calling convention to descriptors. It follows the compiler's Shapes.

// mostParts is the greatest number of scalars in a value that travels as scalars.
const mostParts = 8

// A part is one scalar of a value.
type part struct {
	offset uintptr // in the value
	size   uint8
	kind   Kind

	// word is where the part travels: an index into the frame, or into the area for the results
	// that are too many for the registers.
	word       int
	overflowed bool
}

// A passage says how a parameter or result travels: as its parts, or else by address.
type passage struct {
	parts    []part
	inMemory bool
	address  int // the word of the frame that has it
}

// A convention is the calling convention of one signature.
type convention struct {
	in, out  []passage
	receiver int // a word of the frame, if there is a receiver

	// arguments lists the words of everything that is passed, but for the receiver.
	arguments  []int
	stackWords int

	overflowWords   int
	overflowAddress int // a word of the frame, if any results overflow
}

// conventions maps a *funcType to its conventions without and with a receiver.
var conventions sync.Map

// conventionsOf returns the conventions of a function type, and of a method that takes the data
// word of an interface as its receiver.
func conventionsOf(t *funcType) (function, method *convention) {
	known, ok := conventions.Load(t)
	if !ok {
		known, _ = conventions.LoadOrStore(t, &[2]convention{newConvention(t, false), newConvention(t, true)})
	}
	both := known.(*[2]convention)
	return &both[0], &both[1]
}

// A registerFile hands out the words of a frame that stand for registers.
type registerFile struct {
	next, end int
}

type registerFiles struct {
	integers, floats registerFile
}

func argumentRegisters() registerFiles {
	return registerFiles{
		integers: registerFile{firstIntegerArgument, firstFloatArgument},
		floats:   registerFile{firstFloatArgument, firstResultWord},
	}
}

func resultRegisters() registerFiles {
	return registerFiles{
		integers: registerFile{firstResultWord, firstFloatResult},
		floats:   registerFile{firstFloatResult, endOfResults},
	}
}

func (files *registerFiles) take(kind Kind) (word int, ok bool) {
	file := &files.integers
	if kind == Float64 {
		file = &files.floats
	}
	if file.next == file.end {
		return 0, false
	}
	file.next++
	return file.next - 1, true
}

func newConvention(t *funcType, hasReceiver bool) convention {
	c := convention{in: passagesOf(t.InSlice()), out: passagesOf(t.OutSlice())}
	arguments, results := argumentRegisters(), resultRegisters()
	nextWord := func(kind Kind) int {
		word, ok := arguments.take(kind)
		if !ok {
			word = firstStackWord + c.stackWords
			c.stackWords++
		}
		return word
	}
	nextArgument := func(kind Kind) int {
		word := nextWord(kind)
		c.arguments = append(c.arguments, word)
		return word
	}

	for i := range c.out {
		result := &c.out[i]
		if result.inMemory {
			result.address = nextArgument(Pointer)
		}
		for j := range result.parts {
			p := &result.parts[j]
			var ok bool
			if p.word, ok = results.take(p.kind); !ok {
				p.word, p.overflowed = c.overflowWords, true
				c.overflowWords++
			}
		}
	}
	if hasReceiver {
		c.receiver = nextWord(Pointer)
	}
	for i := range c.in {
		parameter := &c.in[i]
		if parameter.inMemory {
			parameter.address = nextArgument(Pointer)
		}
		for j := range parameter.parts {
			parameter.parts[j].word = nextArgument(parameter.parts[j].kind)
		}
	}
	if c.overflowWords > 0 {
		c.overflowAddress = nextArgument(Pointer)
	}
	return c
}

func passagesOf(types []*abi.Type) []passage {
	passages := make([]passage, len(types))
	for i, t := range types {
		if !passages[i].addParts(t, 0) {
			passages[i] = passage{inMemory: true}
		}
	}
	return passages
}

// addParts reports whether the value can still travel as parts.
func (p *passage) addParts(t *abi.Type, offset uintptr) bool {
	if t.Size() == 0 {
		return true
	}
	kind, size := Uintptr, min(t.Size(), goarch.PtrSize)
	switch Kind(t.Kind()) {
	case Array:
		return t.Len() == 1 && p.addParts(t.Elem(), offset)
	case Struct:
		for _, field := range t.StructType().Fields {
			if !p.addParts(field.Typ, offset+field.Offset) {
				return false
			}
		}
		return true
	case Bool:
		kind = Bool
	case Float32, Float64:
		kind = Float64
	case Complex64, Complex128:
		kind, size = Float64, t.Size()/2
	}
	for at := uintptr(0); at < t.Size(); at += size {
		p.parts = append(p.parts, part{offset: offset + at, size: uint8(size), kind: kind})
	}
	return len(p.parts) <= mostParts
}

// A frame is the registers and the stack arguments of a call, a word for each.
type frame struct {
	words, overflow unsafe.Pointer
}

func (f frame) word(index int) *unsafe.Pointer {
	return (*unsafe.Pointer)(unsafe.Add(f.words, index*goarch.PtrSize))
}

func (f frame) placeOf(p *part) *uint64 {
	if p.overflowed {
		return (*uint64)(unsafe.Add(f.overflow, p.word*goarch.PtrSize))
	}
	return (*uint64)(unsafe.Pointer(f.word(p.word)))
}

// put writes a value that travels as parts. The caller keeps what it refers to alive.
func (f frame) put(p *passage, v Value) {
	if v.flag&flagIndir == 0 && len(p.parts) > 0 {
		*f.placeOf(&p.parts[0]) = uint64(uintptr(v.ptr))
		return
	}
	for i := range p.parts {
		part := &p.parts[i]
		from, to := unsafe.Add(v.ptr, part.offset), f.placeOf(part)
		switch part.size {
		case 1:
			*to = uint64(*(*uint8)(from))
		case 2:
			*to = uint64(*(*uint16)(from))
		case 4:
			*to = uint64(*(*uint32)(from))
		default:
			*to = *(*uint64)(from)
		}
	}
}

// take returns a copy of a value that travels as parts.
func (f frame) take(p *passage, t *abi.Type) Value {
	if t.IsDirectIface() {
		return Value{t, *(*unsafe.Pointer)(unsafe.Pointer(f.placeOf(&p.parts[0]))), flag(t.Kind())}
	}
	value := unsafe_New(t)
	for i := range p.parts {
		part := &p.parts[i]
		from, to := f.placeOf(part), unsafe.Add(value, part.offset)
		switch {
		case part.kind == Bool:
			*(*bool)(to) = *from&1 != 0 // the other bits of the register are undefined
		case part.size == 1:
			*(*uint8)(to) = uint8(*from)
		case part.size == 2:
			*(*uint16)(to) = uint16(*from)
		case part.size == 4:
			*(*uint32)(to) = uint32(*from)
		default:
			*(*uint64)(to) = *from
		}
	}
	return valueAt(t, value)
}

// valueAt returns the value in memory that nothing else refers to.
func valueAt(t *abi.Type, memory unsafe.Pointer) Value {
	return Value{t, memory, flagIndir | flag(t.Kind())}
}
