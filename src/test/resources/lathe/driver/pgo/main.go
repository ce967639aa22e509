package main

type shape interface{ area(scale int) int }

type square struct{ side, spare int }

func (s square) area(scale int) int { return (s.side*scale + s.spare) * s.side % (scale | 1021) }

type line struct{ length int }

func (l *line) area(scale int) int { return l.length }

//go:noinline
func total(shapes []shape, step func(int) int, rounds int) (sum int) {
	for i := range rounds {
		for _, s := range shapes {
			sum = s.area(sum + i)
			sum = step(sum)
		}
	}
	return sum
}

//go:noinline
func stepper(divisor int) func(int) int {
	return func(x int) int { return x * x % divisor }
}

var rounds = 1000

var start = func() (stop func()) { return func() {} }

func main() {
	stop := start()
	sum := total([]shape{square{3, 1}, square{4, 2}}, stepper(1009), rounds)
	stop()
	println(sum, total([]shape{&line{5}}, func(x int) int { return -x }, 1))
}
