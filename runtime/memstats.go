package runtime

import (
	"internal/runtime/gc"
	"unsafe"
)

// MemStats describes the heap and the collections so far. Its fields mean what the documentation
// of the standard runtime says.
type MemStats struct {
	Alloc, TotalAlloc, Sys, Lookups, Mallocs, Frees                    uint64
	HeapAlloc, HeapSys, HeapIdle, HeapInuse, HeapReleased, HeapObjects uint64
	StackInuse, StackSys, MSpanInuse, MSpanSys, MCacheInuse, MCacheSys uint64
	BuckHashSys, GCSys, OtherSys, NextGC, LastGC, PauseTotalNs         uint64
	PauseNs, PauseEnd                                                  [keptPauses]uint64
	NumGC, NumForcedGC                                                 uint32
	GCCPUFraction                                                      float64
	EnableGC, DebugGC                                                  bool
	BySize                                                             [61]struct {
		Size           uint32
		Mallocs, Frees uint64
	}
}

const keptPauses = 256

// history describes past collections. It changes only while the world is stopped.
var history struct {
	started        int64
	cycles, forced uint32
	pauseTotal     uint64
	stoppedCPU     uint64 // nanoseconds for which processors could not run the program
	pauses, ends   [keptPauses]uint64

	stopping, stopped timeHistogram

	// What the last collection found.
	scannable, stackBytes, liveLargeBytes uint64
	freed                                 tally
}

// A tally counts objects by size class; class 0 stands for the large ones.
type tally struct {
	objects    [gc.NumSizeClasses]uint64
	largeBytes uint64
}

func (t *tally) total() (objects, bytes uint64) {
	for class, count := range t.objects {
		objects += count
		bytes += count * uint64(gc.SizeClassToSize[class])
	}
	return objects, bytes + t.largeBytes
}

// allocatedSoFar counts all allocations. The world is stopped.
func allocatedSoFar() (t tally) {
	for a := allocators.all; a != nil; a = a.next {
		for index := range shapes.count {
			if granted := a.runs[index].granted; granted != 0 {
				t.objects[sizeClass(shapes.table[index].size)] += granted - a.unused(index)
			}
		}
		t.objects[0] += a.large.objects
		t.largeBytes += a.large.bytes
	}
	return t
}

// A cycleRecord gathers the facts about one collection.
type cycleRecord struct {
	began, stopped int64
	forced         bool
	markers        int
	heapBefore     uint64
}

func (c *cycleRecord) record() {
	// A stale pointer can mark an object that was never allocated, hence the care with zero.
	freed := allocatedSoFar()
	for _, sh := range shapes.table[:shapes.count] {
		count := &freed.objects[sizeClass(sh.size)]
		*count -= min(sh.live, *count)
	}
	for class, count := range freed.objects {
		history.freed.objects[class] = max(count, history.freed.objects[class])
	}
	history.freed.largeBytes = freed.largeBytes - history.liveLargeBytes

	seconds, nanoseconds := walltime()
	pause := nanotime() - c.began
	history.pauses[history.cycles%keptPauses] = uint64(pause)
	history.ends[history.cycles%keptPauses] = uint64(seconds)*1e9 + uint64(nanoseconds)
	history.pauseTotal += uint64(pause)
	history.stoppedCPU += uint64(pause) * uint64(gomaxprocs)
	history.stopping.add(c.stopped - c.began)
	history.stopped.add(pause)
	history.cycles++
	if c.forced {
		history.forced++
	}
	if debug.gctrace.Load() > 0 {
		c.print(pause)
	}
}

// print writes the line of GODEBUG=gctrace=1 in the standard form. All marking falls in a pause.
func (c *cycleRecord) print(pause int64) {
	thousandths := func(n int64) { print(n/1000, ".", n/100%10, n/10%10, n%10) }
	stopping, marking := (c.stopped-c.began)/1e3, (pause-(c.stopped-c.began))/1e3
	printlock()
	print("gc ", history.cycles, " @")
	thousandths((c.began - history.started) / 1e6)
	print("s ", int(100*collectorShare()), "%: ")
	thousandths(stopping)
	print("+0+")
	thousandths(marking)
	print(" ms clock, ")
	thousandths(stopping * int64(gomaxprocs))
	print("+0/0/0+")
	thousandths(marking * int64(c.markers))
	print(" ms cpu, ", c.heapBefore>>20, "->", c.heapBefore>>20, "->", pacer.live>>20, " MB, ",
		heapGoal()>>20, " MB goal, ", history.stackBytes>>20, " MB stacks, ", globalsSize()>>20,
		" MB globals, ", gomaxprocs, " P")
	if c.forced {
		print(" (forced)")
	}
	print("\n")
	printunlock()
}

