package runtime

import (
	"internal/cpu"
	_ "unsafe" // for go:linkname
)

// Compiled code and the assembly in amd64/ test these before they use the instructions.
var (
	//go:linkname hasSSE41
	hasSSE41 bool
	//go:linkname hasPOPCNT
	hasPOPCNT bool
	//go:linkname hasFMA
	hasFMA bool
	//go:linkname hasAVX
	hasAVX bool
	//go:linkname hasAVX2
	hasAVX2 bool
	//go:linkname hasFastStrings
	hasFastStrings bool
)

// detectProcessor lets GODEBUG turn each feature off.
func detectProcessor(godebug string) {
	cpu.Initialize(godebug)
	hasSSE41 = cpu.X86.HasSSE41
	hasPOPCNT = cpu.X86.HasPOPCNT
	hasFMA = cpu.X86.HasFMA
	hasAVX = cpu.X86.HasAVX
	hasAVX2 = cpu.X86.HasAVX2
	hasFastStrings = cpu.X86.HasERMS
}
