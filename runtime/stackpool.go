package runtime

import (
	"math/bits"
	"unsafe"
)

const stackArenaSize = 64 * firstSegmentSize

// A stackArena is the start of an aligned mapping of 64 first segments. Each mask has a bit for each.
type stackArena struct {
	_     segment
	free  uint64
	dirty uint64      // may have pages
	idle  uint64      // free ever since the last releaseIdleStacks
	next  *stackArena // an arena is on a list exactly when it has a free segment
}

// stackPool holds the segments that no goroutine or p has. Its lock guards all of it and the arenas.
var stackPool struct {
	lock   mutex
	arenas *stackArena

	// Later segments by the logarithm of their size. They become idle at one releaseIdleStacks, and
	// are unmapped at the next.
	recent, idle [64]*segment

	inUse, reserved uintptr // bytes; a first segment in use counts as one page
}

// lockStackPool also turns off stack checks, since a failed one would need the lock.
//
//go:nosplit
func lockStackPool() (limit uintptr) {
	limit = threadLoad(threadStackLimit)
	threadStore(threadStackLimit, 0)
	lock(&stackPool.lock)
	return limit
}

//go:nosplit
func unlockStackPool(limit uintptr) {
	unlock(&stackPool.lock)
	threadStore(threadStackLimit, limit)
}

// spareStacks is a p's cache of first segments.
type spareStacks struct {
	count uint32
	bases [32]uintptr
}

func (spare *spareStacks) take() uintptr {
	if spare.count == 0 {
		spare.refill()
	}
	spare.count--
	return spare.bases[spare.count]
}

func (spare *spareStacks) give(base uintptr) {
	if int(spare.count) == len(spare.bases) {
		spare.reduceTo(spare.count / 2)
	}
	spare.bases[spare.count] = base
	spare.count++
}

func (spare *spareStacks) flush() {
	spare.reduceTo(0)
}

//go:noinline
func (spare *spareStacks) refill() {
	limit := lockStackPool()
	spare.count = uint32(len(spare.bases) / 2)
	for i := range spare.count {
		spare.bases[spare.count-1-i] = takeFirstSegment()
	}
	unlockStackPool(limit)
}

//go:noinline
func (spare *spareStacks) reduceTo(count uint32) {
	limit := lockStackPool()
	for _, base := range spare.bases[count:spare.count] {
		arena := (*stackArena)(unsafe.Pointer(base &^ (stackArenaSize - 1)))
		if arena.free == 0 {
			arena.next, stackPool.arenas = stackPool.arenas, arena
		}
		arena.free |= 1 << (base % stackArenaSize / firstSegmentSize)
		stackPool.inUse -= physPageSize
	}
	spare.count = count
	unlockStackPool(limit)
}

// takeFirstSegment needs the pool's lock.
func takeFirstSegment() uintptr {
	if stackPool.arenas == nil {
		stackPool.arenas = newStackArena()
	}
	arena := stackPool.arenas
	choice := arena.free & arena.dirty
	if choice == 0 {
		choice = arena.free
	}
	index := uintptr(bits.TrailingZeros64(choice))
	arena.free &^= 1 << index
	arena.idle &^= 1 << index
	arena.dirty |= 1 << index
	if arena.free == 0 {
		stackPool.arenas = arena.next
	}
	stackPool.inUse += physPageSize
	return uintptr(unsafe.Pointer(arena)) + index*firstSegmentSize
}

func newStackArena() *stackArena {
	low := mapStack(2 * stackArenaSize)
	// The kernel maps downwards, so keeping the upper part lets it merge successive arenas.
	base := (low + stackArenaSize) &^ (stackArenaSize - 1)
	sysMunmap(low, base-low)
	if excess := low + stackArenaSize - base; excess > 0 {
		sysMunmap(base+stackArenaSize, excess)
	}
	sysMadvise(base, stackArenaSize, _MADV_NOHUGEPAGE)
	stackPool.reserved += stackArenaSize
	arena := (*stackArena)(unsafe.Pointer(base))
	arena.free = ^uint64(0)
	return arena
}

func mapStack(size uintptr) uintptr {
	base, errno := sysMmap(0, size, _PROT_READ|_PROT_WRITE, _MAP_NORESERVE|_MAP_STACK)
	if errno != 0 {
		print("runtime: cannot map ", size, " bytes of stack: errno ", errno, "\n")
		throw("out of memory")
	}
	return base
}

// takeSegment returns a later segment of 1<<logSize bytes.
func takeSegment(logSize int) *segment {
	size := uintptr(1) << logSize
	limit := lockStackPool()
	list := &stackPool.recent[logSize]
	if *list == nil {
		list = &stackPool.idle[logSize]
	}
	s := *list
	if s != nil {
		*list, s.next = s.next, nil
	} else {
		stackPool.reserved += size
	}
	stackPool.inUse += size
	unlockStackPool(limit)

	if s == nil {
		base := mapStack(size)
		s = segmentAt(base)
		s.top = base + size
	}
	return s
}

// giveSegments takes back a chain of later segments.
func giveSegments(chain *segment) {
	limit := lockStackPool()
	for chain != nil {
		s := chain
		chain = s.next
		list := &stackPool.recent[bits.TrailingZeros(uint(s.size()))]
		s.next, *list = *list, s
		stackPool.inUse -= s.size()
	}
	unlockStackPool(limit)
}

// releaseIdleStacks returns to the system what has been unused since its last call.
func releaseIdleStacks() {
	limit := lockStackPool()
	idle := stackPool.idle
	stackPool.idle, stackPool.recent = stackPool.recent, [64]*segment{}
	for _, s := range idle {
		for ; s != nil; s = s.next {
			stackPool.reserved -= s.size()
		}
	}
	arenas := stackPool.arenas
	stackPool.arenas = nil
	// The lock is dropped between arenas, as there may be thousands.
	for arenas != nil {
		arena := arenas
		arenas = arena.next
		if arena.releaseIdle() {
			unlockStackPool(limit)
			limit = lockStackPool()
		}
	}
	unlockStackPool(limit)

	for _, s := range idle {
		for s != nil {
			base, size := s.base(), s.size()
			s = s.next
			sysMunmap(base, size)
		}
	}
}

// releaseIdle unmaps the arena, or else lists it again. It reports whether it made a system call.
func (arena *stackArena) releaseIdle() bool {
	base := uintptr(unsafe.Pointer(arena))
	if arena.idle == ^uint64(0) {
		sysMunmap(base, stackArenaSize)
		stackPool.reserved -= stackArenaSize
		return true
	}
	stale := arena.idle & arena.dirty
	for rest := stale; rest != 0; {
		first := bits.TrailingZeros64(rest)
		end := first + bits.TrailingZeros64(^(rest >> first))
		rest &= ^uint64(0) << end
		low := max(base+uintptr(first)*firstSegmentSize, base+physPageSize)
		sysMadvise(low, base+uintptr(end)*firstSegmentSize-low, _MADV_DONTNEED)
	}
	arena.dirty &^= stale
	arena.idle = arena.free
	arena.next, stackPool.arenas = stackPool.arenas, arena
	return stale != 0
}

// stackUsage returns the bytes of stack that goroutines hold, and those that are mapped.
func stackUsage() (inUse, reserved uint64) {
	limit := lockStackPool()
	inUse, reserved = uint64(stackPool.inUse), uint64(stackPool.reserved)
	unlockStackPool(limit)
	return inUse, reserved
}
