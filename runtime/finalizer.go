package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// A callbackQueue holds the finalizers or cleanups that are due, for one goroutine to run.
type callbackQueue struct {
	lock             mutex // guards head and tail
	head, tail       *attachment
	queued, executed atomic.Uint64
	started          atomic.Uint32
	sleeping         atomic.Uint32
	wakeUp           uint32
}

// They are apart so that a finalizer that blocks does not hold up the library's cleanups.
var finalizers, cleanups callbackQueue

func wakeCallbacks() {
	finalizers.wake(runFinalizers)
	cleanups.wake(runCleanups)
}

// Programs look for these two names in profiles and tracebacks.
func runFinalizers() { finalizers.serve() }
func runCleanups()   { cleanups.serve() }

func (q *callbackQueue) push(a *attachment) {
	a.next = nil
	lock(&q.lock)
	if q.head == nil {
		q.head = a
	} else {
		q.tail.next = a
	}
	q.tail = a
	q.queued.Add(1)
	unlock(&q.lock)
}

func (q *callbackQueue) wake(serve func()) {
	switch {
	case q.isIdle():
	case q.started.CompareAndSwap(0, 1):
		startSystemGoroutine(serve)
	case q.sleeping.CompareAndSwap(1, 0):
		semrelease(&q.wakeUp)
	}
}

func (q *callbackQueue) isIdle() bool {
	return q.executed.Load() == q.queued.Load()
}

func (q *callbackQueue) serve() {
	for {
		if !q.runNext() {
			semacquire(&q.wakeUp)
		}
	}
}

// runNext reports false if the queue is empty; its goroutine then counts as sleeping.
func (q *callbackQueue) runNext() bool {
	lock(&q.lock)
	a := q.head
	if a == nil {
		q.sleeping.Store(1)
		unlock(&q.lock)
		return false
	}
	if q.head = a.next; q.head == nil {
		q.tail = nil
	}
	unlock(&q.lock)
	run, object := a.run, a.object
	*a = attachment{}
	getg().system = false
	run(object)
	getg().system = true
	q.executed.Add(1)
	return true
}

//go:linkname awaitCleanups unique.runtime_blockUntilEmptyCleanupQueue
func awaitCleanups(timeout int64) bool {
	for start := nanotime(); !cleanups.isIdle() && nanotime()-start < timeout; {
		Gosched()
	}
	return cleanups.isIdle()
}

//go:linkname awaitCleanupsForSync sync_test.runtime_blockUntilEmptyCleanupQueue
func awaitCleanupsForSync(timeout int64) bool {
	return awaitCleanups(timeout)
}

// SetFinalizer arranges for finalizer(obj) to run on another goroutine some time after nothing
// else can reach what obj points to. A nil finalizer removes the one that is set.
func SetFinalizer(obj any, finalizer any) {
	objectType, object := abi.TypeOf(obj), (*abi.EmptyInterface)(unsafe.Pointer(&obj)).Data
	if objectType == nil {
		throw("runtime.SetFinalizer: first argument is nil")
	}
	if objectType.Kind() != abi.Pointer {
		throw("runtime.SetFinalizer: first argument is " + toRType(objectType).string() + ", not pointer")
	}
	s, _, start := objectAt(uintptr(abi.Escape(object)))
	if s == nil {
		// What lies outside the heap is never freed.
		return
	}
	if element := objectType.Elem(); start != uintptr(object) && (element.Pointers() || element.Size_ >= 16) {
		throw("runtime.SetFinalizer: pointer not at beginning of allocated block")
	}
	if finalizer == nil {
		s.detach(uintptr(object), attachedFinalizer, 0)
		return
	}
	a := &attachment{address: uintptr(object), run: finalizerCall(objectType, finalizer)}
	if s.attach(a) != a {
		throw("runtime.SetFinalizer: finalizer already set")
	}
	KeepAlive(obj)
}

// finalizerCall returns a function that calls a finalizer of any suitable type.
func finalizerCall(objectType *abi.Type, finalizer any) func(unsafe.Pointer) {
	function := abi.TypeOf(finalizer).FuncType()
	if function == nil {
		throw("runtime.SetFinalizer: second argument is " + toRType(abi.TypeOf(finalizer)).string() + ", not a function")
	}
	typeWord, ok := finalizerArgument(objectType, function)
	if !ok {
		throw("runtime.SetFinalizer: cannot pass " + toRType(objectType).string() + " to finalizer " + toRType(&function.Type).string())
	}
	// Results in memory take leading pointers, and surplus scalar ones a trailing pointer. Words
	// beyond those are ignored, so one signature serves for all.
	type words = [16]unsafe.Pointer
	leading, scratchSize := 0, uintptr(0)
	for _, result := range function.OutSlice() {
		scratchSize += max(result.Size_, mostScalars*wordSize)
		if scalarCount(result) > mostScalars {
			leading++
		}
	}
	if leading > len(words{})-3 {
		throw("runtime.SetFinalizer: finalizer has too many results")
	}
	call := *(*func(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p unsafe.Pointer))(unsafe.Pointer(&(*abi.EmptyInterface)(unsafe.Pointer(&finalizer)).Data))
	return func(object unsafe.Pointer) {
		var w words
		scratch := allocScanned(alignUp(scratchSize, wordSize), nil)
		for i := range w {
			w[i] = scratch
		}
		if w[leading] = object; typeWord != nil {
			w[leading], w[leading+1] = typeWord, object
		}
		call(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13], w[14], w[15])
	}
}

