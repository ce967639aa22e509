package runtime

import "unsafe"

// A cpuTimer sends SIGPROF to one thread, by the CPU time that the thread uses. A timer for the
// whole process would lose signals as soon as a few threads are busy.
type cpuTimer struct {
	id     int32
	exists bool
}

// set makes the timer fire hz times in a second of a thread's time. It does nothing more than stop
// it if either argument is zero, or if the thread has ended.
func (t *cpuTimer) set(tid uint32, hz int64) {
	if t.exists {
		rawSyscall(sysnoTimerDelete, uintptr(t.id), 0, 0, 0, 0, 0)
		t.exists = false
	}
	if tid == 0 || hz == 0 {
		return
	}
	const notifyThread, threadCPUClock = 4, 6
	event := struct {
		value          uintptr
		signal, notify int32
		tid            uint32
		_              [44]byte
	}{signal: _SIGPROF, notify: notifyThread, tid: tid}
	clock := ^uintptr(tid)<<3 | threadCPUClock
	t.exists = rawSyscall(sysnoTimerCreate, clock, uintptr(unsafe.Pointer(&event)),
		uintptr(unsafe.Pointer(&t.id)), 0, 0, 0) == 0
	if t.exists {
		// A random start gives threads that run for less than a period their share of samples.
		period := 1e9 / hz
		times := [2]timespec{timespecOf(period), timespecOf(1 + int64(rand()>>1)%period)}
		rawSyscall(sysnoTimerSettime, uintptr(t.id), 0, uintptr(unsafe.Pointer(&times)), 0, 0, 0)
	}
}
