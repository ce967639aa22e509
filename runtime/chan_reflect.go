package runtime

import (
	"internal/abi"
	"unsafe"
)

//go:linkname reflect_makechan reflect.makechan
func reflect_makechan(t *abi.ChanType, size int) *hchan { return makechan(t, size) }

//go:linkname reflect_chanlen reflect.chanlen
func reflect_chanlen(c *hchan) int { return chanlen(c) }

//go:linkname reflectlite_chanlen internal/reflectlite.chanlen
func reflectlite_chanlen(c *hchan) int { return chanlen(c) }

//go:linkname reflect_chancap reflect.chancap
func reflect_chancap(c *hchan) int { return chancap(c) }

//go:linkname reflect_chanclose reflect.chanclose
func reflect_chanclose(c *hchan) { closechan(c) }

//go:linkname reflect_chansend reflect.chansend0
func reflect_chansend(c *hchan, element unsafe.Pointer, nonblocking bool) (selected bool) {
	return chansend(c, element, !nonblocking)
}

//go:linkname reflect_chanrecv reflect.chanrecv
func reflect_chanrecv(c *hchan, nonblocking bool, element unsafe.Pointer) (selected, received bool) {
	result := chanrecv(c, element, !nonblocking)
	return result != wouldBlock, result == transferred
}

// A reflectCase has the layout of reflect.runtimeSelect.
type reflectCase struct {
	direction int
	_         *abi.Type
	channel   *hchan
	element   unsafe.Pointer
}

// The values of reflect.SelectDir.
const (
	selectSend = iota + 1
	selectReceive
	selectDefault
)

//go:linkname reflect_rselect reflect.rselect
func reflect_rselect(reflected []reflectCase) (chosen int, received bool) {
	cases := make([]scase, len(reflected))
	defaultIndex := -1
	for i, c := range reflected {
		switch c.direction {
		case selectSend:
			cases[i] = scase{channel: c.channel, element: c.element, sends: 1}
		case selectReceive:
			cases[i] = scase{channel: c.channel, element: c.element}
		case selectDefault:
			defaultIndex = i
		}
	}
	if len(cases) == 0 {
		block()
	}
	if chosen, received = selectgo(&cases[0], len(cases), defaultIndex < 0); chosen < 0 {
		chosen = defaultIndex
	}
	return chosen, received
}
