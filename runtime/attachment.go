package runtime

import (
	"internal/runtime/atomic"
	"internal/runtime/sys"
	"unsafe"
)

// An attachment ties something to the life of a heap object. Its span lists it.
type attachment struct {
	next    *attachment
	address uintptr // within the object, which it does not keep alive
	kind    attachmentKind
	id      uint64 // of a cleanup

	run    func(object unsafe.Pointer) // a finalizer or cleanup
	object unsafe.Pointer              // set when a finalizer is queued
	handle *atomic.Uintptr             // what weak pointers to the address refer to
}

type attachmentKind uint8

const (
	attachedFinalizer attachmentKind = iota
	attachedCleanup
	attachedWeakHandle
)

// attachmentLocks guard the spans' lists. A holder must not allocate, as that may sweep.
var attachmentLocks [64]struct {
	mutex
	_ [56]byte
}

func (s *span) attachmentLock() *mutex {
	return &attachmentLocks[s.firstPage()%uintptr(len(attachmentLocks))].mutex
}

// findAttachment returns the link that points to an attachment, or the nil at the end of the list.
func findAttachment(list **attachment, address uintptr, kind attachmentKind, id uint64) **attachment {
	for a := *list; a != nil && (a.address != address || a.kind != kind || a.id != id); a = *list {
		list = &a.next
	}
	return list
}

// attach adds an attachment unless there is one like it, and returns the one that is there now.
func (s *span) attach(a *attachment) *attachment {
	lock(s.attachmentLock())
	if a.kind != attachedCleanup {
		if existing := *findAttachment(&s.attachments, a.address, a.kind, 0); existing != nil {
			unlock(s.attachmentLock())
			return existing
		}
	}
	if s.attachments == nil {
		atomic.Or64(s.attachedBit())
	} else if barrier.on != 0 {
		// The new one is not scanned, and the barrier passes over spans.
		logValue(unsafe.Pointer(s.attachments))
	}
	a.next, s.attachments = s.attachments, a
	unlock(s.attachmentLock())
	return a
}

func (s *span) detach(address uintptr, kind attachmentKind, id uint64) {
	lock(s.attachmentLock())
	if link := findAttachment(&s.attachments, address, kind, id); *link != nil {
		*link = (*link).next
	}
	s.unlistIfBare()
	unlock(s.attachmentLock())
}

func (s *span) attachedBit() (word *uint64, bit uint64) {
	return &heap.attached[s.firstPage()/pagesPerWord], 1 << (s.firstPage() % pagesPerWord)
}

// unlistIfBare needs the span's attachmentLock.
func (s *span) unlistIfBare() {
	if s.attachments == nil {
		word, bit := s.attachedBit()
		atomic.And64(word, ^bit)
	}
}

// forEachAttachedSpan visits the spans with attachments that start in some words of a page bitmap.
func forEachAttachedSpan(start, end uintptr, visit func(*span)) {
	for i := start; i < end; i++ {
		for word := atomic.Load64(&heap.attached[i]); word != 0; word &= word - 1 {
			visit(&heap.spans[i*pagesPerWord+uintptr(sys.TrailingZeros64(word))])
		}
	}
}

// markAttachments marks a span's attachments, and what the objects with finalizers point to. Such an
// object is finalized only when no other that awaits its finalizer can reach it.
func (w *marker) markAttachments(s *span) {
	lock(s.attachmentLock())
	w.mark(uintptr(unsafe.Pointer(s.attachments)))
	for a := s.attachments; a != nil && s.layout != layoutPlain; a = a.next {
		if a.kind == attachedFinalizer {
			_, _, start := objectAt(a.address)
			w.push(markItem{start, s.mask})
		}
	}
	unlock(s.attachmentLock())
}

// settleAttachments acts on the span's objects that marking did not reach.
func (s *span) settleAttachments() {
	lock(s.attachmentLock())
	// Weak pointers are cleared before a finalizer revives the object; cleanups wait for it.
	s.removeUnreached(attachedWeakHandle, func(a *attachment) { a.handle.Store(0) })
	var revived [len(s.marks)]uint64
	s.removeUnreached(attachedFinalizer, func(a *attachment) {
		a.object = unsafe.Pointer(a.address)
		index := s.indexAt(a.address - s.start())
		revived[index/64] |= 1 << (index % 64)
		finalizers.push(a)
	})
	for i := range (s.count + 63) / 64 {
		s.marks[i] |= revived[i]
	}
	s.removeUnreached(attachedCleanup, cleanups.push)
	s.unlistIfBare()
	unlock(s.attachmentLock())
}

func (s *span) removeUnreached(kind attachmentKind, removed func(*attachment)) {
	for link := &s.attachments; *link != nil; {
		if a := *link; a.kind == kind && !s.isMarked(s.indexAt(a.address-s.start())) {
			*link = a.next
			removed(a)
		} else {
			link = &a.next
		}
	}
}

// immortalHandles lists the weak handles of what lies outside the heap.
var immortalHandles struct {
	lock    mutex
	buckets [64]*attachment
}

// weakHandle returns the handle that all weak pointers to p share.
//
//go:linkname weakHandle weak.runtime_registerWeakPointer
func weakHandle(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	s, _, _ := objectAt(address)
	if s == nil {
		return immortalHandle(address)
	}
	lock(s.attachmentLock())
	a := *findAttachment(&s.attachments, address, attachedWeakHandle, 0)
	unlock(s.attachmentLock())
	if a == nil {
		a = s.attach(newWeakHandle(address))
	}
	KeepAlive(p)
	return unsafe.Pointer(a.handle)
}

func immortalHandle(address uintptr) unsafe.Pointer {
	list := &immortalHandles.buckets[address/wordSize%64]
	lock(&immortalHandles.lock)
	link := findAttachment(list, address, attachedWeakHandle, 0)
	if *link == nil {
		*link = newWeakHandle(address)
	}
	unlock(&immortalHandles.lock)
	return unsafe.Pointer((*link).handle)
}

func newWeakHandle(address uintptr) *attachment {
	a := &attachment{address: address, kind: attachedWeakHandle, handle: new(atomic.Uintptr)}
	a.handle.Store(address)
	return a
}

// strongPointer needs no lock, since marking neither starts nor ends while the runtime's code runs.
//
//go:linkname strongPointer weak.runtime_makeStrongFromWeak
func strongPointer(handle unsafe.Pointer) unsafe.Pointer {
	target := (*atomic.Uintptr)(handle)
	// The object may have been unreachable when marking began.
	beforeOverwrite(handle, wordSize)
	if collector.phase.Load() == phaseSweeping {
		if s, _, _ := objectAt(target.Load()); s != nil {
			s.ensureSwept()
		}
	}
	return unsafe.Pointer(target.Load())
}
