package runtime

import "internal/cpu"

func detectProcessor(godebug string) {
	const auxCapabilities = 16
	cpu.HWCap = uint(auxiliaryValue(auxCapabilities))
	cpu.Initialize(godebug)
}
