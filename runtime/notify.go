package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// A notifyList is the heart of sync.Cond, and has the size of sync.notifyList. A waiter draws a
// ticket before it unlocks the user's mutex, and tickets are notified in order.
type notifyList struct {
	drawn    atomic.Uint32
	notified atomic.Uint32 // changes under lock

	lock        mutex
	first, last *ticketHolder // in order of arrival, which is nearly that of their tickets
}

// A ticketHolder lies on its goroutine's stack.
type ticketHolder struct {
	g      *g
	ticket uint32
	next   *ticketHolder
}

//go:linkname notifyListCheck sync.runtime_notifyListCheck
func notifyListCheck(size uintptr) {
	if size != unsafe.Sizeof(notifyList{}) {
		throw("bad notifyList size")
	}
}

//go:linkname notifyListAdd sync.runtime_notifyListAdd
func notifyListAdd(l *notifyList) uint32 {
	return l.drawn.Add(1) - 1
}

//go:linkname notifyListWait sync.runtime_notifyListWait
func notifyListWait(l *notifyList, ticket uint32) {
	lock(&l.lock)
	if int32(ticket-l.notified.Load()) < 0 {
		unlock(&l.lock)
		return
	}
	local := ticketHolder{g: getg(), ticket: ticket}
	holder := (*ticketHolder)(noescape(unsafe.Pointer(&local)))
	if l.last == nil {
		l.first = holder
	} else {
		l.last.next = holder
	}
	l.last = holder
	parkUnlock(&l.lock, waitReasonCondWait)
}

//go:linkname notifyListNotifyAll sync.runtime_notifyListNotifyAll
func notifyListNotifyAll(l *notifyList) {
	if l.drawn.Load() == l.notified.Load() {
		return
	}
	lock(&l.lock)
	holder := l.first
	l.first, l.last = nil, nil
	l.notified.Store(l.drawn.Load())
	unlock(&l.lock)

	var woken gQueue
	for ; holder != nil; holder = holder.next {
		holder.checkBubble()
		woken.pushBack(holder.g)
	}
	readyAll(&woken)
}

//go:linkname notifyListNotifyOne sync.runtime_notifyListNotifyOne
func notifyListNotifyOne(l *notifyList) {
	if l.drawn.Load() == l.notified.Load() {
		return
	}
	var holder *ticketHolder
	lock(&l.lock)
	if ticket := l.notified.Load(); ticket != l.drawn.Load() {
		l.notified.Store(ticket + 1)
		holder = l.remove(ticket)
	}
	unlock(&l.lock)
	if holder != nil {
		holder.checkBubble()
		ready(holder.g)
	}
}

// remove returns nil if the ticket's holder has not arrived; it will then not wait.
func (l *notifyList) remove(ticket uint32) *ticketHolder {
	var previous *ticketHolder
	for link := &l.first; *link != nil; link = &previous.next {
		holder := *link
		if holder.ticket == ticket {
			if *link = holder.next; holder == l.last {
				l.last = previous
			}
			return holder
		}
		previous = holder
	}
	return nil
}

func (holder *ticketHolder) checkBubble() {
	if gp := holder.g; gp.bubble != nil && gp.bubble != getg().bubble {
		println("semaphore wake of synctest goroutine", gp.goid, "from outside bubble")
		fatal("semaphore wake of synctest goroutine from outside bubble")
	}
}
