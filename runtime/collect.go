package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A collection stops the world, marks from the roots on several threads, and sorts the spans into
// free, partly used and full ones. Free objects are found by their marks when they are needed.

const (
	// bytesPerMarker is how much work repays waking one more thread.
	bytesPerMarker = 512 << 10

	// goroutinesPerJob is how many stacks a marker claims at a time.
	goroutinesPerJob = 32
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

var collector struct {
	// These are set while packages initialise.
	cleanPools func()
	caches     []unsafe.Pointer

	// The rest belongs to the goroutine that has stopped the world.
	withAttachments uint32 // first of the spans that have any, linked by nextPartial
	isMarking       bool
	nextGoroutine   atomic.Uintptr
}

//go:linkname registerPoolCleanup sync.runtime_registerPoolCleanup
func registerPoolCleanup(clean func()) {
	collector.cleanPools = clean
}

// registerCache makes each collection set a pointer to nil.
//
//go:linkname registerCache crypto/internal/boring/bcache.registerCache
func registerCache(p unsafe.Pointer) {
	collector.caches = append(collector.caches, p)
}

// GC collects garbage, and returns when that is done.
func GC() {
	clearDeadStack()
	collect(true, func() bool { return true }, nil)
	// Programs call this in a loop until a finalizer has run.
	Gosched()
}

// clearDeadStack erases what earlier calls left below the caller's frame. The frames of a
// collection have unwritten words, through which that would pass for roots.
//
//go:noinline
func clearDeadStack() {
	var dead [512]uintptr
	observe(unsafe.Pointer(&dead))
}

func periodicCollection() {
	collect(false, func() bool { return periodicCollectionDue(nanotime()) }, nil)
}

//go:linkname freeOSMemory runtime/debug.freeOSMemory
func freeOSMemory() {
	clearDeadStack()
	collect(true, func() bool { return true }, nil)
	releasePages(0)
}

// collectorTurn admits one goroutine at a time to decide on a collection, so that those that
// wait for it do not stop the world again afterwards.
var collectorTurn uint32 = 1

// collect runs a collection if one is still wanted when its turn comes. It calls inspect, unless
// that is nil, before the world goes on. Its frame must be one that clearDeadStack has cleared.
//
//go:noinline
func collect(forced bool, wanted func() bool, inspect func()) {
	semacquire(&collectorTurn)
	if !wanted() {
		semrelease(&collectorTurn)
		return
	}
	began := nanotime()
	stopTheWorld()
	cycle := cycleRecord{began: began, stopped: nanotime(), forced: forced}
	if collector.cleanPools != nil {
		collector.cleanPools()
	}
	for _, cache := range collector.caches {
		*(*unsafe.Pointer)(cache) = nil
	}
	for a := allocators.all; a != nil; a = a.next {
		a.flush()
	}
	cycle.heapBefore = pacer.live + uint64(pacer.allocated.Load())
	cycle.markers = markAll()
	settleAttachments()
	settleHeapProfile()
	sweep()
	keep := pace()
	cycle.record()
	if inspect != nil {
		inspect()
	}
	startTheWorld()
	semrelease(&collectorTurn)
	finalizers.wake()
	cleanups.wake()
	releasePages(keep)
	releaseIdleStacks()
}

// markAll marks all that the roots reach, and returns the number of threads that took part.
func markAll() int {
	collector.withAttachments = 0
	for s := range allSpans {
		clear(s.markWords())
		if s.attachments != nil {
			s.nextPartial, collector.withAttachments = collector.withAttachments, uint32(s.firstPage())
		}
	}
	work := history.scannable + history.stackBytes + uint64(len(allGs()))*256
	count := int(min(work/bytesPerMarker+1, uint64(min(gomaxprocs, ncpu, maxMarkers))))
	collector.nextGoroutine.Store(0)
	marking.busy.Store(0)
	marking.hungry.Store(false)
	collector.isMarking = true
	runInParallel(count, markFromRoots)
	collector.isMarking = false
	history.stackBytes = 0
	for i := range count {
		history.stackBytes += uint64(marking.markers[i].stackBytes)
	}
	return count
}

// markFromRoots is the work of one thread. One that starts late may find nothing left to do.
func markFromRoots(index int) {
	w := &marking.markers[index]
	w.stackBytes = 0
	marking.busy.Add(1)
	if index == 0 {
		w.scanRange(uintptr(unsafe.Pointer(&dataStart)), uintptr(unsafe.Pointer(&dataEnd)))
		w.scanRange(uintptr(unsafe.Pointer(&bssStart)), uintptr(unsafe.Pointer(&bssEnd)))
		markAttachments(w)
	}
	for all := allGs(); ; w.drain() {
		end := collector.nextGoroutine.Add(goroutinesPerJob)
		if end-goroutinesPerJob >= uintptr(len(all)) {
			break
		}
		for _, gp := range all[end-goroutinesPerJob : min(end, uintptr(len(all)))] {
			if gp.status != gDead {
				w.scanGoroutine(gp)
			}
		}
	}
	w.finish()
}

func (w *marker) scanGoroutine(gp *g) {
	gp.forEachRoot(func(low, high uintptr) {
		w.stackBytes += high - low
		w.scanRange(low, high)
	})
}

func globalsSize() uint64 {
	return uint64(uintptr(unsafe.Pointer(&dataEnd)) - uintptr(unsafe.Pointer(&dataStart)) +
		uintptr(unsafe.Pointer(&bssEnd)) - uintptr(unsafe.Pointer(&bssStart)))
}
