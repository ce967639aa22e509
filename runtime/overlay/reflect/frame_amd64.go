package reflect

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
