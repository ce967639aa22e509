package runtime

import (
	"internal/godebugs"
	"internal/runtime/gc"
	"unsafe"
)

// These mirror the types of package runtime/metrics.
type (
	metricSample struct {
		name  string
		value metricValue
	}
	metricValue struct {
		kind      int
		scalar    uint64
		histogram *metricHistogram
	}
	metricHistogram struct {
		counts  []uint64
		buckets []float64
	}
)

const (
	metricUint64 = 1 + iota
	metricFloat64
	metricFloat64Histogram
)

// A snapshot holds what must be read while the world is stopped.
type snapshot struct {
	MemStats
	allocated, freed  tally
	stopping, stopped timeHistogram
	goroutines        [gWaiting + 1]uint64
	created, threads  uint64

	otherStopping, otherStopped           timeHistogram
	scheduling                            *schedulingStats
	totalCPU, idleCPU, collectorCPU       uint64
	askedReleaseCPU, backgroundReleaseCPU uint64
}

// userCPU is what is left. A p may be both idle and paused for a moment.
func (s *snapshot) userCPU() uint64 {
	return s.totalCPU - min(s.idleCPU+s.collectorCPU+s.askedReleaseCPU+s.backgroundReleaseCPU, s.totalCPU)
}

// A metric's reader gives a value of the kind that its name's unit calls for.
type metric struct {
	name string
	read func(s *snapshot) metricValue
}

func counted(n uint64) metricValue {
	return metricValue{kind: metricUint64, scalar: n}
}

func timed(nanoseconds uint64) metricValue {
	return metricValue{kind: metricFloat64, scalar: bitsOfFloat(float64(nanoseconds) / 1e9)}
}

func durations(h *timeHistogram) metricValue {
	counts := append([]uint64(nil), h[:]...)
	return metricValue{kind: metricFloat64Histogram, histogram: &metricHistogram{counts, timeBoundaries()}}
}

func sizes(t *tally) metricValue {
	h := &metricHistogram{counts: append(append([]uint64(nil), t.objects[1:]...), t.objects[0])}
	for _, size := range gc.SizeClassToSize {
		h.buckets = append(h.buckets, float64(size)+1)
	}
	h.buckets = append(h.buckets, infinity())
	return metricValue{kind: metricFloat64Histogram, histogram: h}
}

// noCount serves the metrics of what this runtime does not have.
func noCount(*snapshot) metricValue { return counted(0) }

