package runtime

import (
	"internal/runtime/atomic"
	"internal/strconv"
	"unsafe"
)

// A program dies of a panic that nothing recovered, of a fatal error that is its own fault, or of
// a throw, which means that the runtime's own state cannot be trusted. The first thread to report
// keeps the console, so that any other waits there for the end.

// A tracebackMode says how much a crash report shows.
type tracebackMode uint32

const (
	tracebackSingle tracebackMode = 1 << iota // the goroutine that failed
	tracebackAll                              // the others too
	tracebackSystem                           // the runtime's frames and goroutines too
	tracebackCrash                            // then die of SIGABRT, for a core dump
)

var crash struct {
	depth atomic.Int32 // how many times the reporting thread has failed

	// The modes are stored with tracebackSingle inverted, so that zero is the default.
	mode, environmentMode atomic.Uint32
}

func currentTracebackMode() tracebackMode {
	return tracebackMode(crash.mode.Load()) ^ tracebackSingle
}

func parseTracebackMode(level string) tracebackMode {
	switch level {
	case "none":
		return 0
	case "", "single":
		return tracebackSingle
	case "all":
		level = "1"
	case "system":
		level = "2"
	case "crash":
		return tracebackSingle | tracebackAll | tracebackSystem | tracebackCrash
	}
	switch n, _ := strconv.Atoi(level); {
	case n <= 0:
		return tracebackAll
	case n == 1:
		return tracebackSingle | tracebackAll
	}
	return tracebackSingle | tracebackAll | tracebackSystem
}

func setTracebackFromEnvironment(level string) {
	crash.environmentMode.Store(uint32(parseTracebackMode(level) ^ tracebackSingle))
	crash.mode.Store(crash.environmentMode.Load())
}

// setTraceback can only add to what GOTRACEBACK asks for.
//
//go:linkname setTraceback runtime/debug.SetTraceback
func setTraceback(level string) {
	least := tracebackMode(crash.environmentMode.Load()) ^ tracebackSingle
	crash.mode.Store(uint32((parseTracebackMode(level) | least) ^ tracebackSingle))
}

// setCrashFD returns the descriptor that the caller must close, or all ones for none.
//
//go:linkname setCrashFD
func setCrashFD(descriptor uintptr) uintptr {
	if crash.depth.Load() != 0 {
		return descriptor
	}
	return crashOutput.Swap(descriptor+1) - 1
}

// beginCrash takes the console for good, and stops what else it can.
func beginCrash() {
	printlock()
	switch crash.depth.Add(1) {
	case 1:
		freezeTheWorld()
	case 2:
		print("panic during panic\n")
	case 3:
		print("stack trace unavailable\n")
		exit(4)
	default:
		exit(5)
	}
}

// printStacks prints those that the mode asks for, of which u is the running one. They include
// those of a bubble that is stuck.
func printStacks(gp *g, u unwinder, mode tracebackMode, stuck *bubble) {
	mp := currentM()
	if mode&tracebackSingle != 0 {
		t := traceback{&console.printer, mode&tracebackSystem != 0}
		if gp == mp.curg {
			t.text("\n")
			t.goroutine(gp, u)
		} else if t.system {
			t.text("\nruntime stack:\n")
			t.frames(u)
		}
		if mode&tracebackAll != 0 || gp != mp.curg {
			t.others(gp, nil)
		} else if stuck != nil {
			t.others(gp, stuck)
		}
	}
}

// endCrash ends the process.
func endCrash(mode tracebackMode) {
	console.flush()
	if mode&tracebackCrash != 0 {
		dieFromSignal(_SIGABRT)
	}
	if isLibrary {
		dieFromSignal(libraryDeath)
	}
	exit(2)
}

func printFault(gp *g) {
	if gp.sig != 0 {
		print("[signal ", signalName(gp.sig), " code=", hex(gp.sigcode), " addr=", hex(gp.sigaddr),
			" pc=", hex(gp.sigpc), "]\n")
	}
}

// forThrow adds what it takes to find a bug in the runtime, unless tracebacks are off.
func (mode tracebackMode) forThrow() tracebackMode {
	return mode | tracebackAll | tracebackSystem
}

// throw reports a failure of the runtime.
//
//go:linkname throw
//go:nosplit
func throw(message string) {
	dieOf(message, frameAddress(), currentTracebackMode().forThrow())
}

// fatal reports an error of the program from which it may not recover.
//
//go:nosplit
func fatal(message string) {
	dieOf(message, frameAddress(), currentTracebackMode())
}

//go:nosplit
func dieOf(message string, fp uintptr, mode tracebackMode) {
	gp := getg()
	systemstack(func() {
		beginCrash()
		if p := gp.panics.newest; p != nil && crash.depth.Load() == 1 && mode&tracebackSystem == 0 {
			if printPanics(p) {
				print("\t")
			}
		}
		print("fatal error: ")
		console.indented(message)
		print("\n")
		printFault(gp)
		printStacks(gp, unwindFrom(fp).within(currentM().curg), mode, nil)
		endCrash(mode)
	})
}

