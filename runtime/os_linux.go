package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// Error numbers.
const (
	_EPERM  = 1
	_EINTR  = 4
	_EBADF  = 9
	_EAGAIN = 11
	_ENOMEM = 12
	_EINVAL = 22
	_ENOSYS = 38
)

// Arguments of sysMmap, sysMprotect and sysMadvise.
const (
	_PROT_NONE  = 0
	_PROT_READ  = 1
	_PROT_WRITE = 2
	_PROT_EXEC  = 4

	_MAP_PRIVATE   = 0x2
	_MAP_FIXED     = 0x10
	_MAP_ANON      = 0x20
	_MAP_NORESERVE = 0x4000
	_MAP_STACK     = 0x20000

	_MADV_DONTNEED   = 4
	_MADV_FREE       = 8
	_MADV_HUGEPAGE   = 14
	_MADV_NOHUGEPAGE = 15
)

const (
	_O_CLOEXEC  = 0x80000
	_O_NONBLOCK = 0x800

	futexWaitPrivate = 128
	futexWakePrivate = 129
)

// physPageSize is the kernel's page size.
var physPageSize uintptr = 4096

// rawSyscall makes a system call without telling the scheduler. A result from -4095 to -1 is a
// negated error number.
func rawSyscall(number, a1, a2, a3, a4, a5, a6 uintptr) int

// cloneThread starts a thread that calls threadMain(mp) on the stack below sp, with mp's block as
// its thread block. It returns the thread's ID or a negated error number.
func cloneThread(flags, sp uintptr, tid *uint32, mp *m) int

// setThreadBlock makes mp's block the running thread's.
//
//go:noescape
func setThreadBlock(mp *m)

// callClock calls the vDSO's clock_gettime, on the stack below sp unless that is 0.
//
//go:noescape
func callClock(clock uintptr, result *timespec, function, sp uintptr)

// sysMmap maps anonymous private memory; flags are added to those two. It returns the address, or
// 0 and an error number.
//
//go:nosplit
func sysMmap(address, size uintptr, protection, flags int32) (mapped uintptr, errno int) {
	flags |= _MAP_ANON | _MAP_PRIVATE
	result := rawSyscall(sysnoMmap, address, size, uintptr(protection), uintptr(flags), ^uintptr(0), 0)
	if result < 0 {
		return 0, -result
	}
	return uintptr(result), 0
}

//go:nosplit
func sysMunmap(address, size uintptr) (errno int) {
	return -rawSyscall(sysnoMunmap, address, size, 0, 0, 0, 0)
}

//go:nosplit
func sysMprotect(address, size uintptr, protection int32) (errno int) {
	return -rawSyscall(sysnoMprotect, address, size, uintptr(protection), 0, 0, 0)
}

//go:nosplit
func sysMadvise(address, size uintptr, advice int32) (errno int) {
	return -rawSyscall(sysnoMadvise, address, size, uintptr(advice), 0, 0, 0)
}

// exit ends the process.
//
//go:nosplit
func exit(code int32) {
	rawSyscall(sysnoExitGroup, uintptr(code), 0, 0, 0, 0, 0)
}

// overrideWrite, if set, replaces write. Libraries use it to capture crash output.
//
//go:linkname overrideWrite
var overrideWrite func(fd uintptr, p unsafe.Pointer, n int32) int32

// write returns the number of bytes written, or a negated error number.
//
//go:linkname write
//go:nosplit
func write(fd uintptr, p unsafe.Pointer, n int32) int32 {
	if overrideWrite != nil {
		return overrideWrite(fd, noescape(p), n)
	}
	return int32(rawSyscall(sysnoWrite, fd, uintptr(p), uintptr(n), 0, 0, 0))
}

//go:linkname fcntl
func fcntl(fd, command, argument int32) (result, errno int32) {
	r := int32(rawSyscall(sysnoFcntl, uintptr(fd), uintptr(command), uintptr(argument), 0, 0, 0))
	if r < 0 {
		return -1, -r
	}
	return r, 0
}

// osyield offers the CPU to another thread.
//
//go:nosplit
func osyield() {
	rawSyscall(sysnoSchedYield, 0, 0, 0, 0, 0, 0)
}

type timespec struct {
	seconds, nanoseconds int64
}

//go:nosplit
func timespecOf(ns int64) timespec {
	return timespec{ns / 1e9, ns % 1e9}
}

// usleep blocks the thread for the given time, or until a signal arrives.
//
//go:nosplit
func usleep(microseconds uint32) {
	duration := timespecOf(int64(microseconds) * 1000)
	rawSyscall(sysnoNanosleep, uintptr(unsafe.Pointer(&duration)), 0, 0, 0, 0, 0)
}

// futexSleep blocks the thread if word holds expected, for at most ns nanoseconds unless that is
// negative. It may return early.
//
//go:nosplit
func futexSleep(word *atomic.Uint32, expected uint32, ns int64) {
	var limit *timespec
	duration := timespecOf(ns)
	if ns >= 0 {
		limit = &duration
	}
	rawSyscall(sysnoFutex, uintptr(unsafe.Pointer(word)), futexWaitPrivate, uintptr(expected),
		uintptr(unsafe.Pointer(limit)), 0, 0)
}

// futexWake wakes up to count threads that sleep on word.
//
//go:nosplit
func futexWake(word *atomic.Uint32, count uint32) {
	rawSyscall(sysnoFutex, uintptr(unsafe.Pointer(word)), futexWakePrivate, uintptr(count), 0, 0, 0)
}

func getpid() int {
	return rawSyscall(sysnoGetpid, 0, 0, 0, 0, 0, 0)
}

func gettid() uint32 {
	return uint32(rawSyscall(sysnoGettid, 0, 0, 0, 0, 0, 0))
}