var metrics = [...]metric{
	{"/cgo/go-to-c-calls:calls", func(*snapshot) metricValue { return counted(uint64(NumCgoCall())) }},
	{"/cpu/classes/gc/mark/assist:cpu-seconds", func(*snapshot) metricValue { return timed(history.markingCPU[markAssisting]) }},
	{"/cpu/classes/gc/mark/dedicated:cpu-seconds", func(*snapshot) metricValue { return timed(history.markingCPU[markOnDuty]) }},
	{"/cpu/classes/gc/mark/idle:cpu-seconds", func(*snapshot) metricValue { return timed(history.markingCPU[markIdle]) }},
	{"/cpu/classes/gc/pause:cpu-seconds", func(*snapshot) metricValue { return timed(history.stoppedCPU) }},
	{"/cpu/classes/gc/total:cpu-seconds", func(s *snapshot) metricValue { return timed(s.collectorCPU) }},
	{"/cpu/classes/idle:cpu-seconds", func(s *snapshot) metricValue { return timed(s.idleCPU) }},
	{"/cpu/classes/scavenge/assist:cpu-seconds", func(s *snapshot) metricValue { return timed(s.askedReleaseCPU) }},
	{"/cpu/classes/scavenge/background:cpu-seconds", func(s *snapshot) metricValue { return timed(s.backgroundReleaseCPU) }},
	{"/cpu/classes/scavenge/total:cpu-seconds", func(s *snapshot) metricValue { return timed(s.askedReleaseCPU + s.backgroundReleaseCPU) }},
	{"/cpu/classes/total:cpu-seconds", func(s *snapshot) metricValue { return timed(s.totalCPU) }},
	{"/cpu/classes/user:cpu-seconds", func(s *snapshot) metricValue { return timed(s.userCPU()) }},
	{"/gc/cleanups/executed:cleanups", func(*snapshot) metricValue { return counted(cleanups.executed.Load()) }},
	{"/gc/cleanups/queued:cleanups", func(*snapshot) metricValue { return counted(cleanups.queued.Load()) }},
	{"/gc/cycles/automatic:gc-cycles", func(s *snapshot) metricValue { return counted(uint64(s.NumGC - s.NumForcedGC)) }},
	{"/gc/cycles/forced:gc-cycles", func(s *snapshot) metricValue { return counted(uint64(s.NumForcedGC)) }},
	{"/gc/cycles/total:gc-cycles", func(s *snapshot) metricValue { return counted(uint64(s.NumGC)) }},
	{"/gc/finalizers/executed:finalizers", func(*snapshot) metricValue { return counted(finalizers.executed.Load()) }},
	{"/gc/finalizers/queued:finalizers", func(*snapshot) metricValue { return counted(finalizers.queued.Load()) }},
	{"/gc/gogc:percent", func(*snapshot) metricValue { return counted(uint64(pacer.percent)) }},
	{"/gc/gomemlimit:bytes", func(*snapshot) metricValue { return counted(uint64(pacer.limit)) }},
	{"/gc/heap/allocs-by-size:bytes", func(s *snapshot) metricValue { return sizes(&s.allocated) }},
	{"/gc/heap/allocs:bytes", func(s *snapshot) metricValue { return counted(s.TotalAlloc) }},
	{"/gc/heap/allocs:objects", func(s *snapshot) metricValue { return counted(s.Mallocs) }},
	{"/gc/heap/frees-by-size:bytes", func(s *snapshot) metricValue { return sizes(&s.freed) }},
	{"/gc/heap/frees:bytes", func(s *snapshot) metricValue { return counted(s.TotalAlloc - s.HeapAlloc) }},
	{"/gc/heap/frees:objects", func(s *snapshot) metricValue { return counted(s.Frees) }},
	{"/gc/heap/goal:bytes", func(s *snapshot) metricValue { return counted(s.NextGC) }},
	{"/gc/heap/live:bytes", func(*snapshot) metricValue { return counted(pacer.live) }},
	{"/gc/heap/objects:objects", func(s *snapshot) metricValue { return counted(s.HeapObjects) }},
	{"/gc/heap/tiny/allocs:objects", noCount},
	{"/gc/limiter/last-enabled:gc-cycle", noCount},
	{"/gc/pauses:seconds", func(s *snapshot) metricValue { return durations(&s.stopped) }},
	{"/gc/scan/globals:bytes", func(*snapshot) metricValue { return counted(globalsSize()) }},
	{"/gc/scan/heap:bytes", func(*snapshot) metricValue { return counted(history.scannable) }},
	{"/gc/scan/stack:bytes", func(*snapshot) metricValue { return counted(history.stackBytes) }},
	{"/gc/scan/total:bytes", func(*snapshot) metricValue { return counted(globalsSize() + history.scannable + history.stackBytes) }},
	{"/gc/stack/starting-size:bytes", func(*snapshot) metricValue { return counted(uint64(physPageSize)) }},
	{"/memory/classes/heap/free:bytes", func(s *snapshot) metricValue { return counted(s.HeapIdle - s.HeapReleased) }},
	{"/memory/classes/heap/objects:bytes", func(s *snapshot) metricValue { return counted(s.HeapAlloc) }},
	{"/memory/classes/heap/released:bytes", func(s *snapshot) metricValue { return counted(s.HeapReleased) }},
	{"/memory/classes/heap/stacks:bytes", func(s *snapshot) metricValue { return counted(s.StackInuse) }},
	{"/memory/classes/heap/unused:bytes", func(s *snapshot) metricValue { return counted(s.HeapInuse - s.HeapAlloc) }},
	{"/memory/classes/metadata/mcache/free:bytes", noCount},
	{"/memory/classes/metadata/mcache/inuse:bytes", func(s *snapshot) metricValue { return counted(s.MCacheInuse) }},
	{"/memory/classes/metadata/mspan/free:bytes", func(s *snapshot) metricValue { return counted(s.MSpanSys - s.MSpanInuse) }},
	{"/memory/classes/metadata/mspan/inuse:bytes", func(s *snapshot) metricValue { return counted(s.MSpanInuse) }},
	{"/memory/classes/metadata/other:bytes", func(s *snapshot) metricValue { return counted(s.GCSys) }},
	{"/memory/classes/os-stacks:bytes", noCount},
	{"/memory/classes/other:bytes", func(s *snapshot) metricValue { return counted(s.OtherSys) }},
	{"/memory/classes/profiling/buckets:bytes", func(s *snapshot) metricValue { return counted(s.BuckHashSys) }},
	{"/memory/classes/total:bytes", func(s *snapshot) metricValue { return counted(s.Sys) }},
	{"/sched/gomaxprocs:threads", func(*snapshot) metricValue { return counted(uint64(gomaxprocs)) }},
	{"/sched/goroutines-created:goroutines", func(s *snapshot) metricValue { return counted(s.created) }},
	{"/sched/goroutines/not-in-go:goroutines", func(s *snapshot) metricValue { return counted(s.goroutines[gSyscall]) }},
	{"/sched/goroutines/runnable:goroutines", func(s *snapshot) metricValue { return counted(s.goroutines[gRunnable]) }},
	{"/sched/goroutines/running:goroutines", func(s *snapshot) metricValue { return counted(s.goroutines[gRunning]) }},
	{"/sched/goroutines/waiting:goroutines", func(s *snapshot) metricValue { return counted(s.goroutines[gWaiting]) }},
	{"/sched/goroutines:goroutines", func(*snapshot) metricValue { return counted(uint64(NumGoroutine())) }},
	{"/sched/latencies:seconds", func(s *snapshot) metricValue { return durations(&s.scheduling.latencies) }},
	{"/sched/pauses/stopping/gc:seconds", func(s *snapshot) metricValue { return durations(&s.stopping) }},
	{"/sched/pauses/stopping/other:seconds", func(s *snapshot) metricValue { return durations(&s.otherStopping) }},
	{"/sched/pauses/total/gc:seconds", func(s *snapshot) metricValue { return durations(&s.stopped) }},
	{"/sched/pauses/total/other:seconds", func(s *snapshot) metricValue { return durations(&s.otherStopped) }},
	{"/sched/threads/total:threads", func(s *snapshot) metricValue { return counted(s.threads) }},
	{"/sync/mutex/wait/total:seconds", func(s *snapshot) metricValue { return timed(uint64(s.scheduling.lockWait)) }},
}

