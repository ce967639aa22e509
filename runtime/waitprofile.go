package runtime

import _ "unsafe" // for go:linkname

import (
	"internal/profilerecord"
	"internal/runtime/atomic"
)

// The block profile records where goroutines waited, and the mutex profile which unlock ended the
// wait for a sync.Mutex. Both count a nanosecond as a cycle.

var (
	blockProfile, mutexProfile bucketTable

	blockProfileRate     atomic.Int64
	mutexProfileFraction atomic.Int64
)

// A BlockProfileRecord adds up the waits that have one stack.
type BlockProfileRecord struct {
	Count  int64
	Cycles int64
	StackRecord
}

// SetBlockProfileRate asks for one sample in every rate nanoseconds that goroutines spend blocked.
// A rate of 1 records every wait, and 0 or less none.
func SetBlockProfileRate(rate int) {
	blockProfileRate.Store(int64(max(rate, 0)))
}

// SetMutexProfileFraction asks for a sample of one in rate contended unlocks, or of none if that is
// 0, and returns the previous rate. A negative rate changes nothing.
func SetMutexProfileFraction(rate int) int {
	if rate < 0 {
		return int(mutexProfileFraction.Load())
	}
	return int(mutexProfileFraction.Swap(int64(rate)))
}

//go:linkname cyclesPerSecond runtime/pprof.runtime_cyclesPerSecond
func cyclesPerSecond() int64 {
	return 1e9
}

func (r waitReason) isLock() bool {
	return r == waitReasonMutexLock || r == waitReasonRWMutexRLock || r == waitReasonRWMutexLock
}

// switchAwayProfiled ends park, and samples the wait if it is for a channel or for package sync.
//
//go:noinline
func switchAwayProfiled(gp *g) {
	reason, start := gp.waitReason, nanotime()
	gp.m.switchAway(gp)
	switch reason {
	case waitReasonChanReceive, waitReasonChanSend, waitReasonSelect, waitReasonBubbleChanReceive,
		waitReasonBubbleChanSend, waitReasonBubbleSelect:
		blockevent(nanotime()-start, 1)
	case waitReasonMutexLock, waitReasonRWMutexRLock, waitReasonRWMutexLock, waitReasonCondWait,
		waitReasonWaitGroup, waitReasonBubbleWaitGroup:
		blockevent(nanotime()-start, 0)
	}
}

// blockevent samples a wait of the running goroutine. The stack keeps the given number of the calls
// that implement the wait.
//
//go:linkname blockevent
func blockevent(duration int64, kept int) {
	rate, duration := blockProfileRate.Load(), max(duration, 1)
	if rate == 0 || duration < rate && int64(rand()>>1)%rate >= duration {
		return
	}
	// A short wait stands for all those that were not sampled.
	recordWait(&blockProfile, duration, max(float64(rate)/float64(duration), 1), kept)
}

// recordContention charges the running goroutine with the wait that its unlock ends.
//
//go:noinline
func recordContention(waiter *g) {
	duration := nanotime() - waiter.contendedSince
	waiter.contendedSince = 0
	if fraction := mutexProfileFraction.Load(); fraction > 0 && int64(rand()>>1)%fraction == 0 {
		recordWait(&mutexProfile, duration, float64(fraction), 0)
	}
}

func recordWait(table *bucketTable, duration int64, weight float64, kept int) {
	var buffer eventBuffer
	stack := eventStack(&buffer, kept)
	lock(&table.lock)
	b := table.find(stack, 0)
	b.count += weight
	b.cycles += weight * float64(duration)
	unlock(&table.lock)
}

func waitRecord(b *bucket) (profilerecord.BlockProfileRecord, bool) {
	return profilerecord.BlockProfileRecord{Count: int64(b.count), Cycles: int64(b.cycles), Stack: b.stack}, true
}

func shortWaitRecord(r *profilerecord.BlockProfileRecord) BlockProfileRecord {
	return BlockProfileRecord{r.Count, r.Cycles, shortStack(r.Stack)}
}

// BlockProfile returns the number of records in the block profile, and stores them if all fit.
func BlockProfile(records []BlockProfileRecord) (n int, ok bool) {
	return shorten(records, pprof_blockProfileInternal, shortWaitRecord)
}

// MutexProfile returns the number of records in the mutex profile, and stores them if all fit.
func MutexProfile(records []BlockProfileRecord) (n int, ok bool) {
	return shorten(records, pprof_mutexProfileInternal, shortWaitRecord)
}

//go:linkname pprof_blockProfileInternal
func pprof_blockProfileInternal(records []profilerecord.BlockProfileRecord) (n int, ok bool) {
	return reportBuckets(&blockProfile, records, waitRecord)
}

//go:linkname pprof_mutexProfileInternal
func pprof_mutexProfileInternal(records []profilerecord.BlockProfileRecord) (n int, ok bool) {
	return reportBuckets(&mutexProfile, records, waitRecord)
}
