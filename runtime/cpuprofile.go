package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// Each thread has a timer that counts its own CPU time and sends it SIGPROF. The handler appends
// the stack to one of two logs, while package runtime/pprof reads the other.

// A sampleLog holds records of the form: length, time, count, stack. Each has a tag, which is the
// labels of its goroutine.
type sampleLog struct {
	words []uint64
	tags  []unsafe.Pointer
}

const (
	sampleHeaderWords = 3
	sampleLogWords    = 1 << 17
	sampleLogTags     = 1 << 14

	// sampleLogPeriod is how many nanoseconds the reader waits unless the log is filling up.
	sampleLogPeriod = 100e6
)

var cpuProfile struct {
	control mutex        // guards changes of hz, and each m's profileTimer
	hz      atomic.Int32 // 0 while profiling is off
	unread  atomic.Int32 // 1 from the start of a profile until its reader has seen the end

	// writer is the m that may use filling and lost. A handler cannot wait for a mutex.
	writer  atomic.UnsafePointer
	filling sampleLog
	lost    uint64 // samples for which there was no room

	reading sampleLog // the reader's
	wake    note
}

func cpuProfiling() bool {
	return cpuProfile.hz.Load() != 0
}

// SetCPUProfileRate starts a CPU profile with hz samples a second, or stops it if hz is not
// positive. The rate of a running profile cannot change.
func SetCPUProfileRate(hz int) {
	profile := &cpuProfile
	hz = min(max(hz, 0), 1e6)
	if hz > 0 {
		if !profile.unread.CompareAndSwap(0, 1) {
			print("runtime: cannot set cpu profile rate until previous profile has finished.\n")
			return
		}
		first := newSampleLog()
		first.words = append(first.words, sampleHeaderWords, 0, uint64(hz))
		first.tags = append(first.tags, nil)
		profile.reading = newSampleLog()
		swapSampleLog(&first)
		handleSignal(_SIGPROF)
	}
	lock(&profile.control)
	profile.hz.Store(int32(hz))
	forEachM(func(mp *m) { mp.profileTimer.set(mp.tid.Load(), int64(hz)) })
	unlock(&profile.control)
	if hz == 0 {
		notewakeup(&profile.wake)
	}
}

// CPUProfile panics. Use package runtime/pprof.
//
// Deprecated: The raw profile is no longer available.
func CPUProfile() []byte {
	panic("CPUProfile no longer available")
}

func newSampleLog() sampleLog {
	return sampleLog{make([]uint64, 0, sampleLogWords), make([]unsafe.Pointer, 0, sampleLogTags)}
}

// profileThread starts or stops the running thread's part in CPU profiles.
func profileThread(alive bool) {
	lock(&cpuProfile.control)
	hz := int64(cpuProfile.hz.Load())
	if !alive {
		hz = 0
	}
	currentM().profileTimer.set(gettid(), hz)
	unlock(&cpuProfile.control)
}

// claimSampleLog fails if the running thread has the log already: a signal has interrupted it.
func claimSampleLog() bool {
	self := unsafe.Pointer(currentM())
	for !cpuProfile.writer.CompareAndSwap(nil, self) {
		if cpuProfile.writer.Load() == self {
			return false
		}
		osyield()
	}
	return true
}

// swapSampleLog exchanges a log for the one being filled, and returns the number of lost samples.
func swapSampleLog(log *sampleLog) (lost uint64) {
	mp := acquirem()
	claimSampleLog()
	*log, cpuProfile.filling = cpuProfile.filling, *log
	lost, cpuProfile.lost = cpuProfile.lost, 0
	cpuProfile.writer.Store(nil)
	releasem(mp)
	return lost
}

// add reports whether there was room. It keeps enough for the record that counts lost samples.
func (log *sampleLog) add(stack []uintptr, tag unsafe.Pointer) bool {
	length := sampleHeaderWords + len(stack)
	if len(log.words)+length+sampleHeaderWords+1 > cap(log.words) || len(log.tags)+2 > cap(log.tags) {
		return false
	}
	log.words = append(log.words, uint64(length), 0, 1)
	for _, pc := range stack {
		log.words = append(log.words, uint64(pc))
	}
	log.tags = append(log.tags, tag)
	return true
}

// externalCode stands in profiles for code that has no record, such as the kernel's vDSO.
func externalCode() {}

// sigprof records one sample. It runs in the signal handler.
func sigprof(at interruption) {
	gp := currentM().curg
	var stack [maxProfileDepth]uintptr
	u := unwindInterrupted(at, gp)
	// The time belongs to the interrupted function even if that is a wrapper, unless it is inlined.
	depth := 0
	if findFunction(at.pc) == nil {
		stack[0], depth = codeOf(externalCode)+1, 1
	} else if u.next() && (!u.scope.isWrapper() || !u.scope.isInlined()) {
		stack[0], depth = u.pc, 1
	}
	depth += u.collect(0, stack[depth:])
	var labels unsafe.Pointer
	if gp != nil {
		labels = gp.labels
	}
	if !claimSampleLog() {
		return
	}
	log := &cpuProfile.filling
	if !log.add(stack[:depth], labels) {
		cpuProfile.lost++
	}
	crowded := len(log.words) > sampleLogWords/2 || len(log.tags) > sampleLogTags/2
	cpuProfile.writer.Store(nil)
	if crowded {
		notewakeup(&cpuProfile.wake)
	}
}

// readProfile returns the next records, which are valid until the next call.
//
//go:linkname readProfile runtime/pprof.readProfile
func readProfile() (data []uint64, tags []unsafe.Pointer, eof bool) {
	profile := &cpuProfile
	if cpuProfiling() {
		notetsleepg(&profile.wake, sampleLogPeriod)
	}
	noteclear(&profile.wake)
	eof = !cpuProfiling()
	log := sampleLog{profile.reading.words[:0], profile.reading.tags[:0]}
	if eof {
		log = sampleLog{}
	}
	if lost := swapSampleLog(&log); lost != 0 && log.words != nil {
		log.words = append(log.words, sampleHeaderWords+1, 0, 0, lost)
		log.tags = append(log.tags, nil)
	}
	profile.reading = log
	if eof {
		profile.reading = sampleLog{}
		profile.unread.Store(0)
	}
	return log.words, log.tags, eof
}
