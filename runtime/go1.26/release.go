package runtime

import (
	"internal/abi"
	"internal/profilerecord"
	"internal/runtime/pprof/label"
)

// What the runtime does for Go 1.26 alone. The file of each release declares these names.

const (
	panicNilText             = "panic called with nil argument"
	tracebackLabelsByDefault = 0
)

// slotSize returns the size of a key together with its element.
//
//lathe:inline
func slotSize(t *abi.MapType) uintptr {
	return t.SlotSize
}

// heapRecord describes so many allocated and freed objects of one size.
func heapRecord(size, allocated, freed int64, stack []uintptr) profilerecord.MemProfileRecord {
	return profilerecord.MemProfileRecord{
		AllocBytes:   allocated * size,
		FreeBytes:    freed * size,
		AllocObjects: allocated,
		FreeObjects:  freed,
		Stack:        stack,
	}
}

func recordedBytes(r *profilerecord.MemProfileRecord) (allocated, freed int64) {
	return r.AllocBytes, r.FreeBytes
}

// endHeader ends the line that introduces a goroutine.
func (t traceback) endHeader(labels []label.Label) {
	t.labels(" labels:{", labels)
	t.text("]:\n")
}

func (t traceback) labelText(text string) {
	t.quoted(text)
}
