package runtime

import (
	"internal/runtime/atomic"
	"unsafe"
)

// never is later than any time on the monotonic clock.
const never = 1<<63 - 1

// A timer calls a function at a time on the monotonic clock, or on its bubble's.
//
// The timer of a channel is in a heap only while a goroutine waits on the channel, so the collector
// can free an abandoned one. At other times it fires when somebody looks at the channel.
type timer struct {
	lock     mutex // taken before the lock of a heap or of the channel
	watchers int32 // goroutines that wait on the channel
	when     int64 // 0 when stopped; may be read as a hint without the lock
	period   int64

	// These are constant while the timer is set. fire must not block.
	fire     func(argument any, _ uintptr, lateness int64)
	argument any
	channel  *hchan
	bubble   *bubble

	// These change under the lock of the heap. Only the holder of the timer's lock adds it to one.
	heap  atomic.Pointer[timerHeap]
	index int32
	rank  uint32 // orders the timers of a bubble that are due at the same time
}

func (t *timer) now() int64 {
	if t.bubble != nil {
		return t.bubble.now
	}
	return nanotime()
}

// set makes the timer fire at when, or stops it if that is 0. It reports whether the timer had yet
// to fire, or its channel had yet to deliver the value.
func (t *timer) set(when, period int64) (pending bool) {
	lock(&t.lock)
	pending = t.when != 0
	if c := t.channel; c != nil && atomic.Loaduintptr(&c.count) > 0 {
		lock(&c.lock)
		result, _ := c.tryReceive(nil)
		unlock(&c.lock)
		pending = pending || result == transferred
	}
	t.when, t.period = when, period
	t.reschedule()
	unlock(&t.lock)
	return pending
}

// reschedule puts the locked timer in the heap where it belongs now, if any.
func (t *timer) reschedule() {
	if h := t.heap.Load(); h != nil {
		h.remove(t)
	}
	switch {
	case t.when == 0 || t.channel != nil && t.watchers == 0:
	case t.bubble != nil:
		t.rank = cheaprand()
		t.bubble.timers.add(t)
	case currentP().timers.add(t):
		announceTimer(t.when)
	}
}

// addWatchers brackets a wait on the timer's channel.
func (t *timer) addWatchers(delta int32) {
	lock(&t.lock)
	if t.watchers += delta; t.watchers == 0 || t.watchers == delta {
		t.reschedule()
	}
	unlock(&t.lock)
}

func (t *timer) fireIfDue() {
	if when := atomic.Loadint64(&t.when); when != 0 {
		if now := t.now(); when <= now {
			t.expire(now)
		}
	}
}

// expire fires the timer if it is still due, and in any case reschedules it.
func (t *timer) expire(now int64) {
	lock(&t.lock)
	when := t.when
	due := when != 0 && when <= now
	if due {
		if t.channel != nil {
			// Under the lock, so that no value arrives after Stop or Reset has returned.
			t.fire(t.argument, 0, now-when)
		}
		atomic.Storeint64(&t.when, nextPeriod(when, t.period, now))
	}
	t.reschedule()
	unlock(&t.lock)
	if due && t.channel == nil {
		t.fire(t.argument, 0, now-when)
	}
}

// nextPeriod returns the first multiple of period after when that is later than now, or 0.
func nextPeriod(when, period, now int64) int64 {
	if period <= 0 {
		return 0
	}
	return saturatingAdd(now-(now-when)%period, period)
}

func saturatingAdd(time, duration int64) int64 {
	if sum := time + duration; sum >= time {
		return sum
	}
	return never
}

// announceTimer sees to it that an idle thread, if there is one, wakes for a new timer.
func announceTimer(when int64) {
	initPoller()
	if until := poller.until.Load(); until == 0 {
		announceHandOff()
	} else if when < until {
		interruptPoller()
	}
}

// earliestTimer returns never if no p has a timer.
func earliestTimer() int64 {
	earliest := int64(never)
	for _, pp := range allp[:gomaxprocs] {
		earliest = min(earliest, pp.timers.earliest())
	}
	return earliest
}

// timersUnattended reports whether there are timers and no thread waits for them.
func timersUnattended() bool {
	return poller.until.Load() == 0 && earliestTimer() != never
}

//go:linkname timeSleep time.Sleep
func timeSleep(duration int64) {
	if duration <= 0 {
		return
	}
	gp := getg()
	if gp.sleepTimer == nil {
		gp.sleepTimer = &timer{fire: wakeSleeper, argument: gp}
	}
	t := gp.sleepTimer
	t.bubble = gp.bubble
	when := saturatingAdd(t.now(), duration)
	prepareToPark(waitReasonSleep)
	t.set(when, 0)
	park()
}

func wakeSleeper(sleeper any, _ uintptr, _ int64) {
	ready(sleeper.(*g))
}

// A timeTimer starts like time.Timer and time.Ticker.
type timeTimer struct {
	_           unsafe.Pointer
	initialised bool
	timer
}

// newTimer gets the channel that fire sends on, unless GODEBUG asks for asynchronous timers.
//
//go:linkname newTimer time.newTimer
func newTimer(when, period int64, fire func(any, uintptr, int64), argument any, c *hchan) *timeTimer {
	t := &timeTimer{initialised: true}
	t.fire, t.argument, t.bubble = fire, argument, getg().bubble
	if c != nil && debug.asynctimerchan.Load() == 0 {
		t.channel, c.timer = c, &t.timer
	}
	resetTimer(t, when, period)
	return t
}

//go:linkname stopTimer time.stopTimer
func stopTimer(t *timeTimer) bool {
	if t.bubble != nil && getg().bubble == nil {
		fatal("stop of synctest timer from outside bubble")
	}
	return t.set(0, 0)
}

//go:linkname resetTimer time.resetTimer
func resetTimer(t *timeTimer, when, period int64) bool {
	if t.bubble != nil && getg().bubble == nil {
		fatal("reset of synctest timer from outside bubble")
	}
	pending := t.set(when, period)
	if t.bubble != nil {
		// A bubble looks at its timers only when all its goroutines are blocked.
		t.fireIfDue()
	}
	return pending
}

// haveHighResSleep is read by the tests of package time.
//
//go:linkname haveHighResSleep
var haveHighResSleep = true
