// { dg-do run }

// Each profile names the function that caused its events.
package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"regexp"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"syscall"
	"time"
)

func expect(profile, pattern string) {
	var text strings.Builder
	pprof.Lookup(profile).WriteTo(&text, 1)
	if !regexp.MustCompile(pattern).MatchString(text.String()) {
		panic("no match for " + pattern + " in\n" + text.String())
	}
}

var (
	kept    []*[1000]byte
	dropped *[48]byte
	sum     uint64
)

//go:noinline
func keep() { kept = append(kept, new([1000]byte)) }

//go:noinline
func drop() { dropped = new([48]byte) }

func heap() {
	kept = make([]*[1000]byte, 0, 100)
	runtime.MemProfileRate = 1
	runtime.GC()
	for range 100 {
		keep()
	}
	runtime.MemProfileRate = 4096
	runtime.GC()
	const count = 1 << 20
	for range count {
		drop()
	}
	runtime.GC()
	runtime.GC()
	expect("heap", `100: 102400 \[100: 102400\] @.*\n#.*main.keep`)

	// The samples have a standard deviation below 1% of their mean.
	records := make([]runtime.MemProfileRecord, 1000)
	n, _ := runtime.MemProfile(records, true)
	var sampled, live int64
	for _, record := range records[:n] {
		if record.AllocBytes == 48*record.AllocObjects {
			sampled, live = sampled+record.AllocObjects, live+record.InUseObjects()
		}
	}
	if ratio := float64(sampled) * 4096 / (48 * count); ratio < 0.9 || ratio > 1.1 || live > 100 {
		println(ratio, live)
		panic("the heap profile is biased")
	}
}

func contend() {
	runtime.SetBlockProfileRate(1)
	runtime.SetMutexProfileFraction(1)
	var mutex sync.Mutex
	mutex.Lock()
	done := make(chan bool)
	go pprof.Do(context.Background(), pprof.Labels("role", "waiter"), func(context.Context) {
		mutex.Lock()
		close(done)
	})
	for stacks := make([]byte, 1<<16); !bytes.Contains(stacks, []byte("[sync.Mutex.Lock]")); {
		runtime.Gosched()
		runtime.Stack(stacks, true)
	}
	expect("goroutine", `# labels: \{"role":"waiter"\}\n(#.*\n)*#.*main.contend.func1`)
	mutex.Unlock()
	<-done
	<-time.After(100 * time.Millisecond)
	expect("block", `#.*sync.\(\*Mutex\).Lock.*\n#.*main.contend.func1`)
	expect("block", `#.*runtime.chanrecv1.*\n#.*main.contend`)
	expect("mutex", `#.*sync.\(\*Mutex\).Unlock.*\n#.*main.contend`)
	expect("threadcreate", `^threadcreate profile: total [1-9]`)
}

//go:noinline
func burn(context.Context) {
	used := func() time.Duration {
		var usage syscall.Rusage
		syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
		return time.Duration(usage.Utime.Nano())
	}
	for start := used(); used()-start < 200*time.Millisecond; {
		for i := range uint64(1 << 20) {
			sum = sum*31 + i
		}
	}
}

func cpu() {
	for range 2 {
		var compressed bytes.Buffer
		if err := pprof.StartCPUProfile(&compressed); err != nil {
			panic(err)
		}
		pprof.Do(context.Background(), pprof.Labels("role", "burner"), burn)
		pprof.StopCPUProfile()
		reader, err := gzip.NewReader(&compressed)
		if err != nil {
			panic(err)
		}
		profile, _ := io.ReadAll(reader)
		for _, want := range []string{"main.burn", "main.cpu", "burner"} {
			if !bytes.Contains(profile, []byte(want)) {
				panic("the CPU profile lacks " + want)
			}
		}
	}
}

func main() {
	heap()
	contend()
	cpu()
}
