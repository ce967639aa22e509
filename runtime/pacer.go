package runtime

import _ "unsafe" // for go:linkname

import "internal/runtime/atomic"

const (
	// smallestGoal is the least heap that is worth a collection, at GOGC=100.
	smallestGoal = 4 << 20

	// stressStep is how much may be allocated between collections under GODEBUG=gcstress=1.
	stressStep = 32 << 10

	// collectionPeriod bounds the time between collections, so that finalizers run and memory
	// goes back to the system in a quiet program too.
	collectionPeriod = 120e9

	// retention is how long memory that a larger heap needed is kept for it to come back.
	retention = 1e9

	unlimited = 1<<63 - 1
)

// Marking starts a runway before the budget is used up. These bound its share of the budget, as all
// that is allocated on it survives the collection.
const (
	shortestRunway = 1.0 / 16
	longestRunway  = 0.4
)

const (
	// briefMarking is how many nanoseconds of marking are expected to fit in the first pause.
	briefMarking = 400e3

	// briefStackGrowth is how much deeper the stacks may then have become, as one is scanned whole.
	briefStackGrowth = 2 << 20
)

// The pacer decides when to collect, and when those who allocate must help. Its plain fields change
// with the collector's phase, or while the world is stopped.
var pacer struct {
	allocated atomic.Int64 // since marking last ended
	_         [120]byte

	trigger int64 // from which allocation goes through keepPace
	budget  int64 // how much may be allocated before the next marking should end

	live     uint64 // what the last collection left
	floating uint64 // the part of that which was allocated during marking

	// What the last marking took.
	work, time  int64
	stacks      uint64
	runwayShare float64

	// The plan for the marking in progress.
	runwayStart, runway, mostWork int64

	percent                      int32 // GOGC; negative for off
	limit                        int64 // GOMEMLIMIT
	stress, poisons, checksMarks bool

	peakGoal uint64 // the largest recent goal, and when it was set
	peakTime int64
	lastTime atomic.Int64 // of the last collection
}

func initPacer() {
	pacer.percent, pacer.limit, pacer.budget, pacer.trigger = 100, unlimited, unlimited, unlimited
	pacer.runwayShare = longestRunway
}

// configureCollector reads the environment and allows collections. No other goroutine runs yet.
func configureCollector() {
	if setting := gogetenv("GOGC"); setting == "off" {
		pacer.percent = -1
	} else if percent, ok := parseCount(setting); ok && percent < 1<<31 {
		pacer.percent = int32(percent)
	}
	if setting := gogetenv("GOMEMLIMIT"); setting != "" && setting != "off" {
		limit, ok := parseByteSize(setting)
		if !ok {
			print("GOMEMLIMIT=", setting, "\n")
			throw("malformed GOMEMLIMIT; see `go doc runtime/debug.SetMemoryLimit`")
		}
		pacer.limit = limit
	}
	pacer.stress = godebugValue("gcstress") == "1"
	pacer.poisons = pacer.stress || godebugValue("clobberfree") == "1"
	pacer.checksMarks = godebugValue("gccheckmark") == "1"
	history.started = nanotime()
	setBudget()
}

func parseCount(digits string) (count int64, ok bool) {
	for _, digit := range []byte(digits) {
		if digit -= '0'; digit > 9 || count > (unlimited-int64(digit))/10 {
			return 0, false
		}
		count = count*10 + int64(digit)
	}
	return count, digits != ""
}

func parseByteSize(text string) (size int64, ok bool) {
	shift := 0
	for i, unit := range [...]string{"TiB", "GiB", "MiB", "KiB", "B"} {
		if digits := len(text) - len(unit); digits > 0 && text[digits:] == unit {
			text, shift = text[:digits], 40-10*i
			break
		}
	}
	size, ok = parseCount(text)
	return size << shift, ok && size <= unlimited>>shift
}

// allocationSafePoint lets the goroutine yield, or collect, before it takes size more bytes.
func allocationSafePoint(size uintptr) {
	yieldIfAsked()
	if allocationIsDue(size) && canBlock() {
		keepPace(size)
	}
}

func allocationIsDue(size uintptr) bool {
	return pacer.allocated.Load()+int64(size) >= pacer.trigger
}

// keepPace starts a collection, or helps the one in progress as far as it has fallen behind.
//
//go:noinline
func keepPace(size uintptr) {
	finished := collector.finished.Load()
	due := func() bool { return allocationIsDue(size) && collector.finished.Load() == finished }
	for waits := 0; due(); {
		if collector.phase.Load() == phaseMarking {
			if behind, overdue := markingLag(size); !overdue {
				if behind || markingExhausted() {
					advanceCollection()
				}
				return
			}
		}
		if !advanceCollection() && !startCollection(false, due) {
			waitForCollectors(&waits)
		}
	}
}

