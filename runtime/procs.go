package runtime

import "internal/runtime/atomic"

// procsChosen is set while GOMAXPROCS has a value that the user asked for.
var procsChosen atomic.Bool

// NumCPU returns the number of CPUs that the process could use when it started.
func NumCPU() int {
	return int(ncpu)
}

// GOMAXPROCS returns how many threads may run Go code at once, and sets that number to n if n is
// positive. Until it is set, here or by the environment variable, the number follows the process's
// CPU affinity and its cgroup's CPU limit.
func GOMAXPROCS(n int) int {
	previous := int(atomic.Loadint32(&gomaxprocs))
	if n > 0 {
		procsChosen.Store(true)
		changeProcs(int32(min(n, maxProcs)), true)
	}
	return previous
}

// SetDefaultGOMAXPROCS makes [GOMAXPROCS] follow the CPU affinity and limit again, whatever the
// environment variable says.
func SetDefaultGOMAXPROCS() {
	procsChosen.Store(false)
	changeProcs(defaultProcs(), false)
}

// defaultProcsChanged reports whether updateDefaultProcs has something to do.
func defaultProcsChanged() bool {
	return !procsChosen.Load() && debug.updatemaxprocs.Load() != 0 && defaultProcs() != atomic.Loadint32(&gomaxprocs)
}

func updateDefaultProcs() {
	if defaultProcsChanged() {
		changeProcs(defaultProcs(), false)
	}
}

func initProcs() {
	count, ok := parseInt32(gogetenv("GOMAXPROCS"))
	if ok && count > 0 {
		procsChosen.Store(true)
	} else {
		count = defaultProcs()
	}
	resizeProcs(min(count, maxProcs))
	lock(&sched.lock)
	for i := gomaxprocs - 1; i > 0; i-- {
		allp[i].shelve()
	}
	unlock(&sched.lock)
}

func changeProcs(count int32, chosen bool) {
	if count == atomic.Loadint32(&gomaxprocs) {
		return
	}
	pauseProgram()
	if chosen || !procsChosen.Load() {
		resizeProcs(count)
	}
	resumeProgram()
}

// resizeProcs runs while the world is stopped.
func resizeProcs(count int32) {
	for id := createdProcs; id < count; id++ {
		allp[id] = &p{id: id}
		atomic.Storeint32(&createdProcs, id+1)
	}
	previous := gomaxprocs
	lock(&sched.lock)
	chargeProcessors()
	atomic.Storeint32(&gomaxprocs, count)
	unlock(&sched.lock)
	if mp := currentM(); mp.p.id >= count {
		mp.release()
		mp.acquire(allp[0])
	}
	var orphans gQueue
	for id := count; id < previous; id++ {
		pp := allp[id]
		for gp := pp.takeLocal(); gp != nil; gp = pp.takeLocal() {
			orphans.pushBack(gp)
		}
		pp.timers.evacuate()
		pp.recycleExited()
		pp.spareStacks.flush()
	}
	share(&orphans)
}
