package runtime

import (
	"math/bits"
	_ "unsafe" // for go:linkname
)

// LLVM calls these for bits.Div64, so the divisor and the quotient fit in a word.

//go:linkname wideQuotient __udivti3
//go:nosplit
func wideQuotient(low, high, divisor, _ uint64) (quotient, zero uint64) {
	shift := bits.LeadingZeros64(divisor)
	divisor, high, low = divisor<<shift, high<<shift|low>>(64-shift), low<<shift
	upper, rest := quotientDigit(high, low>>32, divisor)
	lower, _ := quotientDigit(rest, low&(1<<32-1), divisor)
	return upper<<32 | lower, 0
}

//go:linkname wideRemainder __umodti3
//go:nosplit
func wideRemainder(low, high, divisor, _ uint64) (remainder, zero uint64) {
	quotient, _ := wideQuotient(low, high, divisor, 0)
	return low - quotient*divisor, 0
}

// quotientDigit is one step of long division in base 2^32. The divisor has its top bit set, so an
// estimate from its upper digit is at most two too high.
//
//go:nosplit
func quotientDigit(rest, next, divisor uint64) (digit, remainder uint64) {
	digit = min(rest/(divisor>>32), 1<<32-1)
	for {
		high, low := bits.Mul64(digit, divisor)
		remainder, borrow := bits.Sub64(rest<<32|next, low, 0)
		if high+borrow <= rest>>32 {
			return digit, remainder
		}
		digit--
	}
}
