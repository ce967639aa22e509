package runtime

import (
	"math/bits"
	_ "unsafe" // for go:linkname
)

// LLVM calls these by their C names on a processor that lacks the instructions.

const (
	fractionBits = 52
	exponentMask = 0x7ff
	exponentBias = 1023
)

func exponentField(x float64) int {
	return int(bitsOfFloat(x) >> fractionBits & exponentMask)
}

//go:linkname portableTrunc trunc
func portableTrunc(x float64) float64 {
	switch exponent := exponentField(x) - exponentBias; {
	case exponent < 0:
		return floatOfBits(bitsOfFloat(x) & signBit)
	case exponent < fractionBits:
		return floatOfBits(bitsOfFloat(x) &^ (1<<(fractionBits-exponent) - 1))
	}
	return x
}

//go:linkname portableFloor floor
func portableFloor(x float64) float64 {
	whole := portableTrunc(x)
	if whole > x {
		return whole - 1
	}
	return whole
}

//go:linkname portableCeil ceil
func portableCeil(x float64) float64 {
	return -portableFloor(-x)
}

//go:linkname portableRoundEven roundeven
func portableRoundEven(x float64) float64 {
	if exponentField(x)-exponentBias >= fractionBits {
		return x
	}
	// The addition leaves no bit for a fraction, and so rounds.
	magnitude := floatOfBits(bitsOfFloat(x)&^signBit) + 1<<fractionBits - 1<<fractionBits
	return floatOfBits(bitsOfFloat(magnitude) | bitsOfFloat(x)&signBit)
}

//go:linkname portableTrunc32 truncf
func portableTrunc32(x float32) float32 { return float32(portableTrunc(float64(x))) }

//go:linkname portableFloor32 floorf
func portableFloor32(x float32) float32 { return float32(portableFloor(float64(x))) }

//go:linkname portableCeil32 ceilf
func portableCeil32(x float32) float32 { return float32(portableCeil(float64(x))) }

//go:linkname portableRoundEven32 roundevenf
func portableRoundEven32(x float32) float32 { return float32(portableRoundEven(float64(x))) }

//go:linkname portableFMA fma
func portableFMA(x, y, z float64) float64 {
	switch {
	case x == 0 || y == 0 || exponentField(x) == exponentMask || exponentField(y) == exponentMask || z != z:
		return float64(x*y) + z
	case exponentField(z) == exponentMask:
		return z
	case z == 0:
		return x * y
	}
	mx, ex := splitFloat(x)
	my, ey := splitFloat(y)
	mz, ez := splitFloat(z)
	// Both terms end up just below 1<<127, with zeros at the bottom: aligning them loses bits only
	// if they are too far apart to cancel.
	high, low := bits.Mul64(mx<<11, my<<10)
	a := wideFloat{(bitsOfFloat(x) ^ bitsOfFloat(y)) & signBit, high, low, ex + ey - 21}
	b := wideFloat{bitsOfFloat(z) & signBit, mz << 10, 0, ez - 74}
	exponent := max(a.exponent, b.exponent)
	a.alignTo(exponent)
	b.alignTo(exponent)
	if a.high < b.high || a.high == b.high && a.low < b.low {
		a, b = b, a
	}
	var carry uint64
	if a.sign == b.sign {
		a.low, carry = bits.Add64(a.low, b.low, 0)
		a.high += b.high + carry
	} else {
		a.low, carry = bits.Sub64(a.low, b.low, 0)
		a.high -= b.high + carry
	}
	return a.round()
}

// splitFloat returns m of exactly 53 bits and e, where m × 2^e is the magnitude of a finite x ≠ 0.
func splitFloat(x float64) (m uint64, e int) {
	m, e = bitsOfFloat(x)&(1<<fractionBits-1), exponentField(x)
	if e == 0 {
		e = 1
	} else {
		m |= 1 << fractionBits
	}
	shift := bits.LeadingZeros64(m) - 11
	return m << shift, e - shift - exponentBias - fractionBits
}

// A wideFloat is a 128-bit integer times a power of two.
type wideFloat struct {
	sign, high, low uint64
	exponent        int
}

// alignTo raises the exponent. The lowest bit records whether any were lost.
func (f *wideFloat) alignTo(exponent int) {
	for f.exponent < exponent {
		shift := min(exponent-f.exponent, 63)
		lost := min(f.low<<(64-shift), 1)
		f.high, f.low = f.high>>shift, f.low>>shift|f.high<<(64-shift)|lost
		f.exponent += shift
	}
}

// round returns the nearest float64, or the even one of two.
func (f *wideFloat) round() float64 {
	const leastExponent = 1 - exponentBias - fractionBits
	length := bits.Len64(f.low)
	if f.high != 0 {
		length = 64 + bits.Len64(f.high)
	}
	if length == 0 {
		return 0
	}
	// Leave two bits below the result's last.
	last := max(f.exponent+length-(fractionBits+1), leastExponent)
	f.alignTo(last - 2)
	m := f.low << (f.exponent - (last - 2))
	m = (m + 1 + m>>2&1) >> 2
	// The leading bit adds one to the exponent field, as does a carry out of the fraction.
	field := uint64(min(last-leastExponent, exponentMask))
	return floatOfBits(f.sign | min(field<<fractionBits+m, exponentMask<<fractionBits))
}
