package runtime

import "unsafe"

// While a collection marks, whoever overwrites a pointer in the heap or in a global first logs the old
// one in its thread's block. All that was reachable when marking began is then found, however the
// program changes the heap.

const (
	// logCapacity is the number of entries of a thread's log, each a distance from heap.base.
	logCapacity = 512

	// bulkStep is how many bytes the runtime copies or clears between safe points.
	bulkStep = 256 << 10
)

// barrier changes only while the world is stopped. Compiled code and barrier.s know the layout.
//
//go:linkname barrier
var barrier struct {
	_                        [64]byte
	on                       uint8 // 0 or all ones
	heapBase, heapSize       uintptr
	globalsBase, globalsSize uintptr
	_                        [64]byte
}

// startBarrier leaves out the pages that the heap gains later, as they hold only new objects.
func startBarrier() {
	forEachM(func(mp *m) { mp.block.logged = 0 })
	barrier.on, barrier.heapBase, barrier.heapSize = 0xff, heap.base, heap.pages<<pageShift
	globals := globalRanges()
	barrier.globalsBase = min(globals[0].low, globals[1].low)
	barrier.globalsSize = max(globals[0].high, globals[1].high) - barrier.globalsBase
}

// logValue logs one pointer. It is in each processor's barrier.s, like logRange.
//
//go:noescape
func logValue(pointer unsafe.Pointer)

// logRange logs the words of some memory.
//
//go:noescape
func logRange(start unsafe.Pointer, size uintptr)

// beforeOverwrite is the barrier for memory that the runtime changes as plain bytes, before its
// next safe point.
//
//lathe:inline
func beforeOverwrite(start unsafe.Pointer, size uintptr) {
	if barrier.on != 0 {
		logRange(start, size)
	}
}

// flushBarrierLog makes room in the running thread's log. If it cannot, the new entry is dropped:
// code that has no p, handles a signal or flushes overwrites only pointers to the runtime's own
// records, which never die.
//
//go:linkname flushBarrierLog
func flushBarrierLog() {
	mp := currentM()
	if mp.p == nil || getg() == mp.gsignal || mp.flushingLog {
		return
	}
	mp.flushingLog = true
	w := &mp.p.marking.forBarrier
	w.visitLog(mp)
	w.publish()
	mp.flushingLog = false
}

func (w *marker) visitLog(mp *m) {
	for _, distance := range mp.block.log[:min(mp.block.logged, logCapacity)] {
		w.visit(heap.base + distance)
	}
	mp.block.logged = 0
}

// movePointers is memmove for memory that may hold pointers.
//
//go:nosplit
func movePointers(to, from unsafe.Pointer, size uintptr) {
	if barrier.on != 0 || size > bulkStep {
		moveInSteps(to, from, size, true)
	} else {
		memmove(to, from, size)
	}
}

// moveInSteps lets the world stop during a long copy.
//
//go:noinline
func moveInSteps(to, from unsafe.Pointer, size uintptr, overwritesPointers bool) {
	backwards := uintptr(to)-uintptr(from) < size
	for done := uintptr(0); done < size; done += bulkStep {
		if done > 0 {
			yieldIfAsked()
		}
		offset, step := done, min(size-done, bulkStep)
		if backwards {
			offset = size - done - step
		}
		if overwritesPointers {
			beforeOverwrite(add(to, offset), step)
		}
		memmove(add(to, offset), add(from, offset), step)
	}
}

// fillPointers is memset for memory that may hold pointers.
//
//go:nosplit
func fillPointers(to unsafe.Pointer, value byte, size uintptr) {
	if barrier.on != 0 || size > bulkStep {
		fillInSteps(to, value, size, true)
	} else {
		memset(to, value, size)
	}
}

//go:noinline
func fillInSteps(to unsafe.Pointer, value byte, size uintptr, overwritesPointers bool) {
	for done := uintptr(0); done < size; done += bulkStep {
		if done > 0 {
			yieldIfAsked()
		}
		step := min(size-done, bulkStep)
		if overwritesPointers {
			beforeOverwrite(add(to, done), step)
		}
		memset(add(to, done), value, step)
	}
}

//go:linkname memset memset
//go:noescape
func memset(to unsafe.Pointer, value byte, size uintptr)
