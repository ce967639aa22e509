package runtime

// System call numbers.
const (
	sysnoEpollPwait       = 22
	sysnoFcntl            = 25
	sysnoOpenat           = 56
	sysnoClose            = 57
	sysnoRead             = 63
	sysnoWrite            = 64
	sysnoExit             = 93
	sysnoExitGroup        = 94
	sysnoFutex            = 98
	sysnoNanosleep        = 101
	sysnoTimerCreate      = 107
	sysnoTimerSettime     = 110
	sysnoTimerDelete      = 111
	sysnoClockGettime     = 113
	sysnoSchedGetaffinity = 123
	sysnoSchedYield       = 124
	sysnoTgkill           = 131
	sysnoSigaltstack      = 132
	sysnoSigaction        = 134
	sysnoSigprocmask      = 135
	sysnoGetpid           = 172
	sysnoGettid           = 178
	sysnoMunmap           = 215
	sysnoMmap             = 222
	sysnoMprotect         = 226
	sysnoMadvise          = 233
	sysnoGetrandom        = 278
	sysnoMembarrier       = 283
	sysnoEpollPwait2      = 441
)

// Names in the vDSO.
const (
	vdsoClockSymbol     = "__kernel_clock_gettime"
	vdsoTimeOfDaySymbol = "__kernel_gettimeofday"
)

// reservesArena is false since emulators, under which much arm64 code runs, spend memory on every
// reserved page.
const reservesArena = false

// C may have overwritten the register for the thread's block, and does not expect it back.

//go:nosplit
func threadBlockInUse() *m { return nil }

//go:nosplit
func threadBlockOfKnownThread() *m { return nil }

// spareArgumentRegisters is how many integers beyond the sixth C takes in registers.
const spareArgumentRegisters = 2
