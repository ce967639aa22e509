package pprof

import (
	"fmt"
	"io"
)

// writeGoroutineLeak fails gently, because programs write every profile that Profiles lists.
//
//lathe:replaces
func writeGoroutineLeak(io.Writer, int) error {
	return fmt.Errorf("the goroutineleak profile is not supported")
}
