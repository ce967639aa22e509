package runtime

import (
	"internal/abi"
	"internal/profilerecord"
	"internal/runtime/pprof/label"
)

// What the runtime does for Go 1.27 alone. The file of each release declares these names.

const (
	panicNilText             = "runtime error: panic called with nil argument"
	tracebackLabelsByDefault = 1
)

// slotSize returns the size of a key together with its element.
//
//lathe:inline
func slotSize(t *abi.MapType) uintptr {
	return t.KeyStride
}

// heapRecord describes so many allocated and freed objects of one size.
func heapRecord(size, allocated, freed int64, stack []uintptr) profilerecord.MemProfileRecord {
	return profilerecord.MemProfileRecord{ObjectSize: size, AllocObjects: allocated, FreeObjects: freed, Stack: stack}
}

func recordedBytes(r *profilerecord.MemProfileRecord) (allocated, freed int64) {
	return r.AllocObjects * r.ObjectSize, r.FreeObjects * r.ObjectSize
}

// endHeader ends the line that introduces a goroutine.
func (t traceback) endHeader(labels []label.Label) {
	t.text("]")
	t.labels(" {", labels)
	t.text(":\n")
}

func (t traceback) labelText(text string) {
	for _, c := range text {
		letter := c|0x20 >= 'a' && c|0x20 <= 'z'
		if !letter && (c < '0' || c > '9') && c != '.' && c != '/' && c != '_' {
			t.quoted(text)
			return
		}
	}
	t.text(text)
}