// markingLag compares the work done with the runway used. The last collection's work should be done
// at the runway's end, and the most that there can be in another half of it.
func markingLag(size uintptr) (behind, overdue bool) {
	used := float64(pacer.allocated.Load()+int64(size)-pacer.runwayStart) / float64(pacer.runway)
	owed := float64(pacer.work)*min(used, 1) + float64(pacer.mostWork)*2*max(used-1, 0)
	behind = float64(marking.work.Load()) < owed
	return behind, behind && used > 1
}

// markingLooksBrief reports whether to try to mark everything in the first pause. The checking modes
// are there to try the write barrier.
func markingLooksBrief() bool {
	stacks, _ := stackUsage()
	return pacer.time < briefMarking && stacks < pacer.stacks+briefStackGrowth && !pacer.stress && !pacer.checksMarks
}

func paceMarking() {
	pacer.runwayStart = pacer.allocated.Load()
	pacer.runway = max(pacer.budget-pacer.runwayStart, int64(float64(pacer.budget)*pacer.runwayShare), reportStep)
	pacer.mostWork = int64(heapEstimate()/16) + pacer.work
	pacer.trigger = 0
}

// paceSweeping learns from the marking that has ended. The old budget holds until sweeping has ended.
func paceSweeping() {
	pacer.floating = uint64(pacer.allocated.Swap(0) - pacer.runwayStart)
	pacer.work, pacer.time = marking.work.Load(), markingTime()
	pacer.stacks, _ = stackUsage()
	if unassisted := pacer.time - marking.time[markAssisting].Load(); pacer.floating > 0 {
		needed := 1.25 * float64(pacer.floating) * float64(pacer.time) / float64(unassisted+1) / float64(pacer.budget)
		pacer.runwayShare = min(max(needed, (needed+pacer.runwayShare)/2, shortestRunway), longestRunway)
	}
	pacer.trigger = pacer.budget / 2
}

// heapEstimate is the size of the heap's objects, short of what processors have not yet reported.
func heapEstimate() uint64 {
	return pacer.live + uint64(pacer.allocated.Load())
}

func periodicCollectionDue(now int64) bool {
	last := pacer.lastTime.Load()
	return pacer.percent >= 0 && last != 0 && now-last > collectionPeriod
}

func heapGoal() uint64 {
	if pacer.budget == unlimited {
		return 1<<64 - 1
	}
	return pacer.live + uint64(pacer.budget)
}

func setBudget() {
	budget := int64(unlimited)
	if percent := uint64(pacer.percent); pacer.percent >= 0 {
		work := pacer.live - pacer.floating + history.stackBytes + globalsSize()
		goal := max(pacer.live+work/100*percent, smallestGoal/100*percent)
		budget = int64(min(max(goal-pacer.live, reportStep), unlimited))
	}
	if pacer.limit != unlimited {
		// Below some room the program would do nothing but collect; the limit is a soft one.
		room := pacer.limit - pacer.limit/32 - int64(pacer.live+memoryOutsideHeap())
		budget = min(budget, max(room, int64(pacer.live/8), 1<<20))
	}
	if pacer.stress && budget != unlimited {
		budget = max(stressStep, int64(pacer.live/32))
	}
	pacer.budget, pacer.trigger = budget, budget
	if pacer.time >= briefMarking && budget != unlimited {
		pacer.trigger -= int64(float64(budget) * pacer.runwayShare)
	}
}

// paceNextCollection takes the size of what has survived, and returns how many free pages should
// stay resident.
func paceNextCollection(live uint64) (keep uintptr) {
	now := nanotime()
	pacer.live, pacer.floating = live, min(pacer.floating, live)
	pacer.lastTime.Store(now)
	setBudget()
	goal := min(heapGoal(), 2*uint64(heap.pages<<pageShift))
	if goal >= pacer.peakGoal || now-pacer.peakTime > retention {
		pacer.peakGoal, pacer.peakTime = goal, now
	}
	resident := min(pacer.peakGoal+pacer.peakGoal/8+arenaStep, uint64(pacer.limit))
	return uintptr(max(int64(resident>>pageShift)-int64(heapPagesInUse()), 0))
}

//go:linkname setGCPercent runtime/debug.setGCPercent
func setGCPercent(percent int32) (old int32) {
	changePace(func() { old, pacer.percent = pacer.percent, max(percent, -1) })
	return old
}

//go:linkname setMemoryLimit runtime/debug.setMemoryLimit
func setMemoryLimit(limit int64) (old int64) {
	if limit < 0 {
		return pacer.limit
	}
	changePace(func() { old, pacer.limit = pacer.limit, limit })
	return old
}

// changePace changes a setting. A collection in progress goes by it when it ends, so none is left
// running by a call that turns them off.
func changePace(change func()) {
	pauseProgram()
	change()
	if collector.phase.Load() == phaseIdle {
		setBudget()
	}
	started := collector.started.Load()
	resumeProgram()
	awaitCollection(started)
}