// availableCPU returns the nanoseconds that all processors have had since the start.
func availableCPU() uint64 {
	return uint64(nanotime()-history.started) * uint64(gomaxprocs)
}

func collectorShare() float64 {
	return min(float64(history.stoppedCPU)/float64(availableCPU()), 1)
}

func memoryOutsideHeap() uint64 {
	stacks, _ := stackUsage()
	return stacks + spanTableSize() + allocatorsSize() + globalsSize()
}

func spanTableSize() uint64 {
	return uint64(heap.pages * unsafe.Sizeof(span{}))
}

func allocatorsSize() uint64 {
	each := unsafe.Offsetof(allocator{}.runs) + uintptr(shapes.count)*unsafe.Sizeof(run{})
	return uint64(createdProcs) * uint64(each)
}

// ReadMemStats fills m with the present figures.
func ReadMemStats(m *MemStats) {
	_ = m.Alloc
	stopTheWorld()
	readMemStats(m)
	startTheWorld()
}

func readMemStats(m *MemStats) (allocated tally) {
	allocated = allocatedSoFar()
	*m = MemStats{EnableGC: true, PauseNs: history.pauses, PauseEnd: history.ends}
	var freedBytes uint64
	m.Mallocs, m.TotalAlloc = allocated.total()
	m.Frees, freedBytes = history.freed.total()
	m.HeapObjects, m.HeapAlloc = m.Mallocs-m.Frees, m.TotalAlloc-freedBytes
	m.Alloc = m.HeapAlloc
	for class := 1; class < len(m.BySize); class++ {
		entry := &m.BySize[class]
		entry.Size = uint32(gc.SizeClassToSize[class])
		entry.Mallocs, entry.Frees = allocated.objects[class], history.freed.objects[class]
	}

	m.HeapSys = uint64(heap.pages << pageShift)
	m.HeapInuse = uint64(heapPagesInUse() << pageShift)
	m.HeapIdle = m.HeapSys - m.HeapInuse
	m.HeapReleased = m.HeapIdle - uint64(heap.dirtyPages<<pageShift)
	m.StackInuse, _ = stackUsage()
	m.StackSys = m.StackInuse
	m.MSpanSys = spanTableSize()
	m.MSpanInuse = uint64(heapPagesInUse() * unsafe.Sizeof(span{}))
	m.MCacheInuse, m.MCacheSys = allocatorsSize(), allocatorsSize()
	m.GCSys = uint64(heap.pages*4 + heap.pages/4)
	m.OtherSys = uint64(uintptr(shapes.count) * unsafe.Sizeof(shape{}))
	m.Sys = m.HeapSys + m.StackSys + m.MSpanSys + m.MCacheSys + m.BuckHashSys + m.GCSys + m.OtherSys

	m.NextGC = heapGoal()
	m.LastGC = history.ends[(history.cycles-1)%keptPauses]
	m.PauseTotalNs = history.pauseTotal
	m.NumGC, m.NumForcedGC = history.cycles, history.forced
	m.GCCPUFraction = collectorShare()
	return allocated
}

// readGCStats gives the recent pauses and then their ends, newest first, followed by the time of
// the last collection, the number of collections and the sum of all pauses.
//
//go:linkname readGCStats runtime/debug.readGCStats
func readGCStats(result *[]uint64) {
	values := (*result)[:0]
	for _, series := range [...]*[keptPauses]uint64{&history.pauses, &history.ends} {
		for age := range min(history.cycles, keptPauses) {
			values = append(values, series[(history.cycles-1-age)%keptPauses])
		}
	}
	last := history.ends[(history.cycles-1)%keptPauses]
	*result = append(values, last, uint64(history.cycles), history.pauseTotal)
}
