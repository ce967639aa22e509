package runtime

import (
	"internal/coverage/rtcov"
	"unsafe"
)

// The linker gathers the counters of a build with -cover between these two.

//lathe:external
var coverageCounters uint32

//lathe:external
var ecoverageCounters uint32

//go:linkname coverageCounterList internal/coverage/cfile.getCovCounterList
func coverageCounterList() []rtcov.CovCounterBlob {
	size := uintptr(unsafe.Pointer(&ecoverageCounters)) - uintptr(unsafe.Pointer(&coverageCounters))
	if size == 0 {
		return nil
	}
	return []rtcov.CovCounterBlob{{Counters: &coverageCounters, Len: uint64(size / unsafe.Sizeof(coverageCounters))}}
}

// addCovMeta registers the description of a package's counters, and returns the package's number.
func addCovMeta(data unsafe.Pointer, size uint32, hash [16]byte, path string, fixedNumber int, mode, granularity uint8) uint32 {
	number := rtcov.AddMeta(data, size, hash, path, fixedNumber, mode, granularity)
	if number == 0 {
		throw("two packages have the same coverage number")
	}
	return number
}
