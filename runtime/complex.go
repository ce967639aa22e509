package runtime

import "unsafe"

const signBit = 1 << 63

func bitsOfFloat(x float64) uint64 { return *(*uint64)(unsafe.Pointer(&x)) }
func floatOfBits(b uint64) float64 { return *(*float64)(unsafe.Pointer(&b)) }
func magnitude(x float64) float64  { return floatOfBits(bitsOfFloat(x) &^ signBit) }
func infinity() float64            { return floatOfBits(0x7ff << 52) }
func isInfinite(x float64) bool    { return magnitude(x) == infinity() }
func isBounded(x float64) bool     { return magnitude(x) < infinity() }

func withSignOf(x, sign float64) float64 {
	return floatOfBits(bitsOfFloat(x)&^signBit | bitsOfFloat(sign)&signBit)
}

// direction is 1 for an infinity and otherwise 0, with the sign of x.
func direction(x float64) float64 {
	if isInfinite(x) {
		return withSignOf(1, x)
	}
	return withSignOf(0, x)
}

// complex128div divides by Smith's method, and treats zeros and infinities as Annex G of the C
// standard does.
func complex128div(dividend, divisor complex128) complex128 {
	a, b, c, d := real(dividend), imag(dividend), real(divisor), imag(divisor)
	var x, y float64
	if magnitude(c) >= magnitude(d) {
		ratio := d / c
		scale := c + ratio*d
		x, y = (a+b*ratio)/scale, (b-a*ratio)/scale
	} else {
		ratio := c / d
		scale := d + ratio*c
		x, y = (a*ratio+b)/scale, (b*ratio-a)/scale
	}
	switch {
	case x == x || y == y:
	case divisor == 0 && (a == a || b == b):
		scale := withSignOf(infinity(), c)
		x, y = scale*a, scale*b
	case (isInfinite(a) || isInfinite(b)) && isBounded(c) && isBounded(d):
		a, b = direction(a), direction(b)
		x, y = infinity()*(a*c+b*d), infinity()*(b*c-a*d)
	case (isInfinite(c) || isInfinite(d)) && isBounded(a) && isBounded(b):
		c, d = direction(c), direction(d)
		x, y = 0*(a*c+b*d), 0*(b*c-a*d)
	}
	return complex(x, y)
}
