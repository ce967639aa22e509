package runtime

import "internal/runtime/sys"

// The buckets are those of the standard runtime, since monitoring systems derive theirs from them.
const (
	finestBucket     = 64 // nanoseconds
	bucketsPerOctave = 4
	finiteBuckets    = 40 * bucketsPerOctave
)

// A timeHistogram counts durations. The first bucket is for negative ones, and the last is open.
type timeHistogram [1 + finiteBuckets + 1]uint64

func (h *timeHistogram) add(nanoseconds int64) {
	n := uint64(max(nanoseconds, 0)) / finestBucket
	shift := sys.Len64(n / (2 * bucketsPerOctave))
	h[1+min(uint64(shift)*bucketsPerOctave+n>>shift, finiteBuckets)]++
}

// timeBoundaries returns the limits of the buckets, in seconds.
func timeBoundaries() []float64 {
	limits := []float64{-infinity()}
	for i := range finiteBuckets + 1 {
		shift := max(i/bucketsPerOctave-1, 0)
		limits = append(limits, float64((i-shift*bucketsPerOctave)<<shift*finestBucket)/1e9)
	}
	return append(limits, infinity())
}
