// { dg-do compile }

// The special forms that lowering chooses, each beside a case that must not get it. A pattern
// stays within its function by not passing the closing brace.
package p

import "math/bits"

// A map's key chooses the code that looks it up.

// { dg-final { scan-ir-dump {func \S*\.IntKey\([^\x7d]*mapFind64,} opt } }
func IntKey(m map[int]int, k int) int { return m[k] }

// { dg-final { scan-ir-dump {func \S*\.StringKey\([^\x7d]*mapFindString,} opt } }
func StringKey(m map[string]int, k string) int { return m[k] }

// { dg-final { scan-ir-dump {func \S*\.PlainKey\([^\x7d]*mapFind64,} opt } }
func PlainKey(m map[struct{ a, b int32 }]int) int { return m[struct{ a, b int32 }{1, 2}] }

// { dg-final { scan-ir-dump {func \S*\.FloatKey\([^\x7d]*mapFind,} opt } }
func FloatKey(m map[float64]int, k float64) int { return m[k] }

// Bytes stand in for a string that is only looked at.

// { dg-final { scan-ir-dump {func \S*\.BytesAsKey\([^\x7d]*mapFindString} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.BytesAsKey\([^\x7d]*slicebytetostring} opt } }
func BytesAsKey(m map[string]int, k []byte) int { return m[string(k)] }

// { dg-final { scan-ir-dump {func \S*\.BytesCompared\([^\x7d]*memory_equal} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.BytesCompared\([^\x7d]*call} opt } }
func BytesCompared(k []byte) bool { return string(k) == "keyword" }

// { dg-final { scan-ir-dump {func \S*\.BytesStored\([^\x7d]*slicebytetostring} opt } }
func BytesStored(m map[string]int, k []byte) { m[string(k)] = 1 }

// A deferred call stays in the frame unless it repeats.

// { dg-final { scan-ir-dump {func \S*\.Once\([^\x7d]*slot} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Once\([^\x7d]*alloc} opt } }
func Once(f func()) { defer f() }

// { dg-final { scan-ir-dump {func \S*\.Repeated\([^\x7d]*alloc} opt } }
func Repeated(f func(), n int) {
	for range n {
		defer f()
	}
}

// Only the library's function is an intrinsic.

// { dg-final { scan-ir-dump {func \S*\.Ones\([^\x7d]*count_ones} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Ones\([^\x7d]*call} opt } }
func Ones(x uint64) int { return bits.OnesCount64(x) }

func OnesCount64(x uint64) int { return int(x) }

// { dg-final { scan-ir-dump {func \S*\.Namesake\([^\x7d]*return} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Namesake\([^\x7d]*count_ones} opt } }
func Namesake(x uint64) int { return OnesCount64(x) }

// Only an assertion to an interface may need the runtime.

// { dg-final { scan-ir-dump {func \S*\.Concrete\([^\x7d]*type:int} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Concrete\([^\x7d]*call} opt } }
func Concrete(x any) bool { _, ok := x.(int); return ok }

// { dg-final { scan-ir-dump {func \S*\.Abstract\([^\x7d]*findItab} opt } }
func Abstract(x any) bool { _, ok := x.(error); return ok }

// A switch on constant strings goes by length first.

// { dg-final { scan-ir-dump {func \S*\.Word\([^\x7d]*switch } opt } }
func Word(s string) int {
	switch s {
	case "if":
		return 1
	case "for":
		return 2
	case "func":
		return 3
	}
	return 0
}

// { dg-final { scan-ir-dump {func \S*\.Unknown\([^\x7d]*memory_equal} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Unknown\([^\x7d]*switch } opt } }
func Unknown(s, t string) int {
	switch s {
	case t:
		return 1
	}
	return 0
}

// A constant needs no box.

// { dg-final { scan-ir-dump {func \S*\.BoxConstant\([^\x7d]*return} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.BoxConstant\([^\x7d]*call} opt } }
func BoxConstant() any { return 1000 }

// { dg-final { scan-ir-dump {func \S*\.BoxVariable\([^\x7d]*call} opt } }
func BoxVariable(x int) any { return x }

// A range needs no bounds check.

// { dg-final { scan-ir-dump {func \S*\.Ranged\([^\x7d]*load} opt } }
// { dg-final { scan-ir-dump-not {func \S*\.Ranged\([^\x7d]*check} opt } }
func Ranged(s []int) (t int) {
	for _, v := range s {
		t += v
	}
	return t
}

// { dg-final { scan-ir-dump {func \S*\.Indexed\([^\x7d]*panicBounds} opt } }
func Indexed(s []int, i int) int { return s[i] }
