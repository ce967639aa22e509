package runtime

import "unsafe"

// Callers fills pcs with the return addresses of the calls on the goroutine's stack, and returns
// how many it stored. It leaves out the first skip calls, of which 0 is Callers itself. Only
// CallersFrames and FuncForPC can interpret the addresses, since inlined calls have made-up ones.
func Callers(skip int, pcs []uintptr) int {
	return callers(skip, pcs)
}

// Caller describes a call on the goroutine's stack; skip 0 is the call of Caller.
func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	var pcs [1]uintptr
	if callers(skip+1, pcs[:]) == 0 {
		return 0, "", 0, false
	}
	at := positionAt(pcs[0] - 1)
	return pcs[0] - 1, at.scope.file.string(), int(at.line), true
}

// A Frame describes one call.
type Frame struct {
	// PC lies inside the call instruction, or stands for that of an inlined call.
	PC uintptr

	// Func is nil if the function is inlined.
	Func *Func

	// Function is the name, with the package's path.
	Function string

	File string
	Line int

	startLine int

	// Entry is the address of the machine code that holds the call.
	Entry uintptr
}

// Frames turns return addresses into calls.
type Frames struct {
	pcs []uintptr // those after pc
	pc  uintptr
	at  position // of pc, which Next returns next
}

// CallersFrames prepares to interpret what Callers stored, which must not change meanwhile.
func CallersFrames(callers []uintptr) *Frames {
	frames := &Frames{pcs: callers}
	frames.advance()
	return frames
}

func (frames *Frames) advance() {
	// A list that was made by following frame pointers lacks the callers of inlined functions.
	for s := frames.at.scope; s != nil && s.isInlined() && len(frames.pcs) > 0; s = s.call().scope {
		if frames.pcs[0] == s.callPC() {
			break
		}
		if !s.call().scope.isWrapper() {
			frames.pc, frames.at = s.callPC(), s.call()
			return
		}
	}
	frames.at = position{}
	for frames.at.scope == nil && len(frames.pcs) > 0 {
		frames.pc, frames.pcs = frames.pcs[0], frames.pcs[1:]
		frames.at = positionNear(frames.pc)
	}
}

// Next returns the next call, and whether another follows. After the last it returns a zero Frame.
func (frames *Frames) Next() (frame Frame, more bool) {
	s := frames.at.scope
	if s == nil {
		return Frame{}, false
	}
	fn := s.function()
	frame = Frame{
		PC:        max(frames.pc-1, fn.entry()),
		Function:  s.name.string(),
		File:      s.file.string(),
		Line:      int(frames.at.line),
		startLine: int(s.startLine),
		Entry:     fn.entry(),
	}
	if !s.isInlined() {
		frame.Func = (*Func)(unsafe.Pointer(fn.scope(0)))
	}
	frames.advance()
	return frame, frames.at.scope != nil
}

// A Func describes a function of the program, or an inlined copy of one.
type Func struct {
	opaque struct{} // a *Func points to a scope
}

func (f *Func) scope() *scope {
	return (*scope)(unsafe.Pointer(f))
}

// positionNear returns the position for an address that a program supplies: the entry of a function,
// an address inside a call instruction, or the return address. The last is why it looks one byte
// back, for the instruction after a call often belongs to some other inlined function.
func positionNear(pc uintptr) position {
	if before := positionAt(pc - 1); before.scope != nil {
		return before
	}
	if fn := findFunction(pc); fn != nil {
		return position{fn.scope(0), fn.scope(0).startLine}
	}
	return position{}
}

// FuncForPC returns the innermost function at an address, or nil.
//
//go:linkname FuncForPC
func FuncForPC(pc uintptr) *Func {
	s := positionNear(pc).scope
	if s != nil && !s.isInlined() {
		s = s.function().scope(0)
	}
	return (*Func)(unsafe.Pointer(s))
}

// Name returns the function's name, with its package's path. It is empty for nil.
func (f *Func) Name() string {
	if f == nil {
		return ""
	}
	return f.scope().name.string()
}

// Entry returns the address of the machine code that holds the function.
func (f *Func) Entry() uintptr {
	return f.scope().function().entry()
}

// FileLine returns the source position of an address in the function.
func (f *Func) FileLine(pc uintptr) (file string, line int) {
	at := positionNear(pc)
	if pc == f.Entry() {
		at = position{f.scope(), f.scope().startLine}
	} else if at.scope == nil {
		return "?", 0
	}
	return at.scope.file.string(), int(at.line)
}
