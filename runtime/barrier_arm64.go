package runtime

import "unsafe"

// A write barrier and its stores are one sequence of instructions:
//
//	adrp x16, barrier.on
//	ldrb w16, [x16, barrier.on]
//	tbz  w16, count, stores
//	two instructions that log
//	count stores
const (
	instructionSize = 4
	barrierPrelude  = 5 // instructions before the stores
	mostStores      = 7

	testOpcode     = 0x36000070 // with a count of zero
	testCountShift = 19
	loadOpcode     = 0x39400210 // with an offset of zero
	loadShift      = 10
)

// restartPoint returns where a goroutine that is preempted at pc must go on. A collection may start
// in the meantime, so a barrier whose stores are not all done has to run again.
func restartPoint(pc uintptr) uintptr {
	fn := findFunction(pc)
	load := loadOpcode | uintptr(unsafe.Pointer(&barrier.on))%4096<<loadShift
	// Up to the load of the flag there is nothing to repeat.
	for done := uintptr(2); done < barrierPrelude+mostStores; done++ {
		start := pc - done*instructionSize
		if start < fn.entry() {
			break
		}
		test := instructionAt(start + 2*instructionSize)
		count := test >> testCountShift & mostStores
		if test == testOpcode|count<<testCountShift && instructionAt(start+instructionSize) == load &&
			done < barrierPrelude+count {
			return start
		}
	}
	return pc
}

func instructionAt(pc uintptr) uintptr {
	return uintptr(*(*uint32)(unsafe.Pointer(pc)))
}

// publicationBarrier makes other threads see the stores before it no later than those after it.
func publicationBarrier()
