// { dg-do run }

// Random operations on maps with each kind of key, also during iteration, checked against a slice.
package main

import "math"

var state uint64 = 1

func random(n int) int {
	state = state*6364136223846793005 + 1442695040888963407
	return int(state>>33) % n
}

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func exercise[K, V comparable](size int, key func(int) K, element func(int) V) {
	keys, indexOf := make([]K, size), map[K]int{}
	for i := range keys {
		keys[i] = key(i)
		indexOf[keys[i]] = i
	}
	m := make(map[K]V, random(2)*random(size))
	model, count := make([]int, size), 0 // 0 for a key that is absent
	const owed, visited = 1, 2
	marks := make([]int, size)
	step := func() {
		i := random(size)
		got, found := m[keys[i]]
		check("lookup", found == (model[i] != 0) && (!found || got == element(model[i])))
		if found {
			count--
		}
		if random(3) == 0 {
			delete(m, keys[i])
			model[i], marks[i] = 0, 0
		} else {
			model[i]++
			m[keys[i]] = element(model[i])
			count++
		}
		check("length", len(m) == count)
	}
	for pass := range 7 {
		for range size/16 + 1 {
			step()
		}
		for i := range marks {
			marks[i] = min(model[i], owed)
		}
		for k, v := range m {
			i := indexOf[k]
			check("iteration", model[i] != 0 && v == element(model[i]) && marks[i] != visited)
			marks[i] = visited
			for range pass % 3 * 4 {
				step()
			}
		}
		for _, mark := range marks {
			check("entry missed", mark != owed)
		}
	}
	clear(m)
	clear(model)
	count = 0
	for range size {
		step()
	}
}

func text(i int) (s string) {
	for range i % 5 * i % 90 {
		s += "x"
	}
	for ; i > 0; i /= 7 {
		s += string(rune(i % 7))
	}
	return s
}

func notANumber() {
	m := map[float64]int{}
	for i := range 20 {
		m[math.NaN()] = i
	}
	seen := 0
	for k := range m {
		if k != k {
			seen++
			for i := range 100 {
				m[float64(seen*100+i)] = 0
			}
		}
	}
	check("NaNs survive growth", seen == 20)
	m = map[float64]int{0: 1}
	m[math.Copysign(0, -1)]++
	for k, v := range m {
		check("key is updated", math.Signbit(k) && v == 2)
	}
}

func main() {
	type mixed struct {
		a int8
		s string
		f float32
	}
	number := func(i int) int { return i }
	nothing := func(int) struct{} { return struct{}{} }
	large := func(i int) [20]int { return [20]int{19: i} }
	exercise(2, func(i int) bool { return i == 0 }, number)
	exercise(1, nothing, nothing)
	exercise(256, func(i int) byte { return byte(i) }, nothing)
	for _, size := range []int{5, 12, 200, 5000} {
		exercise(size, func(i int) int16 { return int16(-i) }, func(i int) byte { return byte(i) })
		exercise(size, func(i int) int32 { return int32(i) << 16 }, text)
		exercise(size, number, nothing)
		exercise(size, number, large)
		exercise(size, large, number)
		exercise(size, text, number)
		exercise(size, func(int) *int { return new(int) }, text)
		exercise(size, func(i int) [2]int { return [2]int{i / 9, i % 9} }, number)
		exercise(size, func(i int) [3]int16 { return [3]int16{2: int16(i)} }, nothing)
		exercise(size, func(i int) mixed { return mixed{int8(i), text(i / 3), float32(i % 3)} }, number)
		exercise(size, func(i int) any { return []any{i, text(i), [1]int{i}}[i%3] }, number)
	}
	notANumber()
}
