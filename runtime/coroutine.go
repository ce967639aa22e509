package runtime

import _ "unsafe" // for go:linkname

// A coro lets two goroutines take turns on one thread, without the scheduler. Package iter builds
// Pull on it. Its fields belong to whichever of the two is running.
type coro struct {
	waiting *g // the other one; nil once the body has ended
	body    func(*coro)
	lock    threadLock // at creation; every switch must find it unchanged
}

// A threadLock is the state that LockOSThread changes.
type threadLock struct {
	thread        *m
	byUser, inner uint32
}

func currentThreadLock() threadLock {
	mp := currentM()
	return threadLock{getg().lockedm, mp.lockedByUser, mp.lockedByInner}
}

//go:linkname newcoro
func newcoro(body func(*coro)) *coro {
	c := &coro{body: body, lock: currentThreadLock()}
	gp := newGoroutine(corostart, returnAddress())
	gp.coroutine, c.waiting = c, gp
	gp.status, gp.waitReason = gWaiting, waitReasonCoroutine
	return c
}

func corostart() {
	c := getg().coroutine
	c.body(c)
}

// coroswitch blocks the caller and continues the other goroutine.
//
//go:linkname coroswitch
func coroswitch(c *coro) {
	yieldIfAsked()
	gp := getg()
	next := c.exchange(gp, gp)
	prepareToPark(waitReasonCoroutine)
	if gp.bubble != nil {
		gp.bubble.deactivate()
	}
	gp.m.adopt(next)
	switchContext(&gp.context, &next.context, next)
}

// leaveCoroutine returns the goroutine that must run in place of gp, which is exiting, or nil.
func (gp *g) leaveCoroutine() *g {
	c := gp.coroutine
	if c == nil {
		return nil
	}
	gp.coroutine = nil
	return c.exchange(gp, nil)
}

// exchange returns the waiting goroutine, which inherits gp's thread, and puts another in its place.
//
//lathe:inline
func (c *coro) exchange(gp, replacement *g) *g {
	next := c.waiting
	if next == nil {
		throw("coroswitch on exited coro")
	}
	c.waiting = replacement
	if gp.lockedm != nil || c.lock.thread != nil {
		c.passThreadLock(gp, next)
	}
	next.markRunnable()
	return next
}

//go:noinline
func (c *coro) passThreadLock(from, to *g) {
	if got, want := currentThreadLock(), c.lock; got != want {
		print("coro: got thread ", got.thread, ", want ", want.thread, "\n")
		print("coro: got lock internal ", got.inner, ", want ", want.inner, "\n")
		print("coro: got lock external ", got.byUser, ", want ", want.byUser, "\n")
		throw("coro: OS thread locking must match locking at coroutine creation")
	}
	mp := from.m
	from.lockedm, to.lockedm, mp.lockedg = nil, mp, to
}
