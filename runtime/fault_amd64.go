package runtime

// An interruption holds the registers of code that a signal stopped.
type interruption struct{ pc, sp, bp uintptr }

// caller returns the return address and the frame pointer of the interrupted function's caller,
// unless that function has linked its frame, or is unknown.
func (at *interruption) caller() (pc, fp uintptr, unlinked bool) {
	var shape frameShape
	if fn := findFunction(at.pc); fn != nil {
		_, shape = fn.decode(at.pc)
	} else if findFunction(wordAt(at.sp)) != nil {
		shape = emptyFrame // just called, perhaps through a bad func value
	}
	if shape == linkedFrame {
		return 0, 0, false
	}
	slot := at.sp + shape.returnAddress()
	fp = at.bp
	if shape.savesFramePointer() {
		fp = wordAt(slot - wordSize)
	}
	return wordAt(slot), fp, true
}

// pushFrame changes the stack so that the interrupted function seems to have linked its frame
// and then made a call, which returns to one past the interrupted instruction's start.
func (at *interruption) pushFrame() {
	pc, fp, unlinked := at.caller()
	at.sp &^= 15
	if unlinked {
		at.push(pc)
		at.push(fp)
		at.bp = at.sp
	}
	at.push(at.pc + 1)
}
