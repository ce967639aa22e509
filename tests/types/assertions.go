// { dg-do run }

// Assertions and comparisons of interfaces, with enough types to outgrow a table of itabs.
package main

type (
	named        interface{ name() int }
	sized        interface{ Size() int }
	has[T any]   struct{ n int }
	lacks[T any] struct{ n int }
)

func (h has[T]) name() int     { return h.n }
func (h has[T]) Size() int     { return -h.n }
func (l lacks[T]) name() int32 { return 0 }

func two[T any]() []any   { return []any{has[T]{1}, &has[T]{1}, lacks[T]{}, new(T)} }
func eight[T any]() []any { return join(two[[1]T](), two[[2]T](), two[[3]T](), two[[4]T]()) }

func join(lists ...[]any) (all []any) {
	for _, list := range lists {
		all = append(all, list...)
	}
	return all
}

func complaint(f func()) {
	defer func() { println(recover().(error).Error()) }()
	f()
}

func main() {
	values := join(eight[int](), eight[bool](), eight[string](), eight[any]())
	done := make(chan bool)
	for range 4 {
		go func() {
			for i, value := range values {
				n, ok := value.(named)
				if ok != (i%4 < 2) || ok && (n.name() != 1 || n.(sized).Size() != -1) {
					panic(i)
				}
			}
			done <- true
		}()
	}
	for range 4 {
		<-done
	}

	var converted named = has[int]{3}
	println(converted == any(has[int]{3}).(named), converted == any(has[bool]{3}).(named))

	var nothing any
	var noMethods named
	complaint(func() { _ = nothing.(named) })
	complaint(func() { _ = nothing.(int) })
	complaint(func() { _ = noMethods.(any) })
	complaint(func() { _ = noMethods.(sized) })
	complaint(func() { _ = values[2].(named) })
	complaint(func() { _ = converted.(has[bool]) })
	complaint(func() { _ = any([]int{}) == any([]int{}) })
	complaint(func() { _ = any([2]any{1, func() {}}) == any([2]any{1, func() {}}) })
	complaint(func() { _ = map[any]int{}[[]int{}] })
	complaint(func() { _ = map[any]int{1: 1}[struct{ x any }{[]int{}}] })
	complaint(func() { delete(map[any]int(nil), func() {}) })
	complaint(func() { map[int]int(nil)[0] = 1 })
}
