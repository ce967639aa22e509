package runtime

import (
	"internal/bytealg"
	"internal/runtime/pprof/label"
	"internal/stringslite"
)

// Of a long stack, a traceback shows this many calls at each end.
const tracebackEndFrames = 50

// A traceback prints stacks in the standard format, but without the values of arguments.
type traceback struct {
	*printer
	system bool // shows the runtime's own calls and goroutines
}

// Stack writes a traceback of the goroutine into buffer, then of all others if asked, and returns
// how many bytes it wrote.
func Stack(buffer []byte, all bool) int {
	if all {
		pauseProgram()
	}
	p := printer{buffer: buffer}
	t := traceback{&p, currentTracebackMode()&tracebackSystem != 0}
	t.goroutine(getg(), unwindFrom(frameAddress()))
	if all {
		t.others(getg(), nil)
		resumeProgram()
	}
	return p.used
}

// others prints the goroutines of a bubble, or all if that is nil.
func (t traceback) others(except *g, only *bubble) {
	own := currentM().curg
	for _, gp := range allGs() {
		if gp == except || gp.status == gDead || gp.system && !t.system && gp != own ||
			only != nil && gp.bubble != only {
			continue
		}
		if !t.spills && t.used == len(t.buffer) {
			return
		}
		t.text("\n")
		if gp.status == gRunning && gp != own && gp.syscallContext.sp == 0 {
			t.header(gp)
			t.text("\tgoroutine running on other thread; stack unavailable\n")
			t.creator(gp)
		} else {
			t.goroutine(gp, unwindStopped(gp))
		}
	}
}

func (t traceback) goroutine(gp *g, u unwinder) {
	t.header(gp)
	t.frames(u)
	t.creator(gp)
}

func (t traceback) header(gp *g) {
	t.text("goroutine ")
	t.decimal(int64(gp.goid))
	state := gp.state()
	t.text(" [", state)
	if gp.bubble != nil && gp.status == gWaiting && gp.waitReason.durable() &&
		!stringslite.HasSuffix(state, "(durable)") {
		t.text(" (durable)")
	}
	if minutes := gp.minutesWaited(); minutes > 0 {
		t.text(", ")
		t.decimal(minutes)
		t.text(" minutes")
	}
	if gp.lockedm != nil {
		t.text(", locked to thread")
	}
	if gp.bubble != nil {
		t.text(", synctest bubble ")
		t.decimal(int64(gp.bubble.id))
	}
	var labels []label.Label
	if set := (*label.Set)(gp.labels); set != nil && debug.tracebacklabels.Load() == 1 {
		labels = set.List
	}
	t.endHeader(labels)
}

// labels writes profile labels, if there are any, between an opening and a closing brace.
func (t traceback) labels(opening string, labels []label.Label) {
	separator := opening
	for _, pair := range labels {
		t.text(separator)
		t.labelText(pair.Key)
		t.text(": ")
		t.labelText(pair.Value)
		separator = ", "
	}
	if len(labels) > 0 {
		t.text("}")
	}
}

func (t traceback) frames(start unwinder) {
	total := 0
	for u := start; t.nextShown(&u, total == 0); {
		total++
	}
	if total == 0 && !t.system {
		traceback{t.printer, true}.frames(start)
		return
	}
	for i, u := 0, start; t.nextShown(&u, i == 0); i++ {
		if i < tracebackEndFrames || i >= total-tracebackEndFrames {
			t.call(&u)
		} else if i == tracebackEndFrames {
			t.text("...")
			t.decimal(int64(total - 2*tracebackEndFrames))
			t.text(" frames elided...\n")
		}
	}
}

func (t traceback) nextShown(u *unwinder, first bool) bool {
	for u.next() {
		name := u.scope.name.string()
		if t.system || !u.elided() && (isPublic(name) || name == "runtime.gopanic" && !first) {
			return true
		}
	}
	return false
}

// isPublic reports whether a function is other than an unexported one of the runtime.
func isPublic(name string) bool {
	name, inRuntime := stringslite.CutPrefix(name, "runtime.")
	if !inRuntime {
		return bytealg.IndexByteString(name, '.') >= 0
	}
	exported := func(s string) bool { return s != "" && 'A' <= s[0] && s[0] <= 'Z' }
	return exported(stringslite.TrimPrefix(name, "(*")) &&
		exported(name[bytealg.LastIndexByteString(name, '.')+1:])
}

func (t traceback) call(u *unwinder) {
	switch name := u.scope.name.string(); {
	case name == "runtime.gopanic":
		t.text("panic({...})\n")
	case u.scope.isInlined():
		t.text(name, "(...)\n")
	default:
		t.text(name, "()\n")
	}
	t.source(u.position, u.framePC)
}

// source prints a position, and the offset of the return address unless the function is inlined.
func (t traceback) source(at position, pc uintptr) {
	t.text("\t", at.scope.file.string(), ":")
	t.decimal(int64(at.line))
	if !at.scope.isInlined() {
		t.text(" +")
		t.hex(uint64(pc - at.scope.function().entry()))
	}
	t.text("\n")
}

func (t traceback) creator(gp *g) {
	at := positionAt(gp.gopc - 1)
	if at.scope == nil || gp.goid == 1 || !t.system && !isPublic(at.scope.name.string()) {
		return
	}
	t.text("created by ", at.scope.name.string())
	if gp.parentGoid != 0 {
		t.text(" in goroutine ")
		t.decimal(int64(gp.parentGoid))
	}
	t.text("\n")
	t.source(at, gp.gopc)
}
