// Primes is a shared library that counts primes.
package main

import "C"

//export CountPrimes
func CountPrimes(limit C.long) (count C.long) {
	composite := make([]bool, max(limit, 0))
	for n := C.long(2); n < limit; n++ {
		if !composite[n] {
			count++
			for multiple := n * n; multiple < limit; multiple += n {
				composite[multiple] = true
			}
		}
	}
	return count
}

func main() {}
