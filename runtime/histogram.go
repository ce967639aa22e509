package runtime

import "internal/runtime/sys"

const (
	// Each power of two of nanoseconds is divided into this many buckets.
	bucketsPerOctave = 4
	timeBuckets      = 48 * bucketsPerOctave
)

// A timeHistogram counts durations.
type timeHistogram [timeBuckets]uint64

func (h *timeHistogram) add(nanoseconds int64) {
	n := uint64(max(nanoseconds, 0))
	shift := max(sys.Len64(n/(2*bucketsPerOctave)), 0)
	h[min(uint64(shift)*bucketsPerOctave+n>>shift, timeBuckets-1)]++
}

// timeBoundaries returns the limits of the buckets, in seconds.
func timeBoundaries() []float64 {
	limits := make([]float64, timeBuckets+1)
	for i := range timeBuckets {
		shift := max(i/bucketsPerOctave-1, 0)
		limits[i] = float64((i-shift*bucketsPerOctave)<<shift) / 1e9
	}
	limits[timeBuckets] = infinity()
	return limits
}
