// { dg-do run }

// Which calls of recover end a panic, and what becomes of panics that others interrupt.
package main

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
)

var events []any

func note(value any) { events = append(events, value) }

func expect(name string, body func(), want ...any) {
	events = nil
	done := make(chan bool)
	go func() {
		defer close(done)
		defer func() {
			if value := recover(); value != nil {
				note(fmt.Sprint("escaped ", value))
			}
		}()
		body()
		note("returned")
	}()
	<-done
	if !slices.Equal(events, want) {
		panic(fmt.Sprintf("%s: got %v, want %v", name, events, want))
	}
}

func catch() { note(recover()) }

type catcher struct{ _, _ int }

func (catcher) Catch() { note(recover()) }

type outer struct{ *catcher }

//go:noinline
func deep(n int, leaf func()) (sum int) {
	var pad [64]int
	if pad[n%64] = n; n == 0 {
		leaf()
		return 0
	}
	return deep(n-1, leaf) + pad[sum]
}

func main() {
	var viaInterface interface{ Catch() } = outer{&catcher{}}
	made := reflect.MakeFunc(reflect.TypeFor[func()](), func([]reflect.Value) []reflect.Value {
		note(recover())
		return nil
	})
	for name, deferred := range map[string]func(){
		"function":       catch,
		"method value":   catcher{}.Catch,
		"promoted":       viaInterface.Catch,
		"MakeFunc":       made.Interface().(func()),
		"reflect method": reflect.ValueOf(viaInterface).Method(0).Interface().(func()),
	} {
		expect(name, func() {
			defer deferred()
			panic(1)
		}, 1, "returned")
	}
	expect("one call too deep", func() {
		defer func() { catch() }()
		panic(1)
	}, nil, "escaped 1")
	expect("deferred by the handler", func() {
		defer func() { defer catch() }()
		panic(1)
	}, nil, "escaped 1")
	expect("nested", func() {
		defer func() {
			func() {
				defer catch()
				panic(2)
			}()
			note(recover())
		}()
		panic(1)
	}, 2, 1, "returned")
	expect("aborted", func() {
		defer catch()
		defer catch()
		defer panic(2)
		panic(1)
	}, 2, nil, "returned")
	expect("Goexit survives a recover", func() {
		defer note("last")
		defer catch()
		defer panic(1)
		defer catch()
		runtime.Goexit()
	}, nil, 1, "last")
	expect("Goexit ends a panic", func() {
		defer catch()
		defer runtime.Goexit()
		panic(1)
	}, nil)
	expect("across segments", func() {
		for range 3 {
			func() {
				defer catch()
				deep(20000, func() { panic(1) })
			}()
		}
	}, 1, 1, 1, "returned")
	expect("in a loop body", func() {
		for i := range slices.Values([]int{1, 2}) {
			defer note(i)
			defer catch()
		}
		panic(3)
	}, 3, 2, nil, 1, "returned")
	expect("nil", func() {
		defer func() { note(reflect.TypeOf(recover()).String()) }()
		panic(nil)
	}, "*runtime.PanicNilError", "returned")
}