// settingCounters holds the readers that package internal/godebug has registered.
var settingCounters struct {
	lock mutex
	all  []metric
}

//go:linkname registerMetric internal/godebug.registerMetric
func registerMetric(name string, read func() uint64) {
	lock(&settingCounters.lock)
	settingCounters.all = append(settingCounters.all, metric{name, func(*snapshot) metricValue { return counted(read()) }})
	unlock(&settingCounters.lock)
}

// allMetrics lists the metrics. A later entry for a name replaces an earlier one.
func allMetrics() []metric {
	all := append([]metric(nil), metrics[:]...)
	for _, setting := range godebugs.All {
		if !setting.Opaque {
			all = append(all, metric{"/godebug/non-default-behavior/" + setting.Name + ":events", noCount})
		}
	}
	lock(&settingCounters.lock)
	all = append(all, settingCounters.all...)
	unlock(&settingCounters.lock)
	return all
}

//go:linkname metricNames runtime/metrics_test.runtime_readMetricNames
func metricNames() (names []string) {
	all := allMetrics()
	for i := range all {
		if findMetric(all, all[i].name) == &all[i] {
			names = append(names, all[i].name)
		}
	}
	return names
}

func findMetric(all []metric, name string) *metric {
	for i := len(all) - 1; i >= 0; i-- {
		if all[i].name == name {
			return &all[i]
		}
	}
	return nil
}

//go:linkname readMetrics runtime/metrics.runtime_readMetrics
func readMetrics(first unsafe.Pointer, count, _ int) {
	s := new(snapshot)
	pauseProgram()
	s.allocated = readMemStats(&s.MemStats)
	s.freed, s.stopping, s.stopped = freedSoFar(), history.stopping, history.stopped
	s.otherStopping, s.otherStopped = otherPauses.stopping, otherPauses.stopped
	s.totalCPU, s.idleCPU = readProcessorTime()
	s.collectorCPU = collectorCPU()
	s.askedReleaseCPU, s.backgroundReleaseCPU = releaseTime.asked.Load(), releaseTime.background.Load()
	s.created = goroutinesCreated()
	resumeProgram()
	// These take time in proportion to the program's size, and need not be exact.
	forEachG(func(gp *g) { s.goroutines[gp.status]++ })
	forEachM(func(*m) { s.threads++ })
	s.scheduling = totalSchedulingStats()
	all := allMetrics()
	samples := unsafe.Slice((*metricSample)(first), count)
	for i := range samples {
		samples[i].value = metricValue{}
		if found := findMetric(all, samples[i].name); found != nil {
			samples[i].value = found.read(s)
		}
	}
}
