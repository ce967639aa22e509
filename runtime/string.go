package runtime

import (
	"internal/bytealg"
	"unsafe"
)

// The compiler passes these functions a buffer in the caller's frame if the result does not
// outlive it, and otherwise nil.
type (
	byteBuffer [32]byte
	runeBuffer [32]rune
)

// stringStorage returns room for a string that is about to be written.
func stringStorage(buffer *byteBuffer, length int) unsafe.Pointer {
	if buffer != nil && length <= len(buffer) {
		return unsafe.Pointer(buffer)
	}
	return allocPlain(uintptr(length), false)
}

func stringAt(p unsafe.Pointer, length int) string {
	header := stringHeader{p, length}
	return *(*string)(unsafe.Pointer(&header))
}

type stringHeader struct {
	data   unsafe.Pointer
	length int
}

func dataOf(s string) unsafe.Pointer {
	return unsafe.Pointer(unsafe.StringData(s))
}

//lathe:inline
func concatenate(buffer *byteBuffer, parts []string) string {
	length := 0
	var last string
	for _, part := range parts {
		if part != "" {
			length += len(part)
			last = part
		}
	}
	if length == 0 {
		return ""
	}
	// The caller only lends the parts, so one of them can be the result only if it is in no frame.
	if length == len(last) && isOutsideStacks(dataOf(last)) {
		return last
	}
	result := stringStorage(buffer, length)
	written := uintptr(0)
	for _, part := range parts {
		memmove(add(result, written), dataOf(part), uintptr(len(part)))
		written += uintptr(len(part))
	}
	return stringAt(result, length)
}

// The linker gives the bounds of the program's constants.
var (
	//lathe:external
	constantsStart byte
	//lathe:external
	constantsEnd byte
)

//go:linkname constantsStart runtime.types
//go:linkname constantsEnd runtime.etypes

func isOutsideStacks(p unsafe.Pointer) bool {
	start, end := uintptr(unsafe.Pointer(&constantsStart)), uintptr(unsafe.Pointer(&constantsEnd))
	return (uintptr(p)-heap.base)>>pageShift < heap.pages || uintptr(p)-start < end-start
}

func concatstrings(buffer *byteBuffer, parts []string) string {
	return concatenate(buffer, parts)
}

func concatstring2(buffer *byteBuffer, a, b string) string {
	return concatenate(buffer, []string{a, b})
}

func concatstring3(buffer *byteBuffer, a, b, c string) string {
	return concatenate(buffer, []string{a, b, c})
}

func concatstring4(buffer *byteBuffer, a, b, c, d string) string {
	return concatstrings(buffer, []string{a, b, c, d})
}

func concatstring5(buffer *byteBuffer, a, b, c, d, e string) string {
	return concatstrings(buffer, []string{a, b, c, d, e})
}

//go:linkname slicebytetostring
func slicebytetostring(buffer *byteBuffer, p *byte, length int) string {
	switch length {
	case 0:
		return ""
	case 1:
		return stringAt(unsafe.Pointer(&staticuint64s[*p]), 1)
	}
	result := stringStorage(buffer, length)
	memmove(result, unsafe.Pointer(p), uintptr(length))
	return stringAt(result, length)
}

func stringtoslicebyte(buffer *byteBuffer, s string) []byte {
	var result []byte
	if buffer != nil && len(s) <= len(buffer) {
		*buffer = byteBuffer{}
		result = buffer[:len(s)]
	} else {
		result = uninitializedBytes(len(s))
		if cap(result) > int(maxMaskedSize) {
			clear(result[len(s):cap(result)])
		}
	}
	copy(result, s)
	return result
}

func stringtoslicerune(buffer *runeBuffer, s string) []rune {
	const runeSize = unsafe.Sizeof(rune(0))
	count := countrunes(s)
	var result []rune
	if buffer != nil && count <= len(buffer) {
		*buffer = runeBuffer{}
		result = buffer[:count]
	} else {
		size := usableSize(uintptr(count)*runeSize, false)
		result = unsafe.Slice((*rune)(allocPlain(size, true)), size/runeSize)[:count]
	}
	i := 0
	for _, r := range s {
		result[i] = r
		i++
	}
	return result
}

func slicerunetostring(buffer *byteBuffer, runes []rune) string {
	size := 0
	for _, r := range runes {
		size += encodedLength(r)
	}
	result := stringStorage(buffer, size)
	written := 0
	for _, r := range runes {
		// Another goroutine may have changed the runes since they were measured.
		if written+encodedLength(r) > size {
			break
		}
		written += encodeRune(add(result, uintptr(written)), r)
	}
	return stringAt(result, written)
}

func intstring(buffer *[utfMax]byte, code int64) string {
	if uint64(code) < runeSelf {
		return stringAt(unsafe.Pointer(&staticuint64s[code]), 1)
	}
	r := rune(code)
	if int64(r) != code {
		r = runeError
	}
	result := unsafe.Pointer(buffer)
	if result == nil {
		result = allocPlain(utfMax, false)
	}
	return stringAt(result, encodeRune(result, r))
}

// cmpstring returns -1, 0 or 1 as a sorts before b, with it or after it.
//
//go:linkname cmpstring
//go:noescape
func cmpstring(a, b string) int

// findnull returns the length of a C string. It never reads beyond the page of the terminator.
//
//go:nosplit
func findnull(s *byte) int {
	const smallestPage = 4096
	for length := 0; s != nil; {
		at := add(unsafe.Pointer(s), uintptr(length))
		rest := int(smallestPage - uintptr(at)%smallestPage)
		if i := bytealg.IndexByteString(stringAt(at, rest), 0); i >= 0 {
			return length + i
		}
		length += rest
	}
	return 0
}

//go:linkname gostring
func gostring(s *byte) string {
	return slicebytetostring(nil, s, findnull(s))
}

//go:linkname gostringnocopy
//go:nosplit
func gostringnocopy(s *byte) string {
	return stringAt(unsafe.Pointer(s), findnull(s))
}

//go:linkname unixString internal/syscall/unix.gostring
func unixString(s *byte) string {
	return gostring(s)
}
