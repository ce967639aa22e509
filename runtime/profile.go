package runtime

import (
	"internal/profilerecord"
	"internal/stringslite"
	"unsafe"
)

// The heap, block and mutex profiles add up events by stack. Their records lie outside the heap,
// so that recording an allocation makes no other, and are never freed.

// maxProfileDepth bounds the calls in the stack of an event.
const maxProfileDepth = 128

// An eventBuffer has room for a stack and for the calls that eventStack leaves out.
type eventBuffer [maxProfileDepth + 32]uintptr

// eventStack returns the running goroutine's stack without the newest calls, which are the
// runtime's own, except for the given number of those.
func eventStack(buffer *eventBuffer, kept int) []uintptr {
	stack := buffer[:callers(0, buffer[:])]
	for i, pc := range stack {
		name := positionAt(pc - 1).scope.name.string()
		if !stringslite.HasPrefix(name, "runtime.") && !stringslite.HasPrefix(name, "sync.runtime_") &&
			!stringslite.HasPrefix(name, "internal/sync.") {
			stack = stack[min(max(i-kept, 0), i):]
			break
		}
	}
	return stack[:min(len(stack), maxProfileDepth)]
}

// A bucket holds the totals of the events of one profile that have the same stack and size.
type bucket struct {
	nextHashed, next *bucket
	hash, size       uintptr
	stack            []uintptr

	count, cycles float64 // of waits; estimates, since those are sampled

	// Of objects. Those since the last collection are left out of reports, where they would all
	// look live.
	allocated, freed, recent int64
}

// A bucketTable is one profile. Its lock guards it and its buckets.
type bucketTable struct {
	lock   mutex
	chains *[1 << 14]*bucket
	all    *bucket
	spare  addressRange
}

// reserve returns cleared memory.
func (table *bucketTable) reserve(size uintptr) unsafe.Pointer {
	const chunk = 256 << 10
	if table.spare.high-table.spare.low < size {
		start := uintptr(reserveZeroed(max(size, chunk)))
		table.spare = addressRange{start, start + max(size, chunk)}
	}
	table.spare.low += size
	return unsafe.Pointer(table.spare.low - size)
}

