package reflect

// The words of a frame, as asm_arm64.s reads and writes them. The two before the stack arguments
// are where a stub has its saved frame pointer and its return address.
const (
	firstIntegerArgument = 0  // X0 to X7
	firstFloatArgument   = 8  // D0 to D7
	firstResultWord      = 16 // X0 to X7
	firstFloatResult     = 24 // D0 to D7
	endOfResults         = 32
	firstStackWord       = 34
)
