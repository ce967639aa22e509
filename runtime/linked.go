package runtime

import "unsafe"

// The linker defines these variables.

//lathe:external
var buildVersion string

//lathe:external
var modinfo string

//lathe:external
var defaultGOROOT string

//lathe:external
var godebugDefault string

// linkedInits lists the packages that have something to initialise, in order. The first
// linkedRuntimeInits of them are the runtime and its imports.
//
//lathe:external
var linkedInits []linkedInit

//lathe:external
var linkedRuntimeInits int

type linkedInit struct {
	path string
	code uintptr
}

// linkedStrings holds the -X flags. The variable is nil if the program lacks it.
//
//lathe:external
var linkedStrings []struct {
	variable *string
	value    string
}

func applyLinkedStrings() {
	for _, setting := range linkedStrings {
		if setting.variable != nil {
			*setting.variable = setting.value
		}
	}
}

// runInits initialises packages.
//
//lathe:wrapper
func runInits(list []linkedInit) {
	traced := godebugValue("inittrace") == "1"
	for i := range list {
		// A func value points to the address of its code.
		record := &list[i].code
		initialize := *(*func())(unsafe.Pointer(&record))
		if traced {
			traceInit(list[i].path, initialize)
		} else {
			initialize()
		}
	}
}

// traceInit reports what a package's initialisation costs. The allocations are those of all
// goroutines.
//
//lathe:wrapper
func traceInit(path string, initialize func()) {
	allocated := func() (objects, bytes uint64) {
		stopTheWorld()
		defer startTheWorld()
		counts := allocatedSoFar()
		return counts.total()
	}
	milliseconds := func(ns int64) {
		print(ns/1e6, ".")
		console.digits(uint64(ns/1e3%1e3), 10, 3)
	}
	objectsBefore, bytesBefore := allocated()
	start := nanotime()
	initialize()
	end := nanotime()
	objects, bytes := allocated()
	printlock()
	print("init ", path, " @")
	milliseconds(start - startTime)
	print(" ms, ")
	milliseconds(end - start)
	print(" ms clock, ", bytes-bytesBefore, " bytes, ", objects-objectsBefore, " allocs\n")
	printunlock()
}

// Version returns the release of Go whose library the program was built with.
func Version() string {
	return buildVersion
}

// GOROOT returns the root of the Go tree: the environment's, or else the build's.
func GOROOT() string {
	if root := gogetenv("GOROOT"); root != "" {
		return root
	}
	return defaultGOROOT
}

// moduleInformation returns the build information, between the markers that the go command adds.
//
//go:linkname moduleInformation runtime/debug.modinfo
func moduleInformation() string {
	return modinfo
}
