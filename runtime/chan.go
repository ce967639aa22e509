package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"internal/runtime/math"
	"unsafe"
)

// An hchan is a channel. Others may read count, closed and the heads of the queues as hints.
type hchan struct {
	// lock guards these, and the elements of the waiters in the queues.
	count              uintptr
	lock               mutex
	closed             uint32
	receivers, senders waitQueue
	first              uintptr // index of the oldest element

	// These are constant.
	capacity    uintptr
	elementSize uintptr
	buffer      unsafe.Pointer
	timer       *timer // the only sender, if this is a timer's channel
	bubble      *bubble
}

// A waiter is a goroutine's place in the queue of a channel. Stacks never move, so it is usually a
// local variable.
type waiter struct {
	g              *g
	element        unsafe.Pointer
	next, previous *waiter
	selecting      bool // it counts only if it becomes g.selectWinner
	queued         bool
	completed      bool // by a partner, and not by close
}

type waitQueue struct {
	first, last *waiter
}

func (q *waitQueue) seemsEmpty() bool {
	return atomic.Loadp(unsafe.Pointer(&q.first)) == nil
}

//lathe:inline
func (q *waitQueue) add(w *waiter) {
	w = (*waiter)(noescape(unsafe.Pointer(w)))
	w.previous, w.queued = q.last, true
	if q.last == nil {
		q.first = w
	} else {
		q.last.next = w
	}
	q.last = w
}

func (q *waitQueue) remove(w *waiter) {
	w.queued = false
	if w.previous == nil {
		q.first = w.next
	} else {
		w.previous.next = w.next
	}
	if w.next == nil {
		q.last = w.previous
	} else {
		w.next.previous = w.previous
	}
}

// claim removes and returns the first waiter whose goroutine still waits, or nil.
//
//lathe:inline
func (q *waitQueue) claim() *waiter {
	for w := q.first; w != nil; w = q.first {
		q.remove(w)
		if !w.selecting || w.g.selectWinner.CompareAndSwapNoWB(nil, unsafe.Pointer(w)) {
			return w
		}
	}
	return nil
}

//go:linkname makechan
func makechan(t *abi.ChanType, size int) *hchan {
	bytes, overflow := math.MulUintptr(t.Elem.Size_, uintptr(size))
	if overflow || bytes > maxAlloc-unsafe.Sizeof(hchan{}) || size < 0 {
		panic(plainError("makechan: size out of range"))
	}
	c := &hchan{capacity: uintptr(size), elementSize: t.Elem.Size_, bubble: getg().bubble}
	if bytes > 0 {
		c.buffer = mallocgc(bytes, t.Elem, true)
	}
	return c
}

// slot returns the address of the element that is i places behind the oldest.
func (c *hchan) slot(i uintptr) unsafe.Pointer {
	if i += c.first; i >= c.capacity {
		i -= c.capacity
	}
	return add(c.buffer, i*c.elementSize)
}

// copyElement does nothing if to is nil.
//
//lathe:inline
func (c *hchan) copyElement(to, from unsafe.Pointer) {
	beforeOverwrite(to, c.elementSize)
	switch size := c.elementSize; {
	case size == 0 || to == nil:
	case size == 8:
		memmove(to, from, 8)
	case size == 16:
		memmove(to, from, 16)
	default:
		memmove(to, from, size)
	}
}

func (c *hchan) clearElement(at unsafe.Pointer) {
	beforeOverwrite(at, c.elementSize)
	switch size := c.elementSize; {
	case size == 0 || at == nil:
	case size == 8:
		memclrNoHeapPointers(at, 8)
	case size == 16:
		memclrNoHeapPointers(at, 16)
	default:
		memclrNoHeapPointers(at, size)
	}
}

// An outcome is the result of an attempt to send or receive.
type outcome uint8

const (
	wouldBlock outcome = iota
	transferred
	foundClosed
)

// trySend needs the lock. The caller readies the partner, if any, after unlocking.
//
//lathe:inline
func (c *hchan) trySend(element unsafe.Pointer) (result outcome, partner *g) {
	if c.closed != 0 {
		return foundClosed, nil
	}
	if w := c.receivers.claim(); w != nil {
		c.copyElement(w.element, element)
		w.completed = true
		return transferred, w.g
	}
	if c.count == c.capacity {
		return wouldBlock, nil
	}
	c.copyElement(c.slot(c.count), element)
	c.count++
	return transferred, nil
}

// tryReceive is the counterpart of trySend.
//
//lathe:inline
func (c *hchan) tryReceive(element unsafe.Pointer) (result outcome, partner *g) {
	w := c.senders.claim()
	if w != nil {
		w.completed, partner = true, w.g
	}
	switch {
	case c.count > 0:
		oldest := c.slot(0)
		c.copyElement(element, oldest)
		if w != nil {
			// The buffer is full, so the oldest slot becomes the newest.
			c.copyElement(oldest, w.element)
		} else {
			c.clearElement(oldest)
			c.count--
		}
		if c.first++; c.first == c.capacity {
			c.first = 0
		}
	case w != nil:
		c.copyElement(element, w.element)
	case c.closed != 0:
		c.clearElement(element)
		return foundClosed, nil
	default:
		return wouldBlock, nil
	}
	return transferred, partner
}

