package runtime

import "unsafe"

const (
	clockRealtime  = 0
	clockMonotonic = 1
)

// Addresses of the vDSO's functions, or 0. They are constant after start-up.
var (
	//go:linkname vdsoClockgettimeSym
	vdsoClockgettimeSym uintptr

	//go:linkname vdsoGettimeofdaySym
	vdsoGettimeofdaySym uintptr
)

//go:nosplit
func readClock(clock uintptr) (t timespec) {
	if vdsoClockgettimeSym == 0 {
		rawSyscall(sysnoClockGettime, clock, uintptr(unsafe.Pointer(&t)), 0, 0, 0, 0)
		return t
	}
	// Nobody knows how much stack the kernel's code needs, so it gets the thread's.
	var sp uintptr
	if mp := currentM(); getg() == mp.curg {
		sp = mp.g0.context.sp
	}
	callClock(clock, &t, vdsoClockgettimeSym, sp)
	return t
}

// nanotime reads the monotonic clock.
//
//go:linkname nanotime
//go:nosplit
func nanotime() int64 {
	t := readClock(clockMonotonic)
	return t.seconds*1e9 + t.nanoseconds
}

//go:linkname nanotime1
func nanotime1() int64 { return nanotime() }

//go:linkname sync_runtime_nanotime internal/sync.runtime_nanotime
func sync_runtime_nanotime() int64 { return nanotime() }

// walltime returns the time since the Unix epoch.
//
//go:linkname walltime
func walltime() (seconds int64, nanoseconds int32) {
	t := readClock(clockRealtime)
	return t.seconds, int32(t.nanoseconds)
}

//go:linkname time_now time.now
func time_now() (seconds int64, nanoseconds int32, monotonic int64) {
	seconds, nanoseconds = walltime()
	return seconds, nanoseconds, nanotime()
}

// time_runtimeNow gives no monotonic reading in a bubble, where it could not be compared with
// those from outside.
//
//go:linkname time_runtimeNow time.runtimeNow
func time_runtimeNow() (seconds int64, nanoseconds int32, monotonic int64) {
	yieldIfAsked()
	if b := getg().bubble; b != nil {
		return b.now / 1e9, int32(b.now % 1e9), 0
	}
	return time_now()
}

//go:linkname time_runtimeNano time.runtimeNano
func time_runtimeNano() int64 {
	yieldIfAsked()
	if b := getg().bubble; b != nil {
		return b.now
	}
	return nanotime()
}

//go:linkname time_runtimeIsBubbled time.runtimeIsBubbled
func time_runtimeIsBubbled() bool {
	return getg().bubble != nil
}
