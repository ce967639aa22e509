// { dg-do run }

// The scheduler's metrics move with the events that they measure.
package main

import (
	"runtime"
	"runtime/metrics"
	"sync"
	"time"
	_ "unsafe" // for go:linkname
)

const wait = 20 * time.Millisecond

func read(name string) metrics.Value {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value
}

// events counts those of a histogram that took at least some time.
func events(name string, least time.Duration) (total uint64) {
	histogram := read(name).Float64Histogram()
	for i, count := range histogram.Counts {
		if histogram.Buckets[i+1] > least.Seconds() {
			total += count
		}
	}
	return total
}

func require(holds bool, what string) {
	if !holds {
		panic(what)
	}
}

func latencies() {
	runtime.GOMAXPROCS(1)
	before := events("/sched/latencies:seconds", time.Millisecond)
	var group sync.WaitGroup
	for range 1000 {
		group.Go(func() {})
	}
	// They all wait for the only processor.
	for start := time.Now(); time.Since(start) < 2*time.Millisecond; {
	}
	group.Wait()
	require(events("/sched/latencies:seconds", time.Millisecond) > before, "no long wait in a run queue")
}

func lockWait() {
	before := read("/sync/mutex/wait/total:seconds").Float64()
	var lock sync.Mutex
	var group sync.WaitGroup
	lock.Lock()
	group.Go(lock.Lock)
	runtime.Gosched()
	time.Sleep(wait)
	require(read("/sync/mutex/wait/total:seconds").Float64() == before, "a sleep counts as a wait for a lock")
	lock.Unlock()
	group.Wait()
	require(read("/sync/mutex/wait/total:seconds").Float64()-before >= wait.Seconds()/2, "no wait for a lock")
}

func pauses() {
	for _, name := range []string{"/sched/pauses/stopping/other:seconds", "/sched/pauses/total/other:seconds"} {
		before := events(name, 0)
		for range 10 {
			runtime.ReadMemStats(new(runtime.MemStats))
		}
		require(events(name, 0) >= before+10, name)
	}
}

func idleTime() {
	runtime.GOMAXPROCS(4)
	before := read("/cpu/classes/idle:cpu-seconds").Float64()
	time.Sleep(wait)
	require(read("/cpu/classes/idle:cpu-seconds").Float64()-before >= 2*wait.Seconds(), "too little idle time")

	// Time that has passed stays, whatever becomes of the processors.
	runtime.GOMAXPROCS(1)
	samples := []metrics.Sample{
		{Name: "/cpu/classes/total:cpu-seconds"},
		{Name: "/cpu/classes/idle:cpu-seconds"},
		{Name: "/cpu/classes/user:cpu-seconds"},
	}
	metrics.Read(samples)
	total, idle, user := samples[0].Value.Float64(), samples[1].Value.Float64(), samples[2].Value.Float64()
	require(user > 0 && idle+user <= total*1.001, "the classes of CPU time exceed their total")
}

//go:linkname freeOSMemory runtime/debug.freeOSMemory
func freeOSMemory()

var garbage []byte

func releaseTime() {
	garbage = make([]byte, 32<<20)
	garbage = nil
	freeOSMemory()
	require(read("/cpu/classes/scavenge/total:cpu-seconds").Float64() > 0, "memory was released in no time")
}

func main() {
	releaseTime()
	latencies()
	lockWait()
	pauses()
	idleTime()
}