func (table *bucketTable) find(stack []uintptr, size uintptr) *bucket {
	if table.chains == nil {
		table.chains = (*[len(table.chains)]*bucket)(table.reserve(unsafe.Sizeof(*table.chains)))
	}
	hash := size
	for _, pc := range stack {
		hash = (hash ^ pc) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	bytes := uintptr(len(stack)) * wordSize
	chain := &table.chains[hash%uintptr(len(table.chains))]
	for b := *chain; b != nil; b = b.nextHashed {
		if b.hash == hash && b.size == size && len(b.stack) == len(stack) &&
			memequal(unsafe.Pointer(unsafe.SliceData(b.stack)), unsafe.Pointer(unsafe.SliceData(stack)), bytes) {
			return b
		}
	}
	b := (*bucket)(table.reserve(unsafe.Sizeof(bucket{})))
	*b = bucket{nextHashed: *chain, next: table.all, hash: hash, size: size}
	b.stack = unsafe.Slice((*uintptr)(table.reserve(bytes)), len(stack))
	copy(b.stack, stack)
	*chain, table.all = b, b
	return b
}

// reportBuckets converts the buckets that convert accepts, as far as there is room in records, and
// returns their number. Convert runs under the table's lock.
func reportBuckets[R any](table *bucketTable, records []R, convert func(*bucket) (R, bool)) (n int, ok bool) {
	lock(&table.lock)
	for b := table.all; b != nil; b = b.next {
		if record, wanted := convert(b); wanted {
			if n < len(records) {
				records[n] = record
			}
			n++
		}
	}
	unlock(&table.lock)
	return n, n <= len(records)
}

// shorten gives the records of a profile the form that this package exports. Like the profile
// itself, it stores nothing unless all fit.
func shorten[Long, Short any](records []Short, fetch func([]Long) (int, bool), convert func(*Long) Short) (n int, ok bool) {
	long := make([]Long, len(records))
	if n, ok = fetch(long); ok {
		for i := range n {
			records[i] = convert(&long[i])
		}
	}
	return n, ok
}

// A StackRecord holds the newest calls of one stack.
type StackRecord struct {
	Stack0 [32]uintptr // ends at the first zero
}

// Stack returns the part of Stack0 that is used.
func (r *StackRecord) Stack() []uintptr {
	return usedPart(&r.Stack0)
}

func usedPart(stack *[32]uintptr) []uintptr {
	n := 0
	for n < len(stack) && stack[n] != 0 {
		n++
	}
	return stack[:n]
}

func shortStack(stack []uintptr) (short StackRecord) {
	copy(short.Stack0[:], stack)
	return short
}

func shortStackRecord(r *profilerecord.StackRecord) StackRecord {
	return shortStack(r.Stack)
}

// GoroutineProfile returns the number of goroutines, and stores their stacks if all fit.
func GoroutineProfile(records []StackRecord) (n int, ok bool) {
	fp := frameAddress()
	return shorten(records, func(long []profilerecord.StackRecord) (int, bool) {
		return profileGoroutines(long, nil, fp)
	}, shortStackRecord)
}

//go:linkname pprof_goroutineProfileWithLabels
func pprof_goroutineProfileWithLabels(records []profilerecord.StackRecord, labels []unsafe.Pointer) (n int, ok bool) {
	return profileGoroutines(records, labels, frameAddress())
}

// profileGoroutines takes the running goroutine's stack from the caller of the frame at fp.
func profileGoroutines(records []profilerecord.StackRecord, labels []unsafe.Pointer, fp uintptr) (n int, ok bool) {
	if len(records) == 0 {
		return NumGoroutine(), false
	}
	pauseProgram()
	var stack [maxProfileDepth]uintptr
	for _, gp := range allGs() {
		if gp.status == gDead || gp.system && gp != getg() {
			continue
		}
		if n < len(records) {
			u := unwindFrom(fp)
			if gp != getg() {
				u = unwindStopped(gp)
			}
			records[n].Stack = append([]uintptr(nil), stack[:u.collect(0, stack[:])]...)
		}
		if n < len(labels) {
			labels[n] = gp.labels
		}
		n++
	}
	resumeProgram()
	return n, n <= len(records)
}

// ThreadCreateProfile returns the number of threads, and stores a record for each if all fit. The
// stacks are empty, because it is the scheduler that starts threads.
func ThreadCreateProfile(records []StackRecord) (n int, ok bool) {
	return shorten(records, pprof_threadCreateInternal, shortStackRecord)
}

//go:linkname pprof_threadCreateInternal
func pprof_threadCreateInternal(records []profilerecord.StackRecord) (n int, ok bool) {
	forEachM(func(*m) { n++ })
	clear(records[:min(n, len(records))])
	return n, n <= len(records)
}

// What package runtime/pprof needs besides the profiles.

//go:linkname setProfileLabels runtime/pprof.runtime_setProfLabel
func setProfileLabels(labels unsafe.Pointer) {
	getg().labels = labels
}

//go:linkname profileLabels runtime/pprof.runtime_getProfLabel
func profileLabels() unsafe.Pointer {
	return getg().labels
}

//go:linkname frameStartLine runtime/pprof.runtime_FrameStartLine
func frameStartLine(frame *Frame) int {
	return frame.startLine
}

//go:linkname frameSymbolName runtime/pprof.runtime_FrameSymbolName
func frameSymbolName(frame *Frame) string {
	return frame.Function
}

// expandFinalInlineFrame completes a stack that was cut off among inlined calls.
//
//go:linkname expandFinalInlineFrame runtime/pprof.runtime_expandFinalInlineFrame
func expandFinalInlineFrame(stack []uintptr) []uintptr {
	if len(stack) == 0 {
		return stack
	}
	stack = stack[:len(stack):len(stack)]
	for s := positionAt(stack[len(stack)-1] - 1).scope; s != nil && s.isInlined(); s = s.call().scope {
		if !s.call().scope.isWrapper() {
			stack = append(stack, s.callPC())
		}
	}
	return stack
}

// pprof_fpunwindExpand has only to copy, since recorded stacks include their inlined calls.
//
//go:linkname pprof_fpunwindExpand
func pprof_fpunwindExpand(to, from []uintptr) int {
	return copy(to, from)
}

//go:linkname pprof_makeProfStack
func pprof_makeProfStack() []uintptr {
	return make([]uintptr, maxProfileDepth)
}

// The profile of leaked goroutines exists only under a GOEXPERIMENT, but its code is always linked.

//go:linkname goroutineLeakGC runtime/pprof.runtime_goroutineLeakGC
func goroutineLeakGC() {
	panic(plainError("the goroutineleak profile is not supported"))
}

//go:linkname goroutineLeakCount runtime/pprof.runtime_goroutineleakcount
func goroutineLeakCount() int {
	return 0
}

//go:linkname pprof_goroutineLeakProfileWithLabels
func pprof_goroutineLeakProfileWithLabels([]profilerecord.StackRecord, []unsafe.Pointer) (n int, ok bool) {
	return 0, true
}
