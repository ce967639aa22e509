// { dg-do run }

// Objects of every layout survive collections while other goroutines allocate and spin.
package main

import (
	"runtime"
	"sync"
	"sync/atomic"
)

type tree struct {
	left, right *tree
	depth       int
}

func grow(depth int) *tree {
	if depth == 0 {
		return &tree{}
	}
	return &tree{grow(depth - 1), grow(depth - 1), depth}
}

func (t *tree) size() int {
	if t.depth == 0 {
		return 1
	}
	return 1 + t.left.size() + t.right.size()
}

type wide struct {
	before [70]int
	tree   *tree
	after  [70]byte
}

func work() {
	var small [][]*tree
	var large []wide
	interior := &(&wide{tree: grow(3)}).after[69]
	*interior = 42
	byName := map[string]any{}
	for i := range 600 {
		small = append(small, make([]*tree, 1+i%90))
		small[i][i%90] = grow(2)
		large = append(large, wide{tree: grow(1)})
		byName[string(rune('a'+i))] = *grow(2)
		grow(7)
	}
	runtime.GC()
	for i := range 600 {
		boxed := byName[string(rune('a'+i))].(tree)
		if small[i][i%90].size() != 7 || large[i].tree.size() != 3 || boxed.size() != 7 || *interior != 42 {
			panic("a reachable object was freed")
		}
	}
}

func main() {
	var done atomic.Bool
	var spinner, workers sync.WaitGroup
	spinner.Go(func() {
		for held := grow(6); !done.Load(); {
			if held.size() != 127 {
				panic("an object in a register was freed")
			}
		}
	})
	for range 4 {
		workers.Go(work)
	}
	workers.Wait()
	done.Store(true)
	spinner.Wait()
}
