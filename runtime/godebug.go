package runtime

import (
	"internal/runtime/atomic"
	"internal/strconv"
	"internal/stringslite"
	_ "unsafe" // for go:linkname
)

// debug holds the GODEBUG settings that the runtime reads often. They follow changes to the variable.
var debug struct {
	asyncpreemptoff   atomic.Int32
	asynctimerchan    atomic.Int32
	cgocheck          atomic.Int32
	containermaxprocs atomic.Int32
	gctrace           atomic.Int32
	madvdontneed      atomic.Int32
	panicnil          atomic.Int32
	tracebacklabels   atomic.Int32
	updatemaxprocs    atomic.Int32
}

func refreshDebugSettings() {
	refresh := func(setting *atomic.Int32, name string, byDefault int32) {
		value, ok := parseInt32(godebugValue(name))
		if !ok {
			value = byDefault
		}
		setting.Store(value)
	}
	refresh(&debug.asyncpreemptoff, "asyncpreemptoff", 0)
	refresh(&debug.asynctimerchan, "asynctimerchan", 0)
	refresh(&debug.cgocheck, "cgocheck", 1)
	refresh(&debug.containermaxprocs, "containermaxprocs", 1)
	refresh(&debug.gctrace, "gctrace", 0)
	refresh(&debug.madvdontneed, "madvdontneed", 1)
	refresh(&debug.panicnil, "panicnil", 0)
	refresh(&debug.tracebacklabels, "tracebacklabels", tracebackLabelsByDefault)
	refresh(&debug.updatemaxprocs, "updatemaxprocs", 1)
}

var godebug struct {
	variable atomic.Pointer[string] // the current value of GODEBUG

	// Package internal/godebug sets these when it is initialised.
	update     func(defaults, variable string)
	newCounter func(name string) func()
}

func parseInt32(text string) (int32, bool) {
	if text == "" {
		return 0, false
	}
	value, err := strconv.ParseInt(text, 10, 32)
	return int32(value), err == nil
}

// godebugValue returns a setting from the environment, or else from the build's defaults, or "".
func godebugValue(name string) (value string) {
	for _, rest := range [...]string{godebugDefault, *godebug.variable.Load()} {
		for rest != "" {
			var setting string
			setting, rest, _ = stringslite.Cut(rest, ",")
			if text, found := valueOfVariable(setting, name); found {
				value = text
			}
		}
	}
	return value
}

func setGodebug(variable string) {
	godebug.variable.Store(&variable)
	refreshDebugSettings()
	if godebug.update != nil {
		godebug.update(godebugDefault, variable)
	}
}

// countNonDefault records, for runtime/metrics, that a setting changed the program's behaviour.
func countNonDefault(name string) {
	if godebug.newCounter != nil {
		godebug.newCounter(name)()
	}
}

//go:linkname godebug_setUpdate internal/godebug.setUpdate
func godebug_setUpdate(update func(defaults, variable string)) {
	godebug.update = update
	update(godebugDefault, *godebug.variable.Load())
}

//go:linkname godebug_setNewIncNonDefault internal/godebug.setNewIncNonDefault
func godebug_setNewIncNonDefault(newCounter func(name string) func()) {
	godebug.newCounter = newCounter
	if cpuLimit.ignored {
		countNonDefault("containermaxprocs")
	}
}
