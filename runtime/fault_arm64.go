package runtime

// An interruption holds the registers of code that a signal stopped.
type interruption struct{ pc, sp, bp, lr uintptr }

// caller returns the return address and the frame pointer of the interrupted function's caller,
// unless that function has linked its frame, or is unknown. A frameShape counts the link register as
// the word below the stack pointer.
func (at *interruption) caller() (pc, fp uintptr, unlinked bool) {
	var shape frameShape
	if fn := findFunction(at.pc); fn != nil {
		_, shape = fn.decode(at.pc)
	} else if findFunction(at.lr) != nil {
		shape = emptyFrame // just called, perhaps through a bad func value
	}
	switch shape {
	case linkedFrame:
		return 0, 0, false
	case emptyFrame:
		return at.lr, at.bp, true
	}
	slot := at.sp + shape.returnAddress() - wordSize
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
	at.sp = at.sp&^15 - redZone
	if unlinked {
		at.push(pc)
		at.push(fp)
		at.bp = at.sp
	}
	at.lr = at.pc + 1
}
