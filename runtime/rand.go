package runtime

import (
	"internal/chacha8rand"
	"math/bits"
	"unsafe"
)

// A randomState holds the two generators of a thread.
type randomState struct {
	strong chacha8rand.State // unpredictable, as math/rand/v2 and the seeds of maps need
	cheap  uint64
}

// seedSource seeds the threads.
var seedSource struct {
	lock  mutex
	state chacha8rand.State
}

// initRandom takes the 16 random bytes that the kernel gives a new process, if it did.
func initRandom(given *[16]byte) {
	var seed [32]byte
	if given != nil {
		copy(seed[:], given[:])
	} else {
		rawSyscall(sysnoGetrandom, uintptr(unsafe.Pointer(&seed)), 16, 0, 0, 0, 0)
	}
	*(*int64)(unsafe.Pointer(&seed[16])) = nanotime()
	seedSource.state.Init(seed)
}

func (r *randomState) seed() {
	var seed [4]uint64
	lock(&seedSource.lock)
	for i := range seed {
		seed[i] = nextRandom(&seedSource.state)
	}
	seedSource.state.Reseed()
	unlock(&seedSource.lock)
	r.strong.Init64(seed)
	r.cheap = nextRandom(&r.strong)
}

//lathe:inline
func nextRandom(state *chacha8rand.State) uint64 {
	for {
		if x, ok := state.Next(); ok {
			return x
		}
		// Refill is outside the runtime, where a signal could move the goroutine to another thread.
		mp := acquirem()
		state.Refill()
		releasem(mp)
	}
}

//go:linkname rand
func rand() uint64 {
	return nextRandom(&currentM().random.strong)
}

//go:linkname maps_rand internal/runtime/maps.rand
func maps_rand() uint64 { return rand() }

// randn returns a number below n.
//
//go:linkname randn
func randn(n uint32) uint32 {
	return uint32(uint64(uint32(rand())) * uint64(n) >> 32)
}

// cheaprandWord is Wang Yi's wyrand: fast, and not for anything that an adversary can see.
func cheaprandWord() uint64 {
	r := &currentM().random
	r.cheap += 0xa0761d6478bd642f
	high, low := bits.Mul64(r.cheap, r.cheap^0xe7037ed1a0b428db)
	return high ^ low
}

//go:linkname cheaprand
func cheaprand() uint32 { return uint32(cheaprandWord()) }

//go:linkname cheaprand64
func cheaprand64() int64 { return int64(cheaprandWord() >> 1) }

// cheaprandn returns a number below n.
//
//go:linkname cheaprandn
func cheaprandn(n uint32) uint32 {
	return uint32(uint64(cheaprand()) * uint64(n) >> 32)
}

// Libraries reach these three by name.

//go:linkname fastrand
func fastrand() uint32 { return uint32(rand()) }

//go:linkname fastrand64
func fastrand64() uint64 { return rand() }

//go:linkname fastrandn
func fastrandn(n uint32) uint32 { return randn(n) }

// vgetrandom declines, so that package crypto/rand makes the system call.
//
//go:linkname vgetrandom
func vgetrandom([]byte, uint32) (count int, supported bool) {
	return -1, false
}
