package runtime

import (
	"internal/profilerecord"
	"internal/runtime/sys"
	"unsafe"
)

// The heap profile samples the bytes that a processor hands out as a Poisson process. Allocation
// itself does not check for samples: a run simply ends before the object that holds the next
// sampled byte, so that this object comes from the slow path.

// MemProfileRate is the mean number of bytes between the samples of the heap profile. A rate of 1
// records every object, and 0 none. Reports take it to be constant, so set it once and early.
var MemProfileRate int = 512 << 10

var heapProfile struct {
	bucketTable
	spareSamples *heapSample
}

// A heapSample is an object of the profile that the last collection did not free. Its span lists it.
type heapSample struct {
	next    *heapSample
	bucket  *bucket
	address uintptr
	recent  bool
}

// A sampler is a processor's state in the choice of samples.
type sampler struct {
	rate     int     // for which the distance was drawn
	distance uintptr // to the next sampled byte

	due [maxShapes / 64]uint64 // a bit for each shape whose run ends before a sample
}

// unsampled returns how many of count objects come before the next sample.
func (s *sampler) unsampled(count, size uintptr) uintptr {
	rate := MemProfileRate
	if rate <= 0 {
		return count
	}
	if rate != s.rate {
		s.rate, s.distance = rate, sampleDistance(rate)
	}
	if s.distance >= count*size {
		s.distance -= count * size
		return count
	}
	count, s.distance = s.distance/size, sampleDistance(rate)
	return count
}

// limit returns how many of count free objects the next run of a shape may have. The first, at
// address, is about to be allocated.
func (s *sampler) limit(shape uint32, address, count, size uintptr) uintptr {
	if !s.takeDue(shape) {
		if n := s.unsampled(count, size); n > 0 {
			if n < count {
				s.due[shape/64] |= 1 << (shape % 64)
			}
			return n
		}
	}
	recordAllocation(address, size)
	return 1
}

func (s *sampler) takeDue(shape uint32) bool {
	due := s.due[shape/64]>>(shape%64)&1 != 0
	if due {
		s.due[shape/64] &^= 1 << (shape % 64)
	}
	return due
}

// sampleDistance draws from the exponential distribution with the given mean.
func sampleDistance(mean int) uintptr {
	if mean == 1 {
		return 0
	}
	// The uniform number is fraction / 2^halvings with the fraction in [1, 2), whose logarithm a
	// short series gives well enough.
	const ln2 = 0.6931471805599453
	bits := rand() | 1
	zeros := sys.LeadingZeros64(bits)
	fraction := float64(bits<<zeros>>11) / (1 << 52)
	z := (fraction - 1) / (fraction + 1)
	logarithm := 2 * z * (1 + z*z*(1.0/3+z*z/5))
	return uintptr((float64(zeros+1)*ln2 - logarithm) * float64(min(mean, 1<<40)))
}

// recordAllocation adds an object to the profile, under the call that entered the runtime.
//
//go:noinline
func recordAllocation(address, size uintptr) {
	// The allocation is half done, and the walk may call code that a signal would preempt.
	mp := acquirem()
	var buffer eventBuffer
	stack := eventStack(&buffer, 0)
	releasem(mp)
	s, _, _ := objectAt(address)
	profile := &heapProfile
	lock(&profile.lock)
	sample := profile.spareSamples
	if sample != nil {
		profile.spareSamples = sample.next
	} else {
		sample = (*heapSample)(profile.reserve(unsafe.Sizeof(heapSample{})))
	}
	*sample = heapSample{s.samples, profile.find(stack, size), address, true}
	sample.bucket.recent++
	s.samples = sample
	unlock(&profile.lock)
}

// settleSamples brings the profile up to date for a span that is about to be swept.
func (s *span) settleSamples() {
	profile := &heapProfile
	lock(&profile.lock)
	for link := &s.samples; *link != nil; {
		sample := *link
		if sample.recent {
			sample.recent = false
			sample.bucket.recent--
			sample.bucket.allocated++
		}
		if s.isMarked(s.indexAt(sample.address - s.start())) {
			link = &sample.next
			continue
		}
		sample.bucket.freed++
		*link, sample.next, profile.spareSamples = sample.next, profile.spareSamples, sample
	}
	unlock(&profile.lock)
}

// A MemProfileRecord adds up the sampled objects that have one stack and size.
type MemProfileRecord struct {
	AllocBytes, FreeBytes     int64
	AllocObjects, FreeObjects int64
	Stack0                    [32]uintptr // ends at the first zero
}

// InUseBytes returns the size of the objects that are not freed.
func (r *MemProfileRecord) InUseBytes() int64 { return r.AllocBytes - r.FreeBytes }

// InUseObjects returns the number of objects that are not freed.
func (r *MemProfileRecord) InUseObjects() int64 { return r.AllocObjects - r.FreeObjects }

// Stack returns the part of Stack0 that is used.
func (r *MemProfileRecord) Stack() []uintptr { return usedPart(&r.Stack0) }

// MemProfile returns the number of records in the heap profile as of the last collection, and
// stores them if all fit. It includes those whose objects are all freed only if inuseZero is set.
func MemProfile(records []MemProfileRecord, inuseZero bool) (n int, ok bool) {
	return shorten(records, func(long []profilerecord.MemProfileRecord) (int, bool) {
		return pprof_memProfileInternal(long, inuseZero)
	}, func(r *profilerecord.MemProfileRecord) MemProfileRecord {
		allocated, freed := recordedBytes(r)
		return MemProfileRecord{allocated, freed, r.AllocObjects, r.FreeObjects, shortStack(r.Stack).Stack0}
	})
}

//go:linkname pprof_memProfileInternal
func pprof_memProfileInternal(records []profilerecord.MemProfileRecord, inuseZero bool) (n int, ok bool) {
	return reportBuckets(&heapProfile.bucketTable, records, func(b *bucket) (profilerecord.MemProfileRecord, bool) {
		allocated := b.allocated
		if history.cycles == 0 {
			allocated = b.recent
		}
		return heapRecord(int64(b.size), allocated, b.freed, b.stack), inuseZero || allocated != b.freed
	})
}
