// { dg-do run }
// { dg-set-target-env-var GODEBUG "cpu.all=off" }

// The runtime's replacements for optional instructions give exact results.
package main

import (
	"math"
	"math/big"
	"math/bits"
)

var seed uint64 = 1

func random() uint64 {
	seed ^= seed << 13
	seed ^= seed >> 7
	seed ^= seed << 17
	return seed
}

// randomFloat has few bits set at times, so that ties occur.
func randomFloat(exponent int) float64 {
	fraction := random() >> 12 &^ (1<<(random()%53) - 1)
	return math.Ldexp(math.Float64frombits(random()<<63|1023<<52|fraction), exponent)
}

func same(what string, got, want float64) {
	if math.Float64bits(got) != math.Float64bits(want) {
		println(what, got, want)
		panic("wrong result")
	}
}

func checkFMA(x, y, z float64) {
	exact := new(big.Float).SetPrec(5000).SetFloat64(x)
	want, _ := exact.Mul(exact, big.NewFloat(y)).Add(exact, big.NewFloat(z)).Float64()
	same("FMA", math.FMA(x, y, z), want)
}

func main() {
	for range 20_000 {
		scale := []int{0, -530, -1040, 511}[random()%4]
		x, y := randomFloat(scale), randomFloat(max(scale, -530)+int(random()%3))
		checkFMA(x, y, randomFloat(min(2*scale+int(random()%240)-120, 1023)))
		if product := x * y; product != 0 && !math.IsInf(product, 0) {
			checkFMA(x, y, -product)
		}

		x = randomFloat(int(random()%60) - 3)
		whole := math.Copysign(float64(int64(x)), x)
		same("Trunc", math.Trunc(x), whole)
		below, above := whole, whole
		if x < whole {
			below--
		} else if x > whole {
			above++
		}
		same("Floor", math.Floor(x), below)
		same("Ceil", math.Ceil(x), above)
		nearest := above
		if fraction := math.Abs(x - whole); fraction == 0.5 && int64(below)%2 == 0 || fraction != 0.5 && fraction < 0.5 == (x > 0) {
			nearest = below
		}
		same("RoundToEven", math.RoundToEven(x), nearest)

		if word := random(); bits.OnesCount64(word)+bits.OnesCount64(^word) != 64 || bits.OnesCount64(word&-word) != 1 {
			panic("OnesCount64")
		}
	}
}