// finalizerArgument returns the first word of the interface that a finalizer takes, or nil if it
// takes the pointer itself.
func finalizerArgument(pointer *abi.Type, function *abi.FuncType) (typeWord unsafe.Pointer, ok bool) {
	if function.IsVariadic() || function.NumIn() != 1 {
		return nil, false
	}
	switch parameter := function.In(0); parameter.Kind() {
	case abi.Pointer:
		unnamed := !parameter.HasName() || !pointer.HasName()
		return nil, parameter == pointer || unnamed && parameter.Elem() == pointer.Elem()
	case abi.Interface:
		if len(parameter.InterfaceType().Methods) == 0 {
			return unsafe.Pointer(pointer), true
		}
		table := getitab(parameter.InterfaceType(), pointer, true)
		return unsafe.Pointer(table), table != nil
	}
	return nil, false
}

// mostScalars is the greatest number of scalars that a value travels as.
const mostScalars = 8

// scalarCount returns the number of scalars in a type, or more than mostScalars for one that
// lives in memory.
func scalarCount(t *abi.Type) int {
	if t.Size_ == 0 {
		return 0
	}
	switch t.Kind() {
	case abi.Array:
		if t.Len() > 1 {
			return mostScalars + 1
		}
		return scalarCount(t.Elem())
	case abi.Struct:
		count := 0
		for _, field := range t.StructType().Fields {
			count += scalarCount(field.Typ)
		}
		return count
	case abi.Slice:
		return 3
	case abi.String, abi.Interface, abi.Complex64, abi.Complex128:
		return 2
	}
	return 1
}

// A Cleanup stands for one call of [AddCleanup].
type Cleanup struct {
	id      uint64
	address uintptr
}

var lastCleanup atomic.Uint64

// AddCleanup arranges for cleanup(arg) to run on another goroutine some time after nothing can
// reach what ptr points to. Neither cleanup nor arg may refer to it.
func AddCleanup[T, S any](ptr *T, cleanup func(S), arg S) Cleanup {
	var argument unsafe.Pointer
	if kind := abi.TypeFor[S]().Kind(); kind == abi.Pointer || kind == abi.UnsafePointer {
		argument = *(*unsafe.Pointer)(unsafe.Pointer(&arg))
	}
	closure := *(*unsafe.Pointer)(unsafe.Pointer(&cleanup))
	held := arg
	return addCleanup(unsafe.Pointer(abi.Escape(ptr)), argument, closure, func(unsafe.Pointer) { cleanup(held) })
}

func addCleanup(object, argument, closure unsafe.Pointer, run func(unsafe.Pointer)) Cleanup {
	if object == nil {
		panic("runtime.AddCleanup: ptr is nil")
	}
	if object == argument {
		panic("runtime.AddCleanup: ptr is equal to arg, cleanup will never run")
	}
	s, _, start := objectAt(uintptr(object))
	if s == nil {
		return Cleanup{}
	}
	if uintptr(argument)-start < s.size {
		panic("runtime.AddCleanup: ptr is within arg, cleanup will never run")
	}
	if owner, _, at := objectAt(uintptr(closure)); owner != nil && owner.layout == layoutMasked {
		for i, word := range unsafe.Slice((*uintptr)(unsafe.Pointer(at)), owner.size/wordSize) {
			if owner.mask>>i&1 != 0 && word-start < s.size {
				panic("runtime.AddCleanup: cleanup function closes over ptr, cleanup will never run")
			}
		}
	}
	a := s.attach(&attachment{address: uintptr(object), kind: attachedCleanup, id: lastCleanup.Add(1), run: run})
	c := Cleanup{a.id, a.address}
	KeepAlive(object)
	return c
}

// Stop cancels the cleanup, unless it is already due.
func (c Cleanup) Stop() {
	if s, _, _ := objectAt(c.address); s != nil {
		s.detach(c.address, attachedCleanup, c.id)
	}
}
