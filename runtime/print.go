package runtime

import (
	"internal/runtime/atomic"
	"internal/strconv"
	"unsafe"
)

// hex makes print show a number in hexadecimal.
type hex uint64

// A printer formats text into a buffer without allocating.
type printer struct {
	buffer []byte
	used   int
	spills bool // a full buffer goes to standard error; otherwise what does not fit is lost
}

// console is where print writes. A statement's output is written at once, when it ends.
var console struct {
	lock  mutex
	owner *m // holds the lock, which it may take again
	depth int
	printer
	storage [1024]byte
}

// crashOutput is one more than the descriptor that gets a copy of a crash report, or 0.
var crashOutput atomic.Uintptr

func (p *printer) text(pieces ...string) {
	for _, s := range pieces {
		for {
			n := copy(p.buffer[p.used:], s)
			p.used += n
			if s = s[n:]; s == "" || !p.spills {
				break
			}
			p.flush()
		}
	}
}

func (p *printer) bytes(b []byte) {
	p.text(unsafe.String(unsafe.SliceData(b), len(b)))
}

func (p *printer) digits(v, base uint64, width int) {
	var digits [20]byte
	i := len(digits)
	for ; v != 0 || i > len(digits)-width; v /= base {
		i--
		digits[i] = "0123456789abcdef"[v%base]
	}
	p.bytes(digits[i:])
}

func (p *printer) decimal(v int64) {
	if v < 0 {
		p.text("-")
		v = -v
	}
	p.digits(uint64(v), 10, 1)
}

func (p *printer) hex(v uint64) {
	p.text("0x")
	p.digits(v, 16, 1)
}

// indented writes s with a tab after each newline.
func (p *printer) indented(s string) {
	start := 0
	for i := range len(s) {
		if s[i] == '\n' {
			p.text(s[start:i+1], "\t")
			start = i + 1
		}
	}
	p.text(s[start:])
}

// quoted writes s as a Go string in ASCII.
func (p *printer) quoted(s string) {
	p.text(`"`)
	for i, r := range s {
		switch {
		case r == '\n':
			p.text(`\n`)
		case r == '\r':
			p.text(`\r`)
		case r == '\t':
			p.text(`\t`)
		case r == '"' || r == '\\':
			p.text(`\`, s[i:i+1])
		case r < ' ':
			p.text(`\x`)
			p.digits(uint64(r), 16, 2)
		case r <= '~':
			p.text(s[i : i+1])
		case r <= 0xffff:
			p.text(`\u`)
			p.digits(uint64(r), 16, 4)
		default:
			p.text(`\U`)
			p.digits(uint64(r), 16, 8)
		}
	}
	p.text(`"`)
}

func (p *printer) flush() {
	writeAll(2, p.buffer[:p.used])
	if descriptor := crashOutput.Load(); descriptor != 0 && crash.depth.Load() != 0 {
		writeAll(descriptor-1, p.buffer[:p.used])
	}
	p.used = 0
}

func writeAll(descriptor uintptr, b []byte) {
	for len(b) > 0 {
		n := write(descriptor, unsafe.Pointer(&b[0]), int32(len(b)))
		if n > 0 {
			b = b[min(int(n), len(b)):]
		} else if n != -_EINTR {
			return
		}
	}
}

//go:linkname printlock
func printlock() {
	if mp := currentM(); console.owner != mp {
		lock(&console.lock)
		console.owner = mp
		console.buffer, console.spills = console.storage[:], true
	}
	console.depth++
}

//go:linkname printunlock
func printunlock() {
	console.flush()
	if console.depth--; console.depth == 0 {
		console.owner = nil
		unlock(&console.lock)
	}
}

// Compiled code calls the following between printlock and printunlock.

func printsp()                      { console.text(" ") }
func printnl()                      { console.text("\n") }
func printstring(s string)          { console.text(s) }
func printint(v int64)              { console.decimal(v) }
func printuint(v uint64)            { console.digits(v, 10, 1) }
func printhex(v uint64)             { console.hex(v) }
func printuintptr(v uintptr)        { console.hex(uint64(v)) }
func printpointer(p unsafe.Pointer) { console.hex(uint64(uintptr(p))) }
func printfloat32(v float32)        { printFloat(float64(v), 32) }
func printfloat64(v float64)        { printFloat(v, 64) }
func printcomplex64(v complex64)    { printComplex(float64(real(v)), float64(imag(v)), 32) }
func printcomplex128(v complex128)  { printComplex(real(v), imag(v), 64) }

func printbool(v bool) {
	if v {
		console.text("true")
	} else {
		console.text("false")
	}
}

func printFloat(v float64, bits int) {
	console.bytes(strconv.AppendFloat(floatText[:0], v, 'g', -1, bits))
}

func printComplex(re, im float64, bits int) {
	console.bytes(strconv.AppendComplex(floatText[:0], complex(re, im), 'g', -1, 2*bits))
}

// floatText has room for any complex number. The console's lock guards it.
var floatText [64]byte

func printslice(s []byte) {
	print("[", len(s), "/", cap(s), "]", unsafe.Pointer(unsafe.SliceData(s)))
}

func printeface(v any) {
	words := (*[2]unsafe.Pointer)(unsafe.Pointer(&v))
	print("(", words[0], ",", words[1], ")")
}

func printiface(v error) {
	printeface(*(*any)(unsafe.Pointer(&v)))
}
