//go:build profile

package main

import (
	"os"
	"runtime/pprof"
)

func init() {
	rounds = 50_000_000
	start = func() func() {
		file, err := os.Create("default.pgo")
		if err != nil {
			panic(err)
		}
		pprof.StartCPUProfile(file)
		return pprof.StopCPUProfile
	}
}
