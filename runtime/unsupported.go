package runtime

import "unsafe"

// What Lathe does not support says so. Package testing links all of it.

// StartTrace reports that execution traces are not supported.
func StartTrace() error {
	return errorString("execution tracing is not supported by Lathe")
}

// StopTrace does nothing, as no trace can be running.
func StopTrace() {}

// ReadTrace returns nil, which marks the end of a trace.
func ReadTrace() []byte { return nil }

// Package runtime/trace passes annotations on whether or not a trace is running.

//go:linkname trace_userTaskCreate runtime/trace.userTaskCreate
func trace_userTaskCreate(id, parentID uint64, taskType string) {}

//go:linkname trace_userTaskEnd runtime/trace.userTaskEnd
func trace_userTaskEnd(id uint64) {}

//go:linkname trace_userRegion runtime/trace.userRegion
func trace_userRegion(id, mode uint64, regionType string) {}

//go:linkname trace_userLog runtime/trace.userLog
func trace_userLog(id uint64, category, message string) {}

//go:linkname traceAdvance
func traceAdvance(stop bool) {}

//go:linkname traceClockNow
func traceClockNow() uint64 { return uint64(nanotime()) }

//go:linkname trace_clockUnitsPerSecond runtime/trace.runtime_traceClockUnitsPerSecond
func trace_clockUnitsPerSecond() uint64 { return 1e9 }

// SetCgoTraceback has no effect: tracebacks and profiles leave out C's frames.
func SetCgoTraceback(version int, traceback, context, symbolizer unsafe.Pointer) {
	if version != 0 {
		panic("unsupported version")
	}
}
