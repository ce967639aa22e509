package runtime

import (
	"internal/abi"
	"unsafe"
)

// forEachRoot visits the words outside the heap where a stopped goroutine may have pointers that it
// still needs. Some are integers or stale, and some are visited twice.
func (gp *g) forEachRoot(visit func(low, high uintptr)) {
	if !gp.started {
		return
	}
	context := gp.stoppedContext()
	inSyscall := gp.syscallContext.sp != 0
	if !inSyscall {
		gp.stack.shrink(context.sp)
	}
	s := stackScan{stack: &gp.stack, visit: visit, low: context.sp}
	s.enterSegment(gp.stack.baseFor(context.sp))
	for i := range s.registers {
		s.registers[i] = uintptr(unsafe.Pointer(&context.registers[i]))
	}
	if low, high := context.floatRegisters(); low != high {
		s.words(low, high)
	}
	s.defers = uintptr(unsafe.Pointer(gp.panics.frames))
	if gp.suspension == nil {
		// The caller of entersyscall goes on running, and may move values within its frame.
		s.frames(context.pc, context.bp, inSyscall)
		return
	}
	// The signal may have come between the stores that link a deferred call.
	s.allObjects, s.defers = s.defers != 0, 0
	s.words(gp.suspension.state.extent())
	if preemptibleAt(gp.suspension.state.pc) {
		s.frames(context.pc, context.bp, true)
	} else {
		s.rest() // assembly may use the frame pointer for anything
	}
}

// prefetchFrames prepares for a scan, in which each frame's address comes from the one before.
func (gp *g) prefetchFrames() {
	const line, lines = 64, 5
	for i := range uintptr(lines) {
		prefetch(gp.context.sp + i*line)
	}
}

// A stackScan visits the frames of a goroutine from the newest. That order finds every pointer to
// an object before the object's frame is left, as none leads from an older frame to a newer one.
type stackScan struct {
	stack *goroutineStack
	visit func(low, high uintptr)

	base, top uintptr // the current segment
	low       uintptr // where the current frame starts in it

	// Where the current frame's value of each preserved register is, or 0 if that has been visited.
	registers [preservedRegisters]uintptr

	defers uintptr // the newest deferFrame that has not been passed

	allObjects bool // every object counts as live, since pending is incomplete
	count      int
	pending    [32]uintptr // pointers to the current frame and to older ones
}

// linkageSize is that of a saved frame pointer and a return address.
const linkageSize = 2 * wordSize

// frames visits all frames from the one with a return address and a frame pointer. With whole, it
// visits every word of that first one.
func (s *stackScan) frames(pc, fp uintptr, whole bool) {
	for root := abi.FuncPCABIInternal(goexit); pc-root >= goexitSize; {
		call := callMapAt(pc)
		crosses := fp-s.low >= s.top-s.low
		switch {
		case crosses && isInMoreStack(pc):
			s.crossAt(fp, whole)
			whole = false
		case crosses || call.layout == unknownCaller:
			s.rest() // the chain of frame pointers cannot be trusted
			return
		case call.layout == unmappedCaller:
			s.conservative(fp + linkageSize)
			whole = true // the caller's frame holds this one's arguments
		default:
			s.mapped(call, fp, whole)
			whole = false
		}
		s.low, pc, fp = fp+linkageSize, wordAt(fp+wordSize), wordAt(fp)
	}
	if whole {
		s.words(s.low, s.top) // on arm64, a frame reaches above its return address
	}
}

// goexitSize bounds the return addresses in goexit.
const goexitSize = 16

// rest visits all that is left, without maps.
func (s *stackScan) rest() {
	for s.conservative(s.top); s.base != s.stack.first; s.conservative(s.top) {
		s.enterOlderSegment()
	}
}

func isInMoreStack(pc uintptr) bool {
	fn := findFunction(pc)
	return fn != nil && fn.entry() == abi.FuncPCABIInternal(moreStack)
}

// crossAt passes the frame of moreStack, which holds only registers and a copy of the arguments.
func (s *stackScan) crossAt(fp uintptr, visitsArguments bool) {
	if visitsArguments {
		s.words(s.low, s.top)
	}
	s.enterOlderSegment()
	for i := range registersOfMoreStack {
		s.registers[i] = fp - uintptr(i+1)*wordSize
	}
}

func (s *stackScan) enterSegment(base uintptr) {
	s.base, s.top = base, base+firstSegmentSize
	if base != s.stack.first {
		s.top = segmentAt(base).top
	}
}

