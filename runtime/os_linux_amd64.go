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

// threadBlockInUse is currentM for a thread that may have no block.
//
//go:nosplit
func threadBlockInUse() (mp *m) {
	const getGS = 0x1004
	rawSyscall(sysnoArchPrctl, getGS, uintptr(unsafe.Pointer(&mp)), 0, 0, 0, 0)
	return mp
}

// threadBlockOfKnownThread is threadBlockInUse for a thread that has had a block.
//
//go:nosplit
func threadBlockOfKnownThread() *m { return currentM() }

// reservesArena tells whether reserved addresses cost nothing.
const reservesArena = true

// spareArgumentRegisters is how many integers beyond the sixth C takes in registers.
const spareArgumentRegisters = 0
