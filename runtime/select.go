package runtime

import "unsafe"

// An scase is one case of a select statement. Lowering knows the layout.
type scase struct {
	channel *hchan
	element unsafe.Pointer
	sends   uintptr // 0 or 1

	// inLockOrder is unrelated to this case: read down the list, it gives the channels by address.
	inLockOrder *hchan
}

type selectCases []scase

// block is a select statement without cases.
//
//go:linkname block
func block() {
	parkForever(waitReasonSelectNoCases)
}

// selectgo runs a select statement and returns the index of the chosen case, or -1 for default.
//
//go:linkname selectgo
func selectgo(first *scase, count int, block bool) (index int, received bool) {
	yieldIfAsked()
	cases := selectCases(unsafe.Slice(first, count))
	timers := false
	for i := range cases {
		if c := cases[i].channel; c != nil {
			c.checkBubble("select on synctest channel from outside bubble")
			if c.timer != nil {
				c.timer.fireIfDue()
				timers = true
			}
		}
	}

	// A case that is ready needs only its own lock. To know that none is takes them all.
	result := wouldBlock
	if index = cases.pickReady(); index >= 0 {
		var partner *g
		c := cases[index].channel
		lock(&c.lock)
		result, partner = cases[index].attempt()
		c.unlockAndReady(partner)
	}
	if result == wouldBlock {
		if timers = timers && block; timers {
			cases.addTimerWatchers(1)
		}
		index, result = cases.selectUnderLocks(block)
		if timers {
			cases.addTimerWatchers(-1)
		}
	}
	if index < 0 {
		return -1, false
	}
	if cases[index].sends == 0 {
		return index, result == transferred
	}
	if result == foundClosed {
		panicSendOnClosed()
	}
	return index, false
}

// pickReady returns a random one of the cases that seem ready, or -1.
func (cases selectCases) pickReady() int {
	chosen, candidates := -1, uint32(0)
	for i := range cases {
		c := cases[i].channel
		if c == nil || cases[i].sends != 0 && !c.maySend() || cases[i].sends == 0 && !c.mayReceive() {
			continue
		}
		if candidates++; candidates == 1 || cheaprandn(candidates) == 0 {
			chosen = i
		}
	}
	return chosen
}

// attempt needs the channel's lock.
func (s *scase) attempt() (result outcome, partner *g) {
	if s.sends != 0 {
		return s.channel.trySend(s.element)
	}
	return s.channel.tryReceive(s.element)
}

func (s *scase) queue() *waitQueue {
	if s.sends != 0 {
		return &s.channel.senders
	}
	return &s.channel.receivers
}

func (cases selectCases) addTimerWatchers(delta int32) {
	for i := range cases {
		if c := cases[i].channel; c != nil && c.timer != nil {
			c.timer.addWatchers(delta)
		}
	}
}

func (cases selectCases) selectUnderLocks(block bool) (int, outcome) {
	gp := getg()
	var few [4]waiter
	waiters := few[:]
	if block && len(cases) > len(few) {
		if len(gp.selectWaiters) < len(cases) {
			gp.selectWaiters = make([]waiter, len(cases))
		}
		waiters = gp.selectWaiters
	}

	cases.sortChannels()
	cases.forEachLock(lock)
	// A failed attempt has removed the stale waiters that made its case seem ready.
	for index := cases.pickReady(); index >= 0; index = cases.pickReady() {
		if result, partner := cases[index].attempt(); result != wouldBlock {
			cases.forEachLock(unlock)
			if partner != nil {
				ready(partner)
			}
			return index, result
		}
	}
	if !block {
		cases.forEachLock(unlock)
		return -1, wouldBlock
	}

	reason := waitReasonSelect
	if gp.bubble != nil {
		reason = waitReasonBubbleSelect
	}
	for i := range cases {
		if s := &cases[i]; s.channel != nil {
			waiters[i] = waiter{g: gp, element: noescape(s.element), selecting: true}
			s.queue().add(&waiters[i])
			if s.channel.bubble == nil {
				reason = waitReasonSelect
			}
		}
	}
	prepareToPark(reason)
	cases.forEachLock(unlock)
	park()
	return cases.withdraw(gp, waiters)
}

// withdraw leaves the queues of the cases that lost, and returns the one that won.
func (cases selectCases) withdraw(gp *g, waiters []waiter) (index int, result outcome) {
	winner := (*waiter)(gp.selectWinner.Load())
	result = foundClosed
	if winner.completed {
		result = transferred
	}
	for i := range cases {
		s, w := &cases[i], &waiters[i]
		if w == winner {
			index = i
		} else if s.channel != nil {
			lock(&s.channel.lock)
			if w.queued {
				s.queue().remove(w)
			}
			unlock(&s.channel.lock)
		}
	}
	*(*unsafe.Pointer)(unsafe.Pointer(&gp.selectWinner)) = nil // nobody can reach it any more
	return index, result
}

// sortChannels fills inLockOrder, by Shell's method.
func (cases selectCases) sortChannels() {
	for i := range cases {
		cases[i].inLockOrder = cases[i].channel
	}
	gap := 1
	for gap < len(cases)/3 {
		gap = 3*gap + 1
	}
	for ; gap > 0; gap /= 3 {
		for i := gap; i < len(cases); i++ {
			c, j := cases[i].inLockOrder, i
			for ; j >= gap && uintptr(unsafe.Pointer(cases[j-gap].inLockOrder)) > uintptr(unsafe.Pointer(c)); j -= gap {
				cases[j].inLockOrder = cases[j-gap].inLockOrder
			}
			cases[j].inLockOrder = c
		}
	}
}

// forEachLock visits the lock of each channel once, in lock order.
//
//lathe:inline
func (cases selectCases) forEachLock(visit func(*mutex)) {
	var previous *hchan
	for i := range cases {
		if c := cases[i].inLockOrder; c != previous {
			visit(&c.lock)
			previous = c
		}
	}
}
