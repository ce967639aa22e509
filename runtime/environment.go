package runtime

import (
	"internal/goarch"
	"internal/goos"
	"unsafe"
)

const (
	// GOOS is the operating system that the program was built for.
	GOOS string = goos.GOOS

	// GOARCH is the architecture that the program was built for.
	GOARCH string = goarch.GOARCH

	// Compiler is "gc", as libraries take any other value to mean that assembly is unavailable.
	Compiler = "gc"
)

// What the kernel passed to the process. All three are constant after start-up.
var (
	argslice []string
	envs     []string
	auxv     []uintptr // pairs of tag and value
)

// Tags in auxv.
const (
	auxPageSize = 6
	auxSecure   = 23
	auxRandom   = 25
	auxVDSO     = 33
)

// A processStack is the arrays that the kernel puts on the first thread's stack.
type processStack struct {
	arguments, environment []*byte
	auxiliary              []uintptr
}

func parseProcessStack(sp unsafe.Pointer) (s processStack) {
	// next returns the words before the first zero among every step'th.
	next := func(step int) []uintptr {
		count := 0
		for *(*uintptr)(unsafe.Add(sp, count*goarch.PtrSize)) != 0 {
			count += step
		}
		words := unsafe.Slice((*uintptr)(sp), count)
		sp = unsafe.Add(sp, (count+1)*goarch.PtrSize)
		return words
	}
	sp = unsafe.Add(sp, goarch.PtrSize) // the number of arguments
	*(*[]uintptr)(unsafe.Pointer(&s.arguments)) = next(1)
	*(*[]uintptr)(unsafe.Pointer(&s.environment)) = next(1)
	s.auxiliary = next(2)
	return s
}

// auxiliaryValue returns 0 for a tag that the kernel did not pass.
func auxiliaryValue(tag uintptr) uintptr {
	for i := 0; i < len(auxv); i += 2 {
		if auxv[i] == tag {
			return auxv[i+1]
		}
	}
	return 0
}

// cString returns the NUL-terminated text at p without copying it.
func cString(p *byte) string {
	return unsafe.String(p, findnull(p))
}

func initEnvironment(s processStack) {
	// Programs that change their title write over the arguments, and may spill into the environment.
	argslice = make([]string, len(s.arguments))
	for i, argument := range s.arguments {
		argslice[i] = cString(argument)
	}
	envs = make([]string, len(s.environment))
	for i, variable := range s.environment {
		envs[i] = gostring(variable)
	}
}

// secureMode reports whether the program runs with more privileges than its user.
func secureMode() bool {
	return auxiliaryValue(auxSecure) != 0
}

// hideTracebacks keeps the user of a privileged program from seeing its stacks.
func hideTracebacks() {
	for i, variable := range envs {
		if _, found := valueOfVariable(variable, "GOTRACEBACK"); found {
			envs[i] = "GOTRACEBACK=none"
		}
	}
	envs = append(envs, "GOTRACEBACK=none")
}

// openStandardDescriptors keeps the program's own files from becoming its standard input or output.
func openStandardDescriptors() {
	const getDescriptorFlags, readWrite, currentDirectory = 1, 2, ^uintptr(99)
	for fd := range int32(3) {
		if _, errno := fcntl(fd, getDescriptorFlags, 0); errno == _EBADF {
			path := uintptr(unsafe.Pointer(unsafe.StringData("/dev/null\x00")))
			if rawSyscall(sysnoOpenat, currentDirectory, path, readWrite, 0, 0, 0) != int(fd) {
				fatal("cannot open standard fds")
			}
		}
	}
}

func valueOfVariable(variable, key string) (string, bool) {
	if len(variable) > len(key) && variable[len(key)] == '=' && variable[:len(key)] == key {
		return variable[len(key)+1:], true
	}
	return "", false
}

// gogetenv reads the environment as it was at start-up.
func gogetenv(key string) string {
	for _, variable := range envs {
		if value, found := valueOfVariable(variable, key); found {
			return value
		}
	}
	return ""
}

//go:linkname os_runtime_args os.runtime_args
func os_runtime_args() []string { return append([]string{}, argslice...) }

//go:linkname syscall_runtime_envs syscall.runtime_envs
func syscall_runtime_envs() []string { return append([]string{}, envs...) }

//go:linkname getAuxv
func getAuxv() []uintptr { return auxv }

//go:linkname syscall_Getpagesize syscall.Getpagesize
func syscall_Getpagesize() int { return int(physPageSize) }

//go:linkname syscall_runtimeSetenv syscall.runtimeSetenv
func syscall_runtimeSetenv(key, value string) {
	if key == "GODEBUG" {
		setGodebug(value)
	}
	if iscgo {
		cLibrary.setenv(key, value)
	}
}

//go:linkname syscall_runtimeUnsetenv syscall.runtimeUnsetenv
func syscall_runtimeUnsetenv(key string) {
	if key == "GODEBUG" {
		setGodebug("")
	}
	if iscgo {
		cLibrary.unsetenv(key)
	}
}

//go:linkname syscall_runtimeClearenv syscall.runtimeClearenv
func syscall_runtimeClearenv(variables map[string]int) {
	for key := range variables {
		syscall_runtimeUnsetenv(key)
	}
}
