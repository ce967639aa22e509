package runtime

import "internal/runtime/atomic"

// background is the goroutine that takes a collection further when no other does: it ends marking,
// sweeps, and gives memory back to the system.
var background backgroundState

type backgroundState struct {
	g           *g
	parked      atomic.Uint32 // whoever clears it readies g
	releaseDue  atomic.Bool
	pagesToKeep uintptr
}

func createBackground() {
	gp := newSystemGoroutine(background.run)
	gp.status, gp.waitReason = gWaiting, waitReasonGCIdle
	background.g = gp
	background.parked.Store(1)
}

func wakeBackground() {
	if background.parked.CompareAndSwap(1, 0) {
		ready(background.g)
	}
}

func (b *backgroundState) hasWork() bool {
	phase := collector.phase.Load()
	return phase == phaseSweeping || phase == phaseMarking && markingExhausted() || b.releaseDue.Load()
}

func (b *backgroundState) run() {
	for {
		for waits := 0; b.hasWork(); {
			switch {
			case advanceCollection():
			case b.releaseDue.Load():
				b.releaseDue.Store(false)
				releasePages(b.pagesToKeep, &releaseTime.background)
			default:
				waitForCollectors(&waits)
			}
		}
		prepareToPark(waitReasonGCIdle)
		b.parked.Store(1)
		if b.hasWork() && b.parked.CompareAndSwap(1, 0) {
			cancelPark()
		} else {
			park()
		}
	}
}
