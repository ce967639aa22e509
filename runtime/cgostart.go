package runtime

import (
	"internal/abi"
	"internal/runtime/atomic"
	"unsafe"
)

// How the runtime starts under a C library. Only the entry points here lead to the library's
// functions, so the linker drops all of it from a program without C.

// These are constant after start-up.
var (
	//go:linkname iscgo
	iscgo bool

	isLibrary bool // the main program is C's

	// cLibrary has what the rest of the runtime must call when there is one.
	cLibrary struct {
		admitGuests func()
		setenv      func(key, value string)
		unsetenv    func(key string)
		setIDs      func(target *cTarget, arguments []uintptr) uintptr
	}
)

// mainUnderC is the main function of a program that is linked with the C library.
//
//go:linkname mainUnderC main
//go:nosplit
func mainUnderC(count int32, arguments **byte) {
	allowUnfencedReturns()
	enterFirstThread()
	bootUnderC(unsafe.Slice(arguments, count))
	m0.runMain()
}

// libraryBooted is set when the library's signal handlers are in place.
var libraryBooted atomic.Uint32

// startLibrary is the constructor of a library. Packages are initialised after it returns. It
// takes no arguments, as only some C libraries pass any.
//
//go:linkname startLibrary
//go:nosplit
func startLibrary() {
	const futexWaitPrivate = 128
	iscgo, isLibrary = true, true
	allowUnfencedReturns()
	mask := blockAllSignals()
	errno := spawnPthread(abi.FuncPCABIInternal(libraryMain), unsafe.Pointer(uintptr(mask)))
	setSignalMask(mask)
	if errno != 0 {
		abort()
	}
	for libraryBooted.Load() == 0 {
		rawSyscall(sysnoFutex, uintptr(unsafe.Pointer(&libraryBooted)), futexWaitPrivate, 0, 0, 0, 0)
	}
}

//go:nosplit
func libraryMain(mask signalSet) {
	enterFirstThread()
	setSignalMask(mask)
	bootUnderC(nil)
	libraryBooted.Store(1)
	futexWake(&libraryBooted, 1)
	argslice = argumentsFromKernel()
	m0.runMain()
}

//go:nosplit
func enterFirstThread() {
	if pthread_key_create(&threadKey.value, abi.FuncPCABIInternal(dismissGuest)) != 0 {
		abort()
	}
	threadKey.created.Store(true)
	m0.register()
	bindThread(&m0)
}

// cAuxiliary is where auxv points. The kernel's tags are all below half its length.
var cAuxiliary [128]uintptr

//go:noinline
func bootUnderC(arguments []*byte) {
	iscgo, startThread = true, startPthreadFor
	signalHandler = abi.FuncPCABIInternal(signalEntryUnderC)
	cLibrary.admitGuests = func() { startSystemGoroutine(supplyGuests) }
	cLibrary.setenv, cLibrary.unsetenv, cLibrary.setIDs = setCVariable, unsetCVariable, setIDs
	for i := range credentialSetters {
		if setter := &credentialSetters[i]; setter.variable != nil {
			*setter.variable = &setter.target
		}
	}
	m0.schedulerStack = addressRange{frameAddress() - schedulerStackSize, frameAddress() + 2*wordSize}

	passed := processStack{arguments: arguments, auxiliary: cAuxiliary[:0]}
	for tag := range uintptr(len(cAuxiliary) / 2) {
		if value := getauxval(tag); value != 0 {
			passed.auxiliary = append(passed.auxiliary, tag, value)
		}
	}
	if variables := cEnvironment(); variables != nil {
		for wordAt(uintptr(unsafe.Pointer(variables))+uintptr(len(passed.environment))*wordSize) != 0 {
			passed.environment = unsafe.Slice(variables, len(passed.environment)+1)
		}
	}
	boot(passed)
}

// argumentsFromKernel returns nothing if /proc is missing.
func argumentsFromKernel() (arguments []string) {
	const currentDirectory, closeOnExec = ^uintptr(99), 0x80000
	path := uintptr(unsafe.Pointer(unsafe.StringData("/proc/self/cmdline\x00")))
	fd := rawSyscall(sysnoOpenat, currentDirectory, path, closeOnExec, 0, 0, 0)
	if fd < 0 {
		return nil
	}
	var chunk [512]byte
	var argument []byte
	for {
		count := rawSyscall(sysnoRead, uintptr(fd), uintptr(unsafe.Pointer(&chunk)), uintptr(len(chunk)), 0, 0, 0)
		if count <= 0 {
			break
		}
		for _, c := range chunk[:count] {
			if c == 0 {
				arguments, argument = append(arguments, string(argument)), argument[:0]
			} else {
				argument = append(argument, c)
			}
		}
	}
	rawSyscall(sysnoClose, uintptr(fd), 0, 0, 0, 0, 0)
	return arguments
}

func setCVariable(key, value string) {
	cKey, cValue := unsafe.StringData(key+"\x00"), unsafe.StringData(value+"\x00")
	systemstack(func() { setenv(cKey, cValue, 1) })
}

func unsetCVariable(key string) {
	cKey := unsafe.StringData(key + "\x00")
	systemstack(func() { unsetenv(cKey) })
}

// credentialSetters pairs variables of package syscall, if that is linked, with their values.
//
//lathe:external
var credentialSetters [9]struct {
	variable **cTarget
	target   cTarget
}

// setIDs calls one of credentialSetters, and returns an error number.
func setIDs(target *cTarget, arguments []uintptr) uintptr {
	var words [3]uintptr
	copy(words[:], arguments)
	// The goroutine may come back on another thread, with another errno.
	lockOSThread()
	defer unlockOSThread()
	if int32(target.callWords(words[0], words[1], words[2])) == -1 {
		return uintptr(*errnoLocation())
	}
	return 0
}

//go:linkname syscall_cgocaller syscall.cgocaller
func syscall_cgocaller(target *cTarget, arguments ...uintptr) uintptr {
	return cLibrary.setIDs(target, arguments)
}
