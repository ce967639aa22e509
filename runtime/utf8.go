package runtime

import "unsafe"

const (
	runeError = '\uFFFD'
	runeSelf  = 0x80 // runes below this are one byte
	maxRune   = '\U0010FFFF'
	utfMax    = 4

	continuation = 0x80 // the high bits of every byte after the first
	payloadBits  = 6
	payloadMask  = 1<<payloadBits - 1
)

func isEncodable(r rune) bool {
	const firstSurrogate, surrogates = 0xd800, 0x800
	return uint32(r) <= maxRune && uint32(r-firstSurrogate) >= surrogates
}

func encodedLength(r rune) int {
	switch {
	case uint32(r) < runeSelf:
		return 1
	case uint32(r) < 0x800:
		return 2
	case r < 0x10000 || r > maxRune:
		return 3
	}
	return 4
}

// encodeRune writes encodedLength(r) bytes, and returns their number.
func encodeRune(to unsafe.Pointer, r rune) int {
	if uint32(r) < runeSelf {
		*(*byte)(to) = byte(r)
		return 1
	}
	if !isEncodable(r) {
		r = runeError
	}
	length := encodedLength(r)
	for i := length - 1; i > 0; i-- {
		*(*byte)(add(to, uintptr(i))) = continuation | byte(r)&payloadMask
		r >>= payloadBits
	}
	*(*byte)(to) = ^(0xff >> uint(length)) | byte(r)
	return length
}

// decoderune returns the rune at s[at], which is not ASCII, and the index after it.
func decoderune(s string, at int) (rune, int) {
	s = s[at:]
	payload := func(i int) uint32 { return uint32(s[i] ^ continuation) }
	switch first := uint32(s[0]); {
	case first>>5 == 0b110 && len(s) > 1:
		if r := first&0x1f<<6 | payload(1); payload(1) <= payloadMask && r >= runeSelf {
			return rune(r), at + 2
		}
	case first>>4 == 0b1110 && len(s) > 2:
		r := rune(first&0xf<<12 | payload(1)<<6 | payload(2))
		if payload(1)|payload(2) <= payloadMask && r >= 0x800 && isEncodable(r) {
			return r, at + 3
		}
	case first>>3 == 0b11110 && len(s) > 3:
		r := rune(first&7<<18 | payload(1)<<12 | payload(2)<<6 | payload(3))
		if payload(1)|payload(2)|payload(3) <= payloadMask && r >= 0x10000 && r <= maxRune {
			return r, at + 4
		}
	}
	return runeError, at + 1
}

func countrunes(s string) int {
	count := 0
	for range s {
		count++
	}
	return count
}