// fatalSignal reports a signal that cannot become a panic. It runs in the handler.
func fatalSignal(description string, sig uint32, code, address uintptr, gp *g, context *signalContext) {
	beginCrash()
	mp, at, mode := currentM(), context.interruption(), currentTracebackMode().forThrow()
	libraryDeath = sig
	print(description, "\nPC=", hex(at.pc), " m=", mp.id, " sigcode=", int32(code))
	if sig == _SIGSEGV || sig == _SIGBUS {
		print(" addr=", hex(address))
	}
	print("\n")
	if sig == _SIGILL || sig == _SIGFPE {
		printInstruction(at.pc)
	}
	if iscgo && gp.status == gSyscall && findFunction(at.pc) == nil {
		print("signal arrived during cgo execution\n")
	}
	printStacks(gp, unwindInterrupted(at, mp.curg), mode, nil)
	if mode&tracebackSingle != 0 {
		print("\n")
		context.printRegisters()
	}
	endCrash(mode)
}

// printInstruction shows the code at pc, as far as it is sure to be mapped.
func printInstruction(pc uintptr) {
	const longestInstruction = 16
	print("instruction bytes:")
	for i := range min(longestInstruction, physPageSize-pc%physPageSize) {
		print(" ", hex(*(*byte)(unsafe.Pointer(pc + i))))
	}
	print("\n")
}

// panicInRuntime reports a panic at a point where deferred calls cannot run.
func panicInRuntime(value any) {
	if e, ok := value.(errorString); ok {
		value = string(e)
	}
	printlock()
	print("panic: ")
	printPanicValue(value)
	print("\n")
	if getg() != currentM().curg {
		throw("panic on system stack")
	}
	throw("panic holding locks")
}

// fatalPanic reports the panics of the running goroutine, of which p is the newest.
func fatalPanic(p *panicRecord) {
	deadlock, _ := p.value.(synctestDeadlockError)
	describePanics(p)
	gp, fp := getg(), frameAddress()
	systemstack(func() {
		beginCrash()
		printPanics(p)
		printFault(gp)
		printStacks(gp, unwindFrom(fp), currentTracebackMode(), deadlock.bubble)
		endCrash(currentTracebackMode())
	})
}

// describePanics replaces values by what their methods say, while the program can still run.
func describePanics(p *panicRecord) {
	defer func() {
		const message = "panic while printing panic value: "
		switch value := recover().(type) {
		case nil:
		case string:
			throw(message + value)
		default:
			throw(message + "type " + toRType(efaceOf(&value)._type).string())
		}
	}()
	for ; p != nil; p = p.older {
		if p.repeatsOlder() {
			continue
		}
		switch value := p.value.(type) {
		case error:
			p.value = value.Error()
		case interface{ String() string }:
			p.value = value.String()
		}
	}
}

// repeatsOlder reports whether p carries on with the very value of the panic before it.
func (p *panicRecord) repeatsOlder() bool {
	older := p.older
	if older != nil && !older.goexit && *efaceOf(&older.value) == *efaceOf(&p.value) {
		older.repanicked = true
	}
	return older != nil && older.repanicked
}

// printPanics prints the panics up to p, oldest first, and reports whether there were any.
func printPanics(p *panicRecord) (printed bool) {
	// A stack overflow can leave too many for recursion, so the list is turned round in place.
	var newer *panicRecord
	for p != nil {
		p.repeatsOlder()
		p, p.older, newer = p.older, newer, p
	}
	repeated := false
	for p = newer; p != nil; p, repeated = p.older, p.repanicked {
		if p.goexit || repeated {
			continue
		}
		if printed {
			print("\t")
		}
		printed = true
		print("panic: ")
		printPanicValue(p.value)
		switch {
		case p.recovered && p.repanicked:
			print(" [recovered, repanicked]")
		case p.recovered:
			print(" [recovered]")
		}
		print("\n")
	}
	return printed
}

// The library's ways to die.

//go:linkname sync_throw sync.throw
func sync_throw(message string) { throw(message) }

//go:linkname sync_fatal sync.fatal
func sync_fatal(message string) { fatal(message) }

//go:linkname internalSync_throw internal/sync.throw
func internalSync_throw(message string) { throw(message) }

//go:linkname internalSync_fatal internal/sync.fatal
func internalSync_fatal(message string) { fatal(message) }

//go:linkname rand_fatal crypto/rand.fatal
func rand_fatal(message string) { fatal(message) }

//go:linkname sysrand_fatal crypto/internal/sysrand.fatal
func sysrand_fatal(message string) { fatal(message) }

//go:linkname fips_fatal crypto/internal/fips140.fatal
func fips_fatal(message string) { fatal(message) }

//go:linkname maps_fatal internal/runtime/maps.fatal
func maps_fatal(message string) { fatal(message) }

//go:linkname cgroup_throw internal/runtime/cgroup.throw
func cgroup_throw(message string) { throw(message) }
