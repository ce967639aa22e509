package runtime

import (
	"internal/runtime/cgroup"
	"internal/runtime/sys"
	"unsafe"
)

// cpuLimit is the way to the CPU limit of the process's cgroup. It is constant after start-up.
var cpuLimit struct {
	files   cgroup.CPU
	known   bool
	ignored bool // GODEBUG made the program ignore a limit that would have mattered
}

// cgroupScratch is used only at start-up.
var cgroupScratch [cgroup.ScratchSize]byte

func initCPULimit() {
	files, err := cgroup.OpenCPU(cgroupScratch[:])
	if err != nil {
		return
	}
	cpuLimit.files, cpuLimit.known = files, true
	if debug.containermaxprocs.Load() == 0 {
		cpuLimit.ignored = defaultProcs() != min(usableCPUs(), maxProcs)
		cpuLimit.known = false
		files.Close()
	}
}

// usableCPUs counts the CPUs in the thread's affinity mask.
func usableCPUs() int32 {
	var mask [128]uint64
	rawSyscall(sysnoSchedGetaffinity, 0, unsafe.Sizeof(mask), uintptr(unsafe.Pointer(&mask)), 0, 0, 0)
	count := 0
	for _, word := range &mask {
		count += sys.OnesCount64(word)
	}
	return int32(max(count, 1))
}

func defaultProcs() int32 {
	return withinCPULimit(min(usableCPUs(), maxProcs))
}

// withinCPULimit returns how many of count CPUs the cgroup's limit leaves worth using.
func withinCPULimit(count int32) int32 {
	if !cpuLimit.known {
		return count
	}
	limit, limited, err := cgroup.ReadCPULimit(cpuLimit.files)
	if err != nil || !limited || limit >= float64(count) {
		return count
	}
	whole := int32(limit)
	if float64(whole) < limit {
		whole++
	}
	// The limit is on CPU time, so a program within it still gains from a second thread.
	return min(count, max(whole, 2))
}
