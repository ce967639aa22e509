// { dg-do run }

// Types that reflection makes are the program's own where it has them, and work like them otherwise.
package main

import (
	"reflect"
	"runtime"
)

type Inner struct{ n int }

func (i Inner) Get() int   { return i.n }
func (i *Inner) Set(n int) { i.n = n }

type key struct {
	name string
	id   int32
}

type Index map[key]struct{}

func check(what string, ok bool) {
	if !ok {
		panic(what)
	}
}

func main() {
	number, text := reflect.TypeFor[int](), reflect.TypeFor[string]()
	check("slice", reflect.SliceOf(reflect.SliceOf(number)) == reflect.TypeFor[[][]int]())
	check("array", reflect.ArrayOf(3, text) == reflect.TypeFor[[3]string]())
	check("pointer", reflect.PointerTo(reflect.SliceOf(text)) == reflect.TypeFor[*[]string]())
	check("channel", reflect.ChanOf(reflect.RecvDir, text) == reflect.TypeFor[<-chan string]())
	check("function", reflect.FuncOf([]reflect.Type{text}, nil, false) == reflect.TypeFor[func(string)]())
	check("struct", reflect.StructOf([]reflect.StructField{{Name: "A", Type: text, Tag: "t"}}) ==
		reflect.TypeFor[struct {
			A string `t`
		}]())

	made := reflect.MakeMap(reflect.MapOf(reflect.TypeFor[key](), reflect.TypeFor[struct{}]()))
	for id := range int32(100) {
		made.SetMapIndex(reflect.ValueOf(key{"k", id}), reflect.ValueOf(struct{}{}))
	}
	index := made.Convert(reflect.TypeFor[Index]()).Interface().(Index)
	for id := range int32(200) {
		_, found := index[key{"k", id}]
		check("converted map", found == (id < 100))
	}

	embedding := reflect.New(reflect.StructOf([]reflect.StructField{
		{Name: "Inner", Type: reflect.TypeFor[*Inner](), Anonymous: true},
	})).Elem()
	embedding.Field(0).Set(reflect.ValueOf(&Inner{}))
	embedding.Interface().(interface{ Set(int) }).Set(7)
	check("embedded methods", embedding.Interface().(interface{ Get() int }).Get() == 7)
	for method := range embedding.Type().Methods() {
		check("method name", method.Name == "Get" || method.Name == "Set")
	}

	// The pointer mask of this one is too long to be stored.
	const length = 30000
	huge := reflect.New(reflect.ArrayOf(length, reflect.TypeFor[key]())).Elem()
	for i := range length {
		huge.Index(i).Set(reflect.ValueOf(key{name: string(rune(i)) + "padding"}))
	}
	runtime.GC()
	for i := range length {
		check("long mask", huge.Index(i).Interface().(key).name == string(rune(i))+"padding")
	}
}
