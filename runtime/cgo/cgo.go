// Package cgo holds what code that cgo generates imports. The runtime itself starts under the C
// library and makes the calls, so the library's C files in this package are not linked.
package cgo

import "internal/runtime/sys"

// Incomplete stands for a C type whose definition is unknown. Go cannot allocate one.
type Incomplete struct {
	_ sys.NotInHeap
}
