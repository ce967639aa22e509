package runtime

// history describes past collections. It changes only in their pauses and at their ends.
var history struct {
	started        int64
	cycles, forced uint32
	pauseTotal     uint64
	pausedLately   int64              // the part of that which belongs to no collection yet
	pauses, ends   [keptPauses]uint64 // for each collection, the sum of its pauses, and the end of the last

	stopping, stopped timeHistogram

	// Nanoseconds for which processors could not run the program.
	stoppedCPU uint64
	markingCPU [markInPause]uint64

	// What the last collection found.
	scannable, stackBytes uint64
}

// A cycleRecord gathers the facts about one collection.
type cycleRecord struct {
	began, marked         int64
	firstPause, allPauses int64
	forced                bool
	heapBefore, heapAfter uint64
	goal                  uint64
}

// addPauses follows each pause from the collection's first on.
func (c *cycleRecord) addPauses() {
	c.allPauses, history.pausedLately = c.allPauses+history.pausedLately, 0
	if c.firstPause == 0 {
		c.firstPause = c.allPauses
	}
	if c.marked != 0 {
		c.addToHistory()
	}
}

func (c *cycleRecord) markingEnded() {
	c.marked, c.heapAfter, c.goal = nanotime(), heapEstimate(), heapGoal()
}

func (c *cycleRecord) addToHistory() {
	seconds, nanoseconds := walltime()
	history.pauses[history.cycles%keptPauses] = uint64(c.allPauses)
	history.ends[history.cycles%keptPauses] = uint64(seconds)*1e9 + uint64(nanoseconds)
	for role := range history.markingCPU {
		history.markingCPU[role] += uint64(marking.time[role].Load())
	}
	history.stackBytes = uint64(marking.stackBytes.Load())
	history.cycles++
	if c.forced {
		history.forced++
	}
}

// print writes the line of GODEBUG=gctrace=1 in the standard form.
func (c *cycleRecord) print() {
	milliseconds := func(ns int64, after string) {
		n := ns / 1e3
		print(n/1000, ".", n/100%10, n/10%10, n%10, after)
	}
	procs, laterPauses := int64(gomaxprocs), c.allPauses-c.firstPause
	printlock()
	print("gc ", history.cycles, " @")
	milliseconds((c.began-history.started)/1e3, "s ")
	print(int(100*collectorShare()), "%: ")
	milliseconds(c.firstPause, "+")
	milliseconds(max(c.marked-c.began-c.allPauses, 0), "+")
	milliseconds(laterPauses, " ms clock, ")
	milliseconds(c.firstPause*procs, "+")
	milliseconds(marking.time[markAssisting].Load(), "/")
	milliseconds(marking.time[markOnDuty].Load(), "/")
	milliseconds(marking.time[markIdle].Load(), "+")
	milliseconds(laterPauses*procs, " ms cpu, ")
	print(c.heapBefore>>20, "->", c.heapAfter>>20, "->", pacer.live>>20, " MB, ", c.goal>>20, " MB goal, ",
		history.stackBytes>>20, " MB stacks, ", globalsSize()>>20, " MB globals, ", procs, " P")
	if c.forced {
		print(" (forced)")
	}
	print("\n")
	printunlock()
}

// availableCPU returns the nanoseconds that all processors have had since the start.
func availableCPU() uint64 {
	return uint64(nanotime()-history.started) * uint64(gomaxprocs)
}

// collectorCPU returns the part of that which has gone to collections.
func collectorCPU() uint64 {
	total := history.stoppedCPU
	for _, time := range history.markingCPU {
		total += time
	}
	return total
}

// collectorShare leaves out the time of processors that would have been idle.
func collectorShare() float64 {
	return min(float64(collectorCPU()-history.markingCPU[markIdle])/float64(availableCPU()), 1)
}
