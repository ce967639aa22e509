package runtime

import "unsafe"

// A write barrier and its stores are one sequence of instructions, which begins with
//
//	testb $length, barrier.on(%rip)
const (
	barrierOpcode   = 0x05f6
	barrierTestSize = 7
	longestBarrier  = 127
)

// restartPoint returns where a goroutine that is preempted at pc must go on. A collection may start
// in the meantime, so a barrier whose stores are not all done has to run again.
func restartPoint(pc uintptr) uintptr {
	fn := findFunction(pc)
	for start := pc - 1; start >= fn.entry() && pc-start < longestBarrier; start-- {
		if *(*uint16)(unsafe.Pointer(start)) != barrierOpcode {
			continue
		}
		flag := start + barrierTestSize + uintptr(*(*int32)(unsafe.Pointer(start + 2)))
		length := uintptr(*(*uint8)(unsafe.Pointer(start + barrierTestSize - 1)))
		if flag == uintptr(unsafe.Pointer(&barrier.on)) && pc-start < length {
			return start
		}
	}
	return pc
}

// publicationBarrier has nothing to do, as the processor keeps stores in order.
//
//lathe:inline
func publicationBarrier() {}
