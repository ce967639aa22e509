package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// The roots are the goroutines' stacks, the globals and the attachments. Markers claim them in pieces.
// Stacks have no write barrier, so a goroutine's stack is scanned before the goroutine runs again.

const (
	goroutinesPerJob = 32
	globalsPerJob    = 32 << 10
	pageWordsPerJob  = 16

	// workPerGoroutine is the cost of reaching a stack, in the time that as many objects take.
	workPerGoroutine = 8
)

// The linker gives the bounds of the variables that may hold pointers.
var (
	//lathe:external
	dataStart byte
	//lathe:external
	dataEnd byte
	//lathe:external
	bssStart byte
	//lathe:external
	bssEnd byte
)

//go:linkname dataStart runtime.data
//go:linkname dataEnd runtime.edata
//go:linkname bssStart runtime.bss
//go:linkname bssEnd runtime.ebss

func globalRanges() [2]addressRange {
	return [...]addressRange{
		{uintptr(unsafe.Pointer(&dataStart)), uintptr(unsafe.Pointer(&dataEnd))},
		{uintptr(unsafe.Pointer(&bssStart)), uintptr(unsafe.Pointer(&bssEnd))},
	}
}

func globalsSize() (size uint64) {
	for _, r := range globalRanges() {
		size += uint64(r.high - r.low)
	}
	return size
}

var roots struct {
	// stackEpoch is the value of g.scanned when a stack is done, and one less while it is scanned.
	stackEpoch uint32
	_          [64]byte

	stacks, attachments rootJobs
	globals             [2]rootJobs
	_                   [64]byte
}

// rootJobs is what remains of a range of numbers.
type rootJobs struct {
	next atomic.Uintptr
	end  uintptr
}

func (j *rootJobs) reset(start, end uintptr) {
	j.next.Store(start)
	j.end = end
}

func (j *rootJobs) remain() bool {
	return j.next.Load() < j.end
}

func (j *rootJobs) claim(count uintptr) (start, end uintptr, ok bool) {
	if !j.remain() {
		return 0, 0, false
	}
	end = j.next.Add(count)
	return end - count, min(end, j.end), end-count < j.end
}

// listRoots starts a collection's scan of the roots. The world is stopped.
func listRoots() {
	roots.stackEpoch += 2
	roots.stacks.reset(0, uintptr(len(allGs())))
	for i, r := range globalRanges() {
		roots.globals[i].reset(alignUp(r.low, wordSize), r.high)
	}
	roots.attachments.reset(0, heap.pages/pagesPerWord)
}

// rootsRemain relies on the attachments being claimed last.
func rootsRemain() bool {
	return roots.attachments.remain()
}

// scanNextRoots reports whether any were left.
func (w *marker) scanNextRoots() bool {
	if start, end, ok := roots.stacks.claim(goroutinesPerJob); ok {
		job := allGs()[start:end]
		for _, gp := range job {
			gp.prefetchFrames()
		}
		for _, gp := range job {
			if gp.claimStack() {
				w.scanStack(gp)
			}
		}
		return true
	}
	for i := range roots.globals {
		if start, end, ok := roots.globals[i].claim(globalsPerJob); ok {
			w.scanRange(start, end)
			return true
		}
	}
	start, end, ok := roots.attachments.claim(pageWordsPerJob)
	if ok {
		forEachAttachedSpan(start, end, w.markAttachments)
	}
	return ok
}

// claimStack reports whether it falls to the caller to scan the goroutine's stack in this collection.
func (gp *g) claimStack() bool {
	seen := gp.scanned.Load()
	return roots.stackEpoch-seen > 1 && gp.scanned.CompareAndSwap(seen, roots.stackEpoch-1)
}

func (w *marker) scanStack(gp *g) {
	if gp.status != gDead {
		w.work += workPerGoroutine
		gp.forEachRoot(func(low, high uintptr) {
			w.stackBytes += high - low
			w.scanRange(low, high)
		})
	}
	gp.scanned.Store(roots.stackEpoch)
}

// scanClaimedStack scans a stack outside the order of the roots. It may be the caller's own.
// Inlined, its closures would be unwritten words in a frame that is scanned on another path.
//
//go:noinline
func (gp *g) scanClaimedStack(role markRole) {
	markSession(role, func(w *marker, _ int64) { w.scanStack(gp) })
}

// awaitStackScan returns when a goroutine that is on no thread may change its stack.
func (gp *g) awaitStackScan() {
	switch {
	case !gp.claimStack():
		for round := 0; gp.scanned.Load() != roots.stackEpoch; round++ {
			backOff(round)
		}
	case gp.started && barrier.on != 0:
		gp.scanClaimedStack(markAssisting)
	default:
		gp.scanned.Store(roots.stackEpoch)
	}
}
