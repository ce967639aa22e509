// { dg-do run }
// { dg-set-target-env-var GODEBUG gccheckmark=1,clobberfree=1 }

// Objects survive while the program moves the only pointer to each from place to place, in every way
// that there is to overwrite one.
package main

import (
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

const (
	places = 1 << 12
	rounds = 40
)

type token struct {
	id, check int
	next      *token
}

func newToken(id int) *token {
	return &token{id, ^id, &token{id: id, check: ^id}}
}

func (t *token) verify(id int) {
	if t.id != id || t.check != ^id || t.next.id != id || t.next.check != ^id {
		panic("a token was freed")
	}
}

// A store keeps one token for each index.
type store interface {
	put(index int, t *token)
	take(index int) *token
}

type pointers []*token

func (s pointers) put(i int, t *token)   { s[i] = t }
func (s pointers) take(i int) (t *token) { t, s[i] = s[i], nil; return t }

type interfaces []any

func (s interfaces) put(i int, t *token)   { s[i] = t }
func (s interfaces) take(i int) (t *token) { t, s[i] = s[i].(*token), i; return t }

// arrays are overwritten as blocks: in registers if they are short, and otherwise by a call.
type arrays[T [1]*token | [3]*token | [8]*token | [40]*token] []T

func (s arrays[T]) put(i int, t *token) { s[i][len(s[i])-1] = t }

func (s arrays[T]) take(i int) *token {
	var empty T
	t := s[i][len(empty)-1]
	if i%2 == 0 {
		s[i] = empty
	} else {
		s[i] = s[places]
	}
	return t
}

type loops [][]*token

func (s loops) put(i int, t *token) { s[i] = append(make([]*token, i%9, 9), t) }

var filler = newToken(0)

func (s loops) take(i int) *token {
	list := s[i]
	t := list[len(list)-1]
	switch i % 3 {
	case 0:
		clear(list)
	case 1:
		copy(list, make([]*token, 9))
	default:
		same := filler
		for j := range list {
			list[j] = same
		}
	}
	return t
}

type atomics []atomic.Pointer[token]

func (s atomics) put(i int, t *token) { s[i].Store(t) }

func (s atomics) take(i int) *token {
	t := s[i].Load()
	switch i % 3 {
	case 0:
		s[i].Store(nil)
	case 1:
		s[i].CompareAndSwap(t, nil)
	default:
		return s[i].Swap(nil)
	}
	return t
}

type elements map[int]*token

func (s elements) put(i int, t *token) { s[i] = t }

func (s elements) take(i int) *token {
	t := s[i]
	delete(s, i)
	return t
}

type keys []map[*token]bool

func (s keys) put(i int, t *token) { s[i] = map[*token]bool{t: true} }

func (s keys) take(i int) (t *token) {
	for t = range s[i] {
	}
	clear(s[i])
	return t
}

type channels []chan *token

func (s channels) put(i int, t *token) {
	s[i] = make(chan *token, 1)
	s[i] <- t
}

func (s channels) take(i int) *token { return <-s[i] }

type texts []struct {
	before int32
	text   string
}

func (s texts) put(i int, t *token) { s[i].text = unsafe.String((*byte)(unsafe.Pointer(t)), 1) }

func (s texts) take(i int) *token {
	t := (*token)(unsafe.Pointer(unsafe.StringData(s[i].text)))
	s[i].before, s[i].text = 0, ""
	return t
}

var garbage atomic.Pointer[[24]byte]

// shuffle holds the tokens in its frame, which has no barrier, for long enough that marking may end.
func shuffle(s store) {
	for i := range places {
		s.put(i, newToken(i))
	}
	var held [places]*token
	for range rounds {
		for i := range held {
			held[i] = s.take(i)
			garbage.Store(new([24]byte))
		}
		runtime.Gosched()
		for i, t := range &held {
			t.verify(i)
			s.put(i, t)
			held[i] = nil
		}
	}
}

func main() {
	var finished atomic.Bool
	go func() {
		for !finished.Load() {
			runtime.GC()
		}
	}()
	var shufflers sync.WaitGroup
	for _, s := range []store{
		make(pointers, places), make(interfaces, places), make(loops, places), make(atomics, places),
		make(arrays[[1]*token], places+1), make(arrays[[3]*token], places+1),
		make(arrays[[8]*token], places+1), make(arrays[[40]*token], places+1),
		make(elements), make(keys, places), make(channels, places), make(texts, places),
	} {
		shufflers.Go(func() { shuffle(s) })
	}
	shufflers.Wait()
	finished.Store(true)
}
