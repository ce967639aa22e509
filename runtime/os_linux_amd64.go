package runtime

import "unsafe"

// System call numbers.
const (
	sysnoRead             = 0
	sysnoWrite            = 1
	sysnoClose            = 3
	sysnoMmap             = 9
	sysnoMprotect         = 10
	sysnoMunmap           = 11
	sysnoSigaction        = 13
	sysnoSigprocmask      = 14
	sysnoSchedYield       = 24
	sysnoMadvise          = 28
	sysnoNanosleep        = 35
	sysnoGetpid           = 39
	sysnoExit             = 60
	sysnoFcntl            = 72
	sysnoSigaltstack      = 131
	sysnoArchPrctl        = 158
	sysnoGettid           = 186
	sysnoFutex            = 202
	sysnoSchedGetaffinity = 204
	sysnoTimerCreate      = 222
	sysnoTimerSettime     = 223
	sysnoTimerDelete      = 226
	sysnoClockGettime     = 228
	sysnoExitGroup        = 231
	sysnoTgkill           = 234
	sysnoOpenat           = 257
	sysnoEpollPwait       = 281
	sysnoGetrandom        = 318
	sysnoMembarrier       = 324
	sysnoEpollPwait2      = 441
)

// Names in the vDSO.
const (
	vdsoClockSymbol     = "__vdso_clock_gettime"
	vdsoTimeOfDaySymbol = "__vdso_gettimeofday"
)

// cloneThread starts a thread that calls threadMain(mp) on the stack below sp, with mp's block as
// its thread block. It returns the thread's ID or a negated error number.
func cloneThread(flags, sp uintptr, tid *uint32, mp *m) int

// setThreadBlock makes mp's block the running thread's.
//
//go:noescape
func setThreadBlock(mp *m)

// threadBlockInUse is currentM for a thread that may have no block.
//
//go:nosplit
func threadBlockInUse() (mp *m) {
	const getGS = 0x1004
	rawSyscall(sysnoArchPrctl, getGS, uintptr(unsafe.Pointer(&mp)), 0, 0, 0, 0)
	return mp
}

// callClock calls the vDSO's clock_gettime, on the stack below sp unless that is 0.
//
//go:noescape
func callClock(clock uintptr, result *timespec, function, sp uintptr)
