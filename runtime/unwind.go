package runtime

import "unsafe"

// An unwinder visits the calls on a stack, inlined ones included, from the newest. It follows frame
// pointers, which also link the segments of a stack, and stops at code that it has no record of.
type unwinder struct {
	position         // of the current call
	pc       uintptr // its return address, or its callPC
	framePC  uintptr // the return address into the machine code that holds it
	fp       uintptr // the frame pointer of that code
	callee   *scope  // the call before, or nil

	// The next frame of machine code, if that does not follow from fp.
	nextPC, nextFP uintptr

	// The frame after that, for a function that was interrupted before it had linked its frame.
	callerPC, callerFP uintptr

	// Unless trusted, a frame pointer must lie in owner's stack or in one of the thread's.
	trusted bool
	owner   *g
}

func wordAt(address uintptr) uintptr {
	return *(*uintptr)(unsafe.Pointer(address))
}

// unwindFrom starts at the caller of the running function whose frame pointer is fp.
func unwindFrom(fp uintptr) unwinder {
	return unwinder{fp: fp, trusted: true}
}

// within makes the unwinder check frame pointers. The goroutine may be nil.
func (u unwinder) within(gp *g) unwinder {
	u.trusted, u.owner = false, gp
	return u
}

// unwindStopped starts where a goroutine that is not running left off.
func unwindStopped(gp *g) unwinder {
	if !gp.started {
		return unwinder{nextPC: gp.startpc + 1}
	}
	context := gp.stoppedContext()
	return unwinder{nextPC: context.pc, nextFP: context.bp, owner: gp}
}

// unwindInterrupted starts at the code that a signal stopped on this thread, which runs gp or nil.
func unwindInterrupted(at interruption, gp *g) unwinder {
	if iscgo && gp != nil && gp.status == gSyscall && findFunction(at.pc) == nil {
		return unwindStopped(gp) // C keeps no frame pointers
	}
	u := unwinder{fp: at.bp, owner: gp}
	pc, fp, unlinked := at.caller()
	if findFunction(at.pc) != nil {
		u.nextPC, u.nextFP, u.callerPC, u.callerFP = at.pc+1, at.bp, pc, fp
	} else if unlinked {
		u.nextPC, u.nextFP = pc, fp
	}
	return u
}

// next moves to the next call, and reports whether there is one.
func (u *unwinder) next() bool {
	u.callee = u.scope
	if u.scope != nil && u.scope.isInlined() {
		u.pc, u.position = u.scope.callPC(), u.scope.call()
		return true
	}
	return u.nextFrame()
}

func (u *unwinder) nextFrame() bool {
	switch {
	case u.nextPC != 0:
		u.pc, u.fp = u.nextPC, u.nextFP
		u.nextPC, u.nextFP, u.callerPC = u.callerPC, u.callerFP, 0
	case u.fp != 0 && (u.trusted || u.holds(u.fp) && u.holds(u.fp+wordSize)):
		u.pc, u.fp = wordAt(u.fp+wordSize), wordAt(u.fp)
	default:
		return false
	}
	u.framePC, u.position = u.pc, positionAt(u.pc-1)
	return u.scope != nil
}

func (u *unwinder) holds(address uintptr) bool {
	mp := currentM()
	return address%wordSize == 0 && (u.owner != nil && u.owner.stack.contains(address) ||
		mp.schedulerStack.low <= address && address < mp.schedulerStack.high ||
		mp.signalStack.low <= address && address < mp.signalStack.high)
}

// elided reports whether the current call is of a wrapper that programs should not see. One that
// itself panicked is shown, as is the root of the stack.
func (u *unwinder) elided() bool {
	if !u.scope.isWrapper() || u.fp == 0 {
		return false
	}
	if u.callee == nil || u.callee.function().flags&functionPreemptible != 0 {
		return true
	}
	switch u.callee.name.string() {
	case "runtime.gopanic", "runtime.sigpanic", "runtime.panicnil", "runtime.panicwrap":
		return u.scope.name.string() == "runtime.moreStack"
	}
	return true
}

// collect stores the return addresses of the calls that programs see, but for the first skip.
func (u *unwinder) collect(skip int, pcs []uintptr) (count int) {
	for count < len(pcs) && u.next() {
		switch {
		case u.elided():
		case skip > 0:
			skip--
		default:
			pcs[count] = u.pc
			count++
		}
	}
	return count
}

// callers is like Callers, but skip 0 is its caller.
//
//go:linkname callers
func callers(skip int, pcs []uintptr) int {
	u := unwindFrom(frameAddress())
	return u.collect(skip, pcs)
}
