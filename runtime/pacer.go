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

// The pacer decides when to collect. Its plain fields change only while the world is stopped.
var pacer struct {
	allocated atomic.Int64 // since the last collection
	_         [120]byte

	budget int64  // how much may be allocated before the next one
	live   uint64 // what the last one left

	percent         int32 // GOGC; negative for off
	limit           int64 // GOMEMLIMIT
	stress, poisons bool

	peakGoal uint64 // the largest recent goal, and when it was set
	peakTime int64
	lastTime atomic.Int64 // of the last collection
}

func initPacer() {
	pacer.percent, pacer.limit, pacer.budget = 100, unlimited, unlimited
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
	if collector.isMarking {
		throw("allocation while marking")
	}
	yieldIfAsked()
	due := func() bool { return pacer.allocated.Load()+int64(size) >= pacer.budget }
	if due() && canBlock() {
		cycles := history.cycles
		collect(false, func() bool { return history.cycles == cycles && due() }, nil)
	}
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
		work := pacer.live + history.stackBytes + globalsSize()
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
	pacer.budget = budget
}

// pace plans the next collection after one has ended, and returns how many free pages should
// stay resident.
func pace() (keep uintptr) {
	now := nanotime()
	pacer.allocated.Store(0)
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
	stopTheWorld()
	old, pacer.percent = pacer.percent, max(percent, -1)
	setBudget()
	startTheWorld()
	return old
}

//go:linkname setMemoryLimit runtime/debug.setMemoryLimit
func setMemoryLimit(limit int64) (old int64) {
	stopTheWorld()
	if old = pacer.limit; limit >= 0 {
		pacer.limit = limit
		setBudget()
	}
	startTheWorld()
	return old
}
