package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// Type descriptors have the layout of package internal/abi. Those that the compiler emits refer
// to names, types and code by distance from the descriptor or name that holds the reference.
// Those that package reflect makes use handles instead.

type _type = abi.Type

// eface is the layout of an empty interface.
type eface struct {
	_type *_type
	data  unsafe.Pointer
}

// iface is the layout of an interface with methods.
type iface struct {
	tab  *itab
	data unsafe.Pointer
}

func efaceOf(x *any) *eface {
	return (*eface)(unsafe.Pointer(x))
}

// rtype gives a descriptor the methods that need the runtime.
type rtype struct {
	*abi.Type
}

func toRType(t *abi.Type) rtype {
	return rtype{t}
}

func (t rtype) string() string {
	return t.nameAt(t.Str).Name()
}

// pkgpath returns the path that qualifies the type's name and its unexported members.
func (t rtype) pkgpath() string {
	if uncommon := t.Uncommon(); uncommon != nil {
		return t.nameAt(uncommon.PkgPath).Name()
	}
	if t.Kind() == abi.Struct {
		return t.StructType().PkgPath.Name()
	}
	if t.Kind() == abi.Interface {
		return t.InterfaceType().PkgPath.Name()
	}
	return ""
}

func (t rtype) nameAt(offset abi.NameOff) abi.Name {
	return resolveNameOff(unsafe.Pointer(t.Type), offset)
}

func (t rtype) typeAt(offset abi.TypeOff) *_type {
	return resolveTypeOff(unsafe.Pointer(t.Type), offset)
}

// methodPath returns the package of one of the type's unexported methods.
func (t rtype) methodPath(name abi.Name) string {
	const hasPath = 1 << 2
	if *name.Bytes&hasPath == 0 {
		return t.pkgpath()
	}
	lengthSize, length := name.ReadVarint(1)
	offset := *(*abi.NameOff)(unsafe.Pointer(name.Data(1 + lengthSize + length)))
	return resolveNameOff(unsafe.Pointer(name.Bytes), offset).Name()
}

const (
	// farthest bounds the distances within an executable. Handles lie below -farthest.
	farthest    = 1 << 30
	firstHandle = -1 << 31

	// valueMethodBias is added to the name offsets in the method table of a type that is not a
	// pointer, because reflect.StructOf resolves them against the pointer type.
	valueMethodBias = farthest
)

//go:linkname resolveNameOff
func resolveNameOff(holder unsafe.Pointer, offset abi.NameOff) abi.Name {
	if offset >= valueMethodBias {
		offset -= valueMethodBias
		if t := (*_type)(holder); t.Kind() == abi.Pointer {
			holder = unsafe.Pointer(t.Elem())
		}
	}
	return abi.Name{Bytes: (*byte)(resolveOffset(holder, int32(offset)))}
}

//go:linkname resolveTypeOff
func resolveTypeOff(holder unsafe.Pointer, offset abi.TypeOff) *_type {
	return (*_type)(resolveOffset(holder, int32(offset)))
}

func resolveOffset(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	switch {
	case offset == 0:
		return nil
	case offset < -farthest:
		return (*handles.targets.Load())[offset-firstHandle]
	}
	return unsafe.Pointer(uintptr(holder) + uintptr(offset))
}

// handles number what the descriptors that reflect makes refer to, and keep it alive.
var handles struct {
	lock      mutex // guards additions
	byAddress map[unsafe.Pointer]int32

	// targets is replaced by a longer copy when it is full, so readers need no lock.
	targets atomic.Pointer[[]unsafe.Pointer]
}

//go:linkname reflect_addReflectOff reflect.addReflectOff
func reflect_addReflectOff(target unsafe.Pointer) int32 {
	lock(&handles.lock)
	if handles.byAddress == nil {
		handles.byAddress = make(map[unsafe.Pointer]int32)
		handles.targets.Store(new([]unsafe.Pointer))
	}
	handle, known := handles.byAddress[target]
	if !known {
		index := len(handles.byAddress)
		handle = firstHandle + int32(index)
		handles.byAddress[target] = handle
		if old := *handles.targets.Load(); index == len(old) {
			longer := make([]unsafe.Pointer, 2*index+64)
			copy(longer, old)
			handles.targets.Store(&longer)
		}
		(*handles.targets.Load())[index] = target
	}
	unlock(&handles.lock)
	return handle
}

//go:linkname reflect_resolveNameOff reflect.resolveNameOff
func reflect_resolveNameOff(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	return unsafe.Pointer(resolveNameOff(holder, abi.NameOff(offset)).Bytes)
}

//go:linkname reflect_resolveTypeOff reflect.resolveTypeOff
func reflect_resolveTypeOff(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	return resolveOffset(holder, offset)
}

//go:linkname reflect_resolveTextOff reflect.resolveTextOff
func reflect_resolveTextOff(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	return resolveOffset(holder, offset)
}

//go:linkname reflectlite_resolveNameOff internal/reflectlite.resolveNameOff
func reflectlite_resolveNameOff(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	return reflect_resolveNameOff(holder, offset)
}

//go:linkname reflectlite_resolveTypeOff internal/reflectlite.resolveTypeOff
func reflectlite_resolveTypeOff(holder unsafe.Pointer, offset int32) unsafe.Pointer {
	return resolveOffset(holder, offset)
}

//go:linkname maps_typeString internal/runtime/maps.typeString
func maps_typeString(t *_type) string {
	return toRType(t).string()
}
