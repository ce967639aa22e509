//go:build ignore

// An overlay adds this file to a workload, which then writes its CPU profile and ends.
package main

import (
	"os"
	"runtime/pprof"

	"bench/internal/work"
)

func init() {
	work.Check(pprof.StartCPUProfile(work.Must(os.Create("cpu.pprof"))))
	// The goroutine that initialises is locked to its thread, as that of a real run is not.
	go func() {
		for range 20 {
			main()
		}
		pprof.StopCPUProfile()
		os.Exit(0)
	}()
	select {}
}
