// { dg-do run }

// The default GOMAXPROCS follows the cgroup's cpu.max as it changes. A file in memory stands in for it.
package main

import (
	"runtime"
	"syscall"
	"unsafe"
)

const cgroupV2 = 2

var memfdCreate = map[string]uintptr{"amd64": 319, "arm64": 279}[runtime.GOARCH]

//go:linkname cpuLimit runtime.cpuLimit
var cpuLimit struct {
	version, quotaFile, periodFile int
	known                          bool
}

//go:linkname withinCPULimit runtime.withinCPULimit
func withinCPULimit(count int32) int32

func main() {
	name := []byte("cpu.max\x00")
	file, _, errno := syscall.Syscall(memfdCreate, uintptr(unsafe.Pointer(&name[0])), 0, 0)
	if errno != 0 {
		panic(errno)
	}
	cpuLimit.version, cpuLimit.quotaFile, cpuLimit.known = cgroupV2, int(file), true
	for content, want := range map[string]int32{
		"max 100000\n":      64,
		"800000 100000\n":   8,
		"450000 100000\n":   5,
		"50000 100000\n":    2,
		"10000000 100000\n": 64,
		"nonsense\n":        64,
	} {
		syscall.Ftruncate(int(file), 0)
		syscall.Pwrite(int(file), []byte(content), 0)
		if got := withinCPULimit(64); got != want {
			println(content, "gives", got, "and not", want)
			panic("wrong limit")
		}
	}
}
