package runtime

import (
	"internal/runtime/exithook"
	"unsafe"
)

// These are constant after start-up.
var (
	mainGoroutine *g
	startTime     int64 // on the monotonic clock
)

// start is called by the entry point, with the stack pointer that the kernel gave it. No package is
// initialised yet, so what it uses must be static data.
//
//go:linkname start
func start(sp unsafe.Pointer) {
	m0.register()
	boot(parseProcessStack(sp))
	m0.runMain()
}

// boot prepares all that goroutines need, on the first thread.
func boot(passed processStack) {
	mp := &m0
	mp.exists, sched.threads = true, 1
	auxv = passed.auxiliary
	if size := auxiliaryValue(auxPageSize); size != 0 {
		physPageSize = size
	}
	if base := auxiliaryValue(auxVDSO); base != 0 {
		initVDSO(base)
	}
	startTime = nanotime()
	ncpu = usableCPUs()
	if !isLibrary {
		openStandardDescriptors()
	}

	initHeap()
	allp[0], gomaxprocs, createdProcs = &p0, 1, 1
	p0.state = pHeld
	mp.acquire(&p0)

	initEnvironment(passed)
	if secureMode() {
		hideTracebacks()
	}
	detectProcessor(gogetenv("GODEBUG"))
	initRandom((*[16]byte)(unsafe.Pointer(auxiliaryValue(auxRandom))))
	initSignals()
	mp.initThread()
	applyLinkedStrings()
	setGodebug(gogetenv("GODEBUG"))
	setTracebackFromEnvironment(gogetenv("GOTRACEBACK"))
	initCPULimit()
	initProcs()
	configureCollector()
}

func (mp *m) runMain() {
	mainGoroutine = newGoroutine(main, 0)
	mp.chosen = mainGoroutine
	mp.schedule()
	mp.retire()
}

//go:linkname main_main main.main
func main_main()

// main is the first goroutine.
func main() {
	exithook.Gosched, exithook.Throw = Gosched, throw
	exithook.Goid = func() uint64 { return getg().goid }
	initializePackages()
	if iscgo {
		cLibrary.admitGuests()
	}
	if isLibrary {
		return
	}

	main_main()

	awaitPanics()
	exithook.Run(0)
	exit(0)
}

// initializePackages stays on the first thread. Some C libraries work only there, and an initialiser
// can then keep main.main there too.
//
//lathe:wrapper
func initializePackages() {
	lockOSThread()
	defer unlockOSThread()
	runInits(linkedInits[:linkedRuntimeInits])
	startMonitor()
	runInits(linkedInits[linkedRuntimeInits:])
}

//go:linkname os_beforeExit os.runtime_beforeExit
func os_beforeExit(code int) {
	exithook.Run(code)
}

//go:linkname syscall_Exit syscall.Exit
func syscall_Exit(code int) {
	exit(int32(code))
}
