package runtime

import (
	"internal/runtime/sys"
	_ "unsafe" // for go:linkname
)

// The cryptographic packages keep some state for each goroutine.

//go:linkname fips_getIndicator crypto/internal/fips140.getIndicator
func fips_getIndicator() uint8 { return getg().fipsIndicator }

//go:linkname fips_setIndicator crypto/internal/fips140.setIndicator
func fips_setIndicator(indicator uint8) { getg().fipsIndicator = indicator }

//go:linkname fips_isBypassed crypto/fips140.isBypassed
func fips_isBypassed() bool { return getg().fipsBypass }

//go:linkname fips_setBypass crypto/fips140.setBypass
func fips_setBypass() { getg().fipsBypass = true }

//go:linkname fips_unsetBypass crypto/fips140.unsetBypass
func fips_unsetBypass() { getg().fipsBypass = false }

// Package crypto/subtle calls these two only on CPUs with a mode for data-independent timing, which
// amd64 lacks. The mode belongs to the thread, so the goroutine must stay there.

//go:linkname subtle_setDITEnabled crypto/subtle.setDITEnabled
func subtle_setDITEnabled() (already bool) {
	lockOSThread()
	if already = sys.EnableDIT(); already {
		unlockOSThread()
	}
	return already
}

//go:linkname subtle_setDITDisabled crypto/subtle.setDITDisabled
func subtle_setDITDisabled() {
	sys.DisableDIT()
	unlockOSThread()
}
