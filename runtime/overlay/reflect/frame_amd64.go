package reflect

import "unsafe"

// The words of a frame, as asm_amd64.s reads and writes them. The two before the stack arguments
// are where a stub has its saved frame pointer and its return address.
const (
	firstIntegerArgument = 0  // RDI RSI RDX RCX R8 R9
	firstFloatArgument   = 6  // XMM0 to XMM7
	firstResultWord      = 14 // RAX RDX RCX R8
	firstFloatResult     = 18 // XMM0 to XMM3
	endOfResults         = 22
	firstStackWord       = 24
)

func argumentRegisters() registerFiles {
	return registerFiles{
		integers: registerFile{firstIntegerArgument, firstFloatArgument},
		floats:   registerFile{firstFloatArgument, firstResultWord},
	}
}

func resultRegisters() registerFiles {
	return registerFiles{
		integers: registerFile{firstResultWord, firstFloatResult},
		floats:   registerFile{firstFloatResult, endOfResults},
	}
}

// tryCall calls a func value with the arguments in a frame, and writes the results there. It
// declines if the stack segment has no room for the arguments.
//
//go:noescape
func tryCall(function, words unsafe.Pointer, stackWords int) bool
