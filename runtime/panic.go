package runtime

import (
	"internal/abi"
	"unsafe"
)

// panicState is a goroutine's part in defer, panic and recover. All that it points to lies in the
// goroutine's stack, except the records of defer statements that can run more than once.
type panicState struct {
	frames *deferFrame  // first: a function with defer statements links itself in here
	newest *panicRecord // the panic or Goexit whose deferred call is running
}

// A deferFrame belongs to a call of a function with defer statements.
type deferFrame struct {
	link   *deferFrame
	top    *deferRecord
	resume [3]uintptr // where the function goes on after a recover; see resumeAt
}

type deferRecord struct {
	next *deferRecord
	fn   func()
}

// A panicRecord stands for a running call of gopanic or Goexit.
type panicRecord struct {
	older *panicRecord
	value any
	fp    uintptr     // of that call
	frame *deferFrame // whose deferred call is running

	// An older record is aborted once this one reaches its frame: control can then never return
	// to it. The survivor is the newest record that is not.
	survivor *panicRecord

	goexit     bool // stands for Goexit
	exiting    bool // stands for Goexit, or has aborted one, which a recover does not cancel
	recovered  bool
	repanicked bool // the next newer record has the same value
}

// resumeAt sets the stack limit and jumps to the point that a function recorded.
//
//go:noescape
func resumeAt(resume *[3]uintptr, limit uintptr)

// resumeSP is the index of the stack pointer in deferFrame.resume.
const resumeSP = 1

func (state *panicState) begin(p *panicRecord) {
	p.older, p.survivor = state.newest, state.newest
	state.newest = (*panicRecord)(noescape(unsafe.Pointer(p)))
}

// nextDeferred takes the newest deferred call of the goroutine, or returns nil.
func (state *panicState) nextDeferred(p *panicRecord) *deferRecord {
	for frame := state.frames; frame != nil; frame = frame.link {
		state.frames, p.frame = frame, frame
		for p.survivor != nil && p.survivor.frame == frame {
			p.exiting = p.exiting || p.survivor.exiting
			p.survivor = p.survivor.survivor
		}
		if record := frame.top; record != nil {
			frame.top = record.next
			return record
		}
	}
	state.frames, p.frame = nil, nil
	return nil
}

// gopanic makes the deferred calls on top of the stack, so that they can see where the panic came
// from. Only a recover unwinds.
//
//go:linkname gopanic
func gopanic(value any) {
	if value == nil {
		if debug.panicnil.Load() == 1 {
			countNonDefault("panicnil")
		} else {
			value = new(PanicNilError)
		}
	}
	gp := getg()
	if mp := currentM(); gp != mp.curg || mp.locks != 0 {
		panicInRuntime(value)
	}
	p := panicRecord{value: abi.Escape(value), fp: frameAddress()}
	gp.panics.begin(&p)
	for !p.recovered {
		record := gp.panics.nextDeferred(&p)
		if record == nil {
			fatalPanic(gp.panics.newest)
		}
		record.fn()
	}
	gp.panics.newest = p.survivor
	if p.survivor == nil {
		gp.sig = 0
	}
	if p.exiting {
		Goexit()
	}
	resume := &p.frame.resume
	resumeAt(resume, gp.stack.limitFor(resume[resumeSP]))
}

// gorecover ends the newest panic if that called the caller, with only wrappers between them.
func gorecover() any {
	p := getg().panics.newest
	if p == nil || p.goexit || p.recovered {
		return nil
	}
	calls := 0
	for u := unwindFrom(frameAddress()); u.next() && calls <= 1; {
		if u.fp == p.fp {
			if calls == 0 {
				break
			}
			p.recovered = true
			return p.value
		}
		if !u.scope.isWrapper() {
			calls++
		}
	}
	return nil
}

// Goexit makes the deferred calls of the goroutine, and ends it. A recover in them returns nil.
//
//go:noinline
func Goexit() {
	state := &getg().panics
	p := panicRecord{goexit: true, exiting: true}
	state.begin(&p)
	for record := state.nextDeferred(&p); record != nil; record = state.nextDeferred(&p) {
		record.fn()
	}
	state.newest = nil
	goexit1()
}

// awaitPanics runs when main.main has returned. A goroutine that is panicking gets a chance to
// report it, since its deferred calls may be what let main return.
func awaitPanics() {
	for _, gp := range allGs() {
		for i := 0; i < 1000 && gp.panics.newest != nil; i++ {
			Gosched()
		}
	}
	if crash.depth.Load() != 0 {
		printlock() // never released by the thread that reports
	}
}