func (s *stackScan) enterOlderSegment() {
	older := segmentAt(s.stack.first)
	for older.next.base() != s.base {
		older = older.next
	}
	s.enterSegment(older.base())
	s.low = older.leftAt
}

// conservative visits every register, and every word up to an address.
func (s *stackScan) conservative(high uintptr) {
	low := s.low
	s.passDefers(high)
	for s.takePending(high) != 0 {
	}
	s.low = high
	for i, place := range s.registers {
		if place != 0 {
			s.words(place, place+wordSize)
			s.registers[i] = 0
		}
	}
	s.words(low, high)
}

// mapped visits what is live in a frame that has a map.
func (s *stackScan) mapped(call callMap, fp uintptr, whole bool) {
	r := rowReader{call.layout}
	head := r.number()
	bit := uintptr(0)
	for i := preservedRegisters - 1; i >= 0; i-- {
		if head>>i&1 != 0 {
			if place := s.registers[i]; place != 0 && call.isLive(bit) {
				s.words(place, place+wordSize)
			}
			s.registers[i] = savedRegisterAt(fp, head, bit)
			bit++
		}
	}
	end := frameEnd(fp, head, bit)
	below := fp + head>>stackMapHeadBits*wordSize
	for range r.number() {
		low, high := r.span(below)
		if call.isLive(bit) {
			s.words(low, high)
		}
		bit, below = bit+1, low
	}
	if whole {
		s.words(s.low, end)
	}
	everyObject := s.passDefers(fp)
	if s.count > 0 || everyObject || s.allObjects {
		s.objects(call, r, bit, objectsEnd(fp, head), everyObject)
		for s.takePending(fp+linkageSize) != 0 {
		}
	}
}

// objects visits the objects of a frame that pointers lead to, or else every one.
func (s *stackScan) objects(call callMap, list rowReader, firstTail, end uintptr, every bool) {
	first := list
	count := first.number()
	var visited uint64
	for {
		pointer := s.takePending(end)
		if pointer == 0 && (!every && !s.allObjects || visited == 1<<count-1) {
			return
		}
		r, below := first, end
		for i := uintptr(0); i < count && pointer < below; i++ {
			low, high := r.span(below)
			if (pointer == 0 || pointer-low < high-low) && visited>>i&1 == 0 {
				visited |= 1 << i
				s.words(low, call.objectEnd(list, firstTail, end, low, high))
			}
			below = low
		}
	}
}

// passDefers follows the goroutine's pointers to the deferFrames below an address. It reports
// whether one has a record in the heap, which may be all that leads to records in the frame.
func (s *stackScan) passDefers(high uintptr) (inHeap bool) {
	for s.defers-s.low < high-s.low {
		frame := (*deferFrame)(unsafe.Pointer(s.defers))
		s.follow(s.defers)
		record := frame.top
		for uintptr(unsafe.Pointer(record))-s.low < high-s.low {
			record = record.next
		}
		inHeap = inHeap || record != nil
		s.defers = uintptr(unsafe.Pointer(frame.link))
	}
	return inHeap
}

// words visits a range, and notes its pointers into the stack.
func (s *stackScan) words(low, high uintptr) {
	s.visit(low, high)
	for address := low; address < high && !s.allObjects; address += wordSize {
		word := wordAt(address)
		if word-s.low < s.top-s.low || s.base != s.stack.first && s.isInOlderSegment(word) {
			s.follow(word)
		}
	}
}

func (s *stackScan) isInOlderSegment(address uintptr) bool {
	for older := segmentAt(s.stack.first); older.base() != s.base; older = older.next {
		if address-older.leftAt < older.top-older.leftAt {
			return true
		}
	}
	return false
}

// follow notes a pointer for the time when the scan reaches its frame.
func (s *stackScan) follow(pointer uintptr) {
	for _, known := range s.pending[:s.count] {
		if known == pointer {
			return
		}
	}
	if s.count == len(s.pending) {
		s.allObjects = true
		return
	}
	s.pending[s.count] = pointer
	s.count++
}

// takePending removes a pointer to the current frame, which ends at high, or returns 0.
func (s *stackScan) takePending(high uintptr) uintptr {
	for i, pointer := range s.pending[:s.count] {
		if pointer-s.low < high-s.low {
			s.count--
			s.pending[i] = s.pending[s.count]
			return pointer
		}
	}
	return 0
}
