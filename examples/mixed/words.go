// Package words counts words.
package words

import (
	"cmp"
	"maps"
	"slices"
)

// A Counter tells how often each word has occurred.
type Counter map[string]int

// Ranking returns the words, the most frequent first.
func (c Counter) Ranking() []string {
	return slices.SortedFunc(maps.Keys(c), func(a, b string) int {
		return cmp.Or(c[b]-c[a], cmp.Compare(a, b))
	})
}
