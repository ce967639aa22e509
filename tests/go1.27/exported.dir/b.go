package b

import "./a"

type Wrapper struct{ a.Factory }

func Lengths(x, y string) a.Box[int] {
	return a.Of(x, y).Map(func(s string) int { return len(s) })
}
