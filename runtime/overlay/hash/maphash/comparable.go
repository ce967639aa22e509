package maphash

import (
	"internal/abi"
	"unsafe"
)

// comparableHash mixes the result of a map's hash function once more, because those mix only as
// well as a map needs.
//
//lathe:replaces
func comparableHash[T comparable](v T, seed Seed) uint64 {
	hasher := abi.TypeFor[map[T]struct{}]().MapType().Hasher
	hash := hasher(abi.NoEscape(unsafe.Pointer(&v)), uintptr(seed.s))
	return uint64(runtime_memhash(unsafe.Pointer(&hash), uintptr(seed.s), unsafe.Sizeof(hash)))
}
