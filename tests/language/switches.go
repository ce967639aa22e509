// { dg-do run }

// Switches that are searched give the same case as trying each in turn would.
package main

import "fmt"

var words = []string{"", "a", "b", "c", "ab", "ba", "bb", "abc", "abd", "xbc", "axc", "long word"}

func number(s string) int {
	switch s {
	case "":
		return 0
	case "a", "b", "c":
		return int(s[0]-'a') + 1
	case "ab":
		return 4
	case words[5]:
		return 5
	case "ba":
		return -2
	case "bb":
		return 6
	case "abc":
		return 7
	case "abd":
		return 8
	case "xbc":
		return 9
	case "axc":
		return 10
	case "long word":
		return 11
	}
	return -1
}

type named int

func (named) String() string { return "named" }

func classify[T any](x any) string {
	switch v := x.(type) {
	case T:
		return "T"
	case int, int8, int16, int32, int64:
		return "signed"
	case nil:
		return "nil"
	case uint, string, []int, *int:
		return "other"
	case fmt.Stringer:
		return v.String()
	case named:
		return "unreachable"
	}
	return "none"
}

func main() {
	for i, word := range words {
		if number(word) != i || number(word+"?") != -1 {
			panic(word)
		}
	}
	got := fmt.Sprint(classify[int8](int8(1)), classify[bool](int8(1)), classify[any](nil),
		classify[bool]([]int{}), classify[bool](named(1)), classify[bool](1.5))
	if got != "Tsignednilothernamednone" {
		panic(got)
	}
	switch truth := any(true); {
	case truth:
	default:
		panic("an interface as the case of a switch without a tag")
	}
}
