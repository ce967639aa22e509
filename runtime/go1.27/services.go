package runtime

import (
	"internal/godebugs"
	"internal/runtime/atomic"
	"internal/strconv"
	"unsafe"
)

// What the library of Go 1.27 expects of the runtime, and that of Go 1.26 does not.

// A program must not start if it asks for behaviour that the library no longer has.
func init() {
	for _, setting := range godebugs.Removed {
		if value := godebugValue(setting.Name); setting.Old(value) {
			fatal(`removed GODEBUG "` + setting.Name + `" set to old value "` + value +
				`" in environment (https://go.dev/doc/godebug#go-1` + strconv.Itoa(setting.Removed) + ")")
		}
	}
}

var literalTypes atomic.Pointer[[]*_type]

// reflect_compiledTypelinks gives the descriptors that reflect_typelinks locates. A program has no
// other modules.
//
//go:linkname reflect_compiledTypelinks reflect.compiledTypelinks
func reflect_compiledTypelinks() (types []*_type, otherModules [][]*_type) {
	if known := literalTypes.Load(); known != nil {
		return *known, nil
	}
	bases, offsets := reflect_typelinks()
	found := make([]*_type, len(offsets[0]))
	for i, offset := range offsets[0] {
		found[i] = (*_type)(unsafe.Add(bases[0], offset))
	}
	literalTypes.Store(&found)
	return found, nil
}

//go:linkname fips_monoTime crypto/internal/fips140deps/time.monoTime
func fips_monoTime() int64 {
	return nanotime()
}
