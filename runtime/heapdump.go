package runtime

import (
	"internal/goarch"
	"unsafe"
)

// The kinds of record in a heap dump, whose numbers are all varints.
const (
	dumpEnd        = 0
	dumpObject     = 1
	dumpRoot       = 2
	dumpParameters = 6
	dumpData       = 12
	dumpBSS        = 13

	dumpLastField    = 0
	dumpPointerField = 1
)

// A heapDump buffers its output without allocating.
type heapDump struct {
	fd     uintptr
	length int
	buffer [4096]byte
}

// writeHeapDump writes the live objects and their roots. It describes no goroutines or types.
//
//go:linkname writeHeapDump runtime/debug.WriteHeapDump
func writeHeapDump(fd uintptr) {
	d := &heapDump{fd: fd}
	collectNow()
	pauseProgram()
	systemstack(d.writeAll)
	resumeProgram()
}

func (d *heapDump) writeAll() {
	for a := allocators.all; a != nil; a = a.next {
		a.flush()
	}
	d.raw("go1.7 heap dump\n")
	d.numbers(dumpParameters, 0, wordSize, heap.base, pageAddress(heap.pages))
	d.text(goarch.GOARCH)
	d.text(Version())
	d.numbers(uintptr(ncpu))
	for s := range allSpans {
		for i := range uintptr(s.count) {
			if !s.isFree(i) {
				d.memory(dumpObject, s.start()+i*s.size, s.size, func(word uintptr) bool { return s.holdsPointer(i, word) })
			}
		}
	}
	for i, r := range globalRanges() {
		d.memory([...]uintptr{dumpData, dumpBSS}[i], r.low, r.high-r.low, func(uintptr) bool { return true })
	}
	forEachG(func(gp *g) { gp.forEachRoot(d.stack) })
	d.numbers(dumpEnd)
	d.flush()
}

func (d *heapDump) memory(kind, start, size uintptr, mayPoint func(word uintptr) bool) {
	d.numbers(kind, start)
	d.text(stringAt(unsafe.Pointer(start), int(size)))
	for offset := uintptr(0); offset < size; offset += wordSize {
		if mayPoint(offset/wordSize) && holdsHeapPointer(start+offset) {
			d.numbers(dumpPointerField, offset)
		}
	}
	d.numbers(dumpLastField)
}

func (d *heapDump) stack(low, high uintptr) {
	for at := alignUp(low, wordSize); at < high; at += wordSize {
		if holdsHeapPointer(at) {
			d.numbers(dumpRoot)
			d.text("stack")
			d.numbers(*(*uintptr)(unsafe.Pointer(at)))
		}
	}
}

func holdsHeapPointer(at uintptr) bool {
	s, index, _ := objectAt(*(*uintptr)(unsafe.Pointer(at)))
	return s != nil && !s.isFree(index)
}

func (d *heapDump) numbers(values ...uintptr) {
	for _, value := range values {
		for ; value >= 0x80; value >>= 7 {
			d.put(byte(value) | 0x80)
		}
		d.put(byte(value))
	}
}

func (d *heapDump) text(s string) {
	d.numbers(uintptr(len(s)))
	d.raw(s)
}

func (d *heapDump) raw(s string) {
	for i := range len(s) {
		d.put(s[i])
	}
}

func (d *heapDump) put(b byte) {
	if d.length == len(d.buffer) {
		d.flush()
	}
	d.buffer[d.length] = b
	d.length++
}

func (d *heapDump) flush() {
	for rest := d.buffer[:d.length]; len(rest) > 0; {
		n := write(d.fd, unsafe.Pointer(&rest[0]), int32(len(rest)))
		if n <= 0 && n != -_EINTR {
			break
		}
		rest = rest[max(n, 0):]
	}
	d.length = 0
}
