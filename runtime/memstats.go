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

// freedSoFar counts what sweeping has freed. The world is stopped.
func freedSoFar() (t tally) {
	for a := allocators.all; a != nil; a = a.next {
		for class, count := range a.swept.freed.objects {
			t.objects[class] += count
		}
		t.largeBytes += a.swept.freed.largeBytes
	}
	return t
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
	pauseProgram()
	readMemStats(m)
	resumeProgram()
}

func readMemStats(m *MemStats) (allocated tally) {
	allocated = allocatedSoFar()
	freed := freedSoFar()
	*m = MemStats{EnableGC: true, PauseNs: history.pauses, PauseEnd: history.ends}
	var freedBytes uint64
	m.Mallocs, m.TotalAlloc = allocated.total()
	m.Frees, freedBytes = freed.total()
	m.HeapObjects, m.HeapAlloc = m.Mallocs-m.Frees, m.TotalAlloc-freedBytes
	m.Alloc = m.HeapAlloc
	for class := 1; class < len(m.BySize); class++ {
		entry := &m.BySize[class]
		entry.Size = uint32(gc.SizeClassToSize[class])
		entry.Mallocs, entry.Frees = allocated.objects[class], freed.objects[class]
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
