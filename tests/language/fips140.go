// { dg-do run }
// { dg-set-target-env-var GODEBUG fips140=debug }
// { dg-output "fips140: verified code\\+data" }

// In FIPS 140 mode the module checks the linker's checksum before main runs.
package main

import "crypto/fips140"

func main() {
	if !fips140.Enabled() {
		panic("not in FIPS 140 mode")
	}
}
