package runtime

import (
	"internal/runtime/atomic"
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

// attachmentLocks guard the spans' lists between collections.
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
	a.next, s.attachments = s.attachments, a
	unlock(s.attachmentLock())
	return a
}

func (s *span) detach(address uintptr, kind attachmentKind, id uint64) {
	lock(s.attachmentLock())
	if link := findAttachment(&s.attachments, address, kind, id); *link != nil {
		*link = (*link).next
	}
	unlock(s.attachmentLock())
}

// markAttachments marks the attachments, and what the objects with finalizers point to. Such an
// object is finalized only when no other that awaits its finalizer can reach it.
func markAttachments(w *marker) {
	for page := collector.withAttachments; page != 0; page = heap.spans[page].nextPartial {
		s := &heap.spans[page]
		w.mark(uintptr(unsafe.Pointer(s.attachments)))
		for a := s.attachments; a != nil && s.layout != layoutPlain; a = a.next {
			if a.kind == attachedFinalizer {
				_, _, start := objectAt(a.address)
				w.push(markItem{start, s.mask})
			}
		}
	}
}

// settleAttachments acts on the objects that marking did not reach.
func settleAttachments() {
	for page := collector.withAttachments; page != 0; page = heap.spans[page].nextPartial {
		s := &heap.spans[page]
		// Weak pointers are cleared before a finalizer revives the object; cleanups wait for it.
		s.removeUnreached(attachedWeakHandle, func(a *attachment) { a.handle.Store(0) })
		var revived [len(s.marks)]uint64
		s.removeUnreached(attachedFinalizer, func(a *attachment) {
			a.object = unsafe.Pointer(a.address)
			index := s.indexAt(a.address - s.start())
			revived[index/64] |= 1 << (index % 64)
			finalizers.push(a)
		})
		for i := range s.markWords() {
			s.marks[i] |= revived[i]
		}
		s.removeUnreached(attachedCleanup, cleanups.push)
	}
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
	guard, list := &immortalHandles.lock, &immortalHandles.buckets[address/wordSize%64]
	if s, _, _ := objectAt(address); s != nil {
		guard, list = s.attachmentLock(), &s.attachments
	}
	lock(guard)
	a := *findAttachment(list, address, attachedWeakHandle, 0)
	if a == nil {
		a = &attachment{next: *list, address: address, kind: attachedWeakHandle, handle: new(atomic.Uintptr)}
		a.handle.Store(address)
		*list = a
	}
	unlock(guard)
	KeepAlive(p)
	return unsafe.Pointer(a.handle)
}

// strongPointer needs no lock, since no collection starts while the runtime's code runs.
//
//go:linkname strongPointer weak.runtime_makeStrongFromWeak
func strongPointer(handle unsafe.Pointer) unsafe.Pointer {
	return unsafe.Pointer((*atomic.Uintptr)(handle).Load())
}
