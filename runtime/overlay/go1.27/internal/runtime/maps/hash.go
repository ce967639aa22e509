package maps

import "unsafe"

// The operations for 32-bit, 64-bit and string keys call these functions and not the map's own, so
// they must hash as compiled code does. Their AES forms stay unused, as nothing calls AlgInit.

//go:linkname hashWord runtime.hashWord
func hashWord(word uint64, seed uintptr) uintptr

//go:linkname hashBytes runtime.hashBytes
//go:noescape
func hashBytes(p unsafe.Pointer, seed, n uintptr) uintptr

//lathe:replaces
func memHash32Fallback(key uint32, seed uintptr) uintptr {
	return hashWord(uint64(key), seed)
}

//lathe:replaces
func memHash64Fallback(key uint64, seed uintptr) uintptr {
	return hashWord(key, seed)
}

//lathe:replaces
func memHashFallback(p unsafe.Pointer, seed, n uintptr) uintptr {
	return hashBytes(p, seed, n)
}
