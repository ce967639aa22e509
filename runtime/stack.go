package runtime

import (
	"math/bits"
	"unsafe"
)

// A goroutine's stack is a chain of segments that never move, and whose pages the kernel supplies
// as they are touched. A function whose entry check fails runs on the next segment, through
// moreStack in stack.s. The thread's stack limit is all that says which segment is current.

const (
	firstSegmentSize = 128 << 10
	laterSegmentSize = 1 << 20 // the least

	// stackSlack lies below each limit. It holds the frame of one checked function and one leaf,
	// 6 KiB each at most, and after them chains of nosplit functions. stack.s has a copy.
	stackSlack = 32 << 10
)

// maxStackSize is how much stack a goroutine may fill before its next segment is refused.
var maxStackSize uintptr = 1_000_000_000

// A segment is the header at the low end of a stack segment. That of a first segment is zero until
// the goroutine outgrows it, which saves a page. stack.s knows the layout.
type segment struct {
	next   *segment // kept after its calls return, so that crossing again is cheap
	top    uintptr
	leftAt uintptr // the stack pointer, while a later segment is current
}

func (s *segment) base() uintptr { return uintptr(unsafe.Pointer(s)) }
func (s *segment) size() uintptr { return s.top - s.base() }

func (s *segment) contains(address uintptr) bool {
	return address-s.base() < s.size()
}

func segmentAt(base uintptr) *segment {
	return (*segment)(unsafe.Pointer(base))
}

// A goroutineStack belongs to its goroutine while that is on a thread.
type goroutineStack struct {
	first uintptr // the base of the first segment, or 0
	grown bool    // the first segment's header is valid
}

// acquire gives the goroutine its first segment.
func (stack *goroutineStack) acquire(spare *spareStacks) (top, limit uintptr) {
	stack.first = spare.take()
	// Stacks that all began at the end of a page would compete for a few cache sets.
	stagger := stack.first / firstSegmentSize % 8 * 64
	return stack.first + firstSegmentSize - stagger, stack.first + stackSlack
}

// release gives up every segment. No thread may be on any of them.
func (stack *goroutineStack) release(spare *spareStacks) {
	if stack.grown {
		segmentAt(stack.first).discardLater()
	}
	spare.give(stack.first)
	*stack = goroutineStack{}
}

// shrink gives up the segments after the one that holds sp. The goroutine must not be running.
func (stack *goroutineStack) shrink(sp uintptr) {
	if stack.grown {
		segmentAt(stack.baseFor(sp)).discardLater()
	}
}

// baseFor returns the base of the segment that holds an address, or 0.
func (stack *goroutineStack) baseFor(address uintptr) uintptr {
	if address-stack.first < firstSegmentSize {
		return stack.first
	}
	if stack.grown {
		for s := segmentAt(stack.first).next; s != nil; s = s.next {
			if s.contains(address) {
				return s.base()
			}
		}
	}
	return 0
}

func (stack *goroutineStack) contains(address uintptr) bool {
	return stack.baseFor(address) != 0
}

// limitFor returns the stack limit under which a frame runs.
func (stack *goroutineStack) limitFor(sp uintptr) uintptr {
	return stack.baseFor(sp) + stackSlack
}

// growStack links a segment of at least size bytes after the current one. moreStack calls it in the
// slack, with the limit at zero, and perhaps with runtime locks held and without a p.
//
//go:linkname growStack
func growStack(current *segment, size uintptr) *segment {
	stack := &getg().stack
	if !stack.grown {
		current.top = stack.first + firstSegmentSize
		stack.grown = true
	}
	current.discardLater()
	var used uintptr
	for s := segmentAt(stack.first); s != nil; s = s.next {
		used += s.size() - stackSlack
	}
	if used > maxStackSize {
		print("runtime: goroutine stack exceeds ", maxStackSize, "-byte limit\n")
		print("runtime: sp=", hex(stackPointer()), " stack=[", hex(current.base()), ", ", hex(current.top), "]\n")
		throw("stack overflow")
	}
	current.next = takeSegment(bits.Len(uint(max(size, used, laterSegmentSize) - 1)))
	return current.next
}

func (s *segment) discardLater() {
	later := s.next
	if later != nil {
		s.next = nil
		giveSegments(later)
	}
}

//go:linkname setMaxStack runtime/debug.setMaxStack
func setMaxStack(size int) (previous int) {
	previous, maxStackSize = int(maxStackSize), uintptr(size)
	return previous
}