// maySend and mayReceive need no lock. If one returns false, the operation would have blocked at
// some time during the call, since a closed channel stays closed.
func (c *hchan) maySend() bool {
	return !c.receivers.seemsEmpty() && c.capacity == 0 || atomic.Loaduintptr(&c.count) < c.capacity ||
		atomic.Load(&c.closed) != 0
}

func (c *hchan) mayReceive() bool {
	return !c.senders.seemsEmpty() || atomic.Loaduintptr(&c.count) > 0 || atomic.Load(&c.closed) != 0
}

func (c *hchan) checkBubble(complaint string) {
	if c.bubble != nil && c.bubble != getg().bubble {
		fatal(complaint)
	}
}

// wait joins a queue of the locked channel, unlocks it, and blocks until the operation is over.
//
//lathe:inline
func (c *hchan) wait(queue *waitQueue, element unsafe.Pointer, reason, reasonInBubble waitReason) outcome {
	w := waiter{g: getg(), element: element}
	queue.add(&w)
	if c.bubble != nil {
		reason = reasonInBubble
	}
	parkUnlock(&c.lock, reason)
	if w.completed {
		return transferred
	}
	return foundClosed
}

//lathe:inline
func (c *hchan) unlockAndReady(partner *g) {
	unlock(&c.lock)
	if partner != nil {
		ready(partner)
	}
}

func panicSendOnClosed() {
	panic(plainError("send on closed channel"))
}

//lathe:inline
func chansend(c *hchan, element unsafe.Pointer, block bool) bool {
	yieldIfAsked()
	if c == nil {
		if block {
			parkForever(waitReasonChanSendNil)
		}
		return false
	}
	c.checkBubble("send on synctest channel from outside bubble")
	if !block && !c.maySend() {
		return false
	}
	lock(&c.lock)
	result, partner := c.trySend(element)
	if result == wouldBlock && block {
		result = c.wait(&c.senders, element, waitReasonChanSend, waitReasonBubbleChanSend)
	} else {
		c.unlockAndReady(partner)
	}
	if result == foundClosed {
		panicSendOnClosed()
	}
	return result == transferred
}

//lathe:inline
func chanrecv(c *hchan, element unsafe.Pointer, block bool) outcome {
	yieldIfAsked()
	if c == nil {
		if block {
			parkForever(waitReasonChanReceiveNil)
		}
		return wouldBlock
	}
	c.checkBubble("receive on synctest channel from outside bubble")
	if c.timer != nil {
		c.timer.fireIfDue()
		if block {
			c.timer.addWatchers(1)
		}
	}
	if !block && !c.mayReceive() {
		return wouldBlock
	}
	lock(&c.lock)
	result, partner := c.tryReceive(element)
	if result == wouldBlock && block {
		result = c.wait(&c.receivers, element, waitReasonChanReceive, waitReasonBubbleChanReceive)
	} else {
		c.unlockAndReady(partner)
	}
	if block && c.timer != nil {
		c.timer.addWatchers(-1)
	}
	return result
}

//go:linkname chansend1
func chansend1(c *hchan, element unsafe.Pointer) {
	chansend(c, element, true)
}

//go:linkname chanrecv1
func chanrecv1(c *hchan, element unsafe.Pointer) {
	chanrecv(c, element, true)
}

//go:linkname chanrecv2
func chanrecv2(c *hchan, element unsafe.Pointer) (received bool) {
	return chanrecv(c, element, true) == transferred
}

//go:linkname selectnbsend
func selectnbsend(c *hchan, element unsafe.Pointer) (selected bool) {
	return chansend(c, element, false)
}

//go:linkname selectnbrecv
func selectnbrecv(element unsafe.Pointer, c *hchan) (selected, received bool) {
	result := chanrecv(c, element, false)
	return result != wouldBlock, result == transferred
}

//go:linkname closechan
func closechan(c *hchan) {
	if c == nil {
		panic(plainError("close of nil channel"))
	}
	c.checkBubble("close of synctest channel from outside bubble")
	lock(&c.lock)
	if c.closed != 0 {
		unlock(&c.lock)
		panic(plainError("close of closed channel"))
	}
	c.closed = 1
	var woken gQueue
	for w := c.receivers.claim(); w != nil; w = c.receivers.claim() {
		c.clearElement(w.element)
		woken.pushBack(w.g)
	}
	for w := c.senders.claim(); w != nil; w = c.senders.claim() {
		woken.pushBack(w.g)
	}
	unlock(&c.lock)
	readyAll(&woken)
}

// A timer's channel looks unbuffered, so that Stop and Reset can take a value back unnoticed.
//
//go:linkname chanlen
func chanlen(c *hchan) int {
	if c == nil || c.timer != nil {
		return 0
	}
	return int(atomic.Loaduintptr(&c.count))
}

//go:linkname chancap
func chancap(c *hchan) int {
	if c == nil || c.timer != nil {
		return 0
	}
	return int(c.capacity)
}
