package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const expressionDepth = 3

type variable struct {
	name string
	typ  *typ
}

type procedure struct {
	name                string
	parameters, results []*typ
}

// A generator writes one program.
type generator struct {
	*rand.Rand
	out        strings.Builder
	prefix     string
	names      int
	depth      int // of blocks
	types      []*typ
	variables  []variable
	procedures []procedure
	loops      []string // labels of the loops around, within the function
}

func pick[T any](g *generator, choices []T) T {
	return choices[g.IntN(len(choices))]
}

func (g *generator) oneIn(n int) bool {
	return g.IntN(n) == 0
}

func (g *generator) local() string {
	g.names++
	return fmt.Sprint("v", g.names)
}

func (g *generator) global(word string) string {
	g.names++
	return fmt.Sprint(g.prefix, word, g.names)
}

func (g *generator) line(format string, arguments ...any) {
	g.out.WriteString(strings.Repeat("\t", g.depth) + fmt.Sprintf(format, arguments...) + "\n")
}

// block returns the function that emits a header and a body in braces.
func (g *generator) block(format string, arguments ...any) func(body func()) {
	return func(body func()) { g.between(fmt.Sprintf(format, arguments...)+" {", "}", body) }
}

func (g *generator) between(opening, closing string, body func()) {
	visible := len(g.variables)
	g.line("%s", opening)
	g.depth++
	body()
	g.depth--
	g.line("%s", closing)
	g.variables = g.variables[:visible]
}

func generate(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), prefix: fmt.Sprint("p", seed)}
	g.line("package main")
	g.declareTypes()
	for range 4 {
		v := variable{g.global("g"), pick(g, g.types)}
		g.line("var %s %s = %s", v.name, v.typ.name, g.operand(v.typ, 1))
		g.variables = append(g.variables, v)
	}
	for range 3 {
		g.declareProcedure()
	}
	g.block("func %smain()", g.prefix)(func() {
		for _, p := range g.procedures {
			g.between("guarded(func() {", "})", func() { g.call(p) })
		}
		for _, v := range g.variables {
			g.mix(v.name, v.typ)
		}
	})
	return g.out.String()
}

func (g *generator) declareProcedure() {
	p := procedure{name: g.global("f")}
	var declared []variable
	list := func(types *[]*typ, accepted func(*typ) bool) string {
		var parts []string
		for range g.IntN(5) {
			if t := pick(g, g.types); accepted(t) {
				*types = append(*types, t)
				declared = append(declared, variable{g.local(), t})
				parts = append(parts, declared[len(declared)-1].name+" "+t.name)
			}
		}
		return strings.Join(parts, ", ")
	}
	parameters := list(&p.parameters, func(*typ) bool { return true })
	results := list(&p.results, (*typ).isValue)
	if g.oneIn(2) {
		g.line("//go:noinline")
	}
	g.block("func %s(%s) (%s)", p.name, parameters, results)(func() {
		g.variables = append(g.variables, declared...)
		g.line("if spent() { return }")
		g.statements(5)
		g.line("return %s", g.list(p.results))
	})
	g.procedures = append(g.procedures, p)
}

func (g *generator) list(types []*typ) string {
	var values []string
	for _, t := range types {
		values = append(values, g.operand(t, 1))
	}
	return strings.Join(values, ", ")
}

func (g *generator) call(p procedure) {
	call := fmt.Sprintf("%s(%s)", p.name, g.list(p.parameters))
	if len(p.results) == 0 {
		g.line("%s", call)
		return
	}
	g.define(call, p.results...)
}

// define declares variables with the values of an expression.
func (g *generator) define(values string, types ...*typ) {
	var names []string
	for range types {
		names = append(names, g.local())
	}
	g.line("%s := %s", strings.Join(names, ", "), values)
	for i, t := range types {
		g.introduce(names[i], t)
	}
}

func (g *generator) introduce(name string, t *typ) {
	g.variables = append(g.variables, variable{name, t})
	g.mix(name, t)
}

func (g *generator) statements(most int) {
	for range 1 + g.IntN(most) {
		if g.depth < 4 && g.oneIn(3) {
			g.compound()
		} else {
			g.simple()
		}
	}
}

func (g *generator) simple() {
	place, t := g.place(nil)
	switch choice := g.IntN(14); {
	case choice < 3:
		t = pick(g, g.types)
		g.define(g.expr(t, expressionDepth), t)
	case choice < 5 && len(g.procedures) > 0:
		g.call(pick(g, g.procedures))
	case choice == 5:
		other, u := g.place(nil)
		g.line("%s, %s = %s, %s", place, other, g.expr(t, 1), g.expr(u, 1))
	case choice == 6 && len(g.loops) > 0:
		g.line("if %s { %s %s }", g.expr(boolType, 2), pick(g, []string{"break", "continue"}), pick(g, g.loops))
	case choice == 7 && g.oneIn(2):
		g.line("if %s { %s }", g.expr(boolType, 2), pick(g, []string{"return", "panic(sum)"}))
	case choice < 11:
		g.update(place, t)
	default:
		g.line("%s = %s", place, g.expr(t, expressionDepth))
	}
}

// update changes a place by its old value. Unlike an expression, that may panic.
func (g *generator) update(place string, t *typ) {
	switch t.kind {
	case integer:
		g.line("%s %s= %s", place, pick(g, []string{"+", "-", "*", "/", "%", "^", "<<", ">>"}), g.expr(t, 2))
	case slice:
		if g.oneIn(3) {
			g.line("copy(%s, %s)", place, g.expr(t, 1))
		} else if g.oneIn(3) {
			g.line("%s = clip(%[1]s)[%s%%3:]", place, g.expr(pick(g, integers), 1))
		} else {
			g.line("%s[%s%%3] = %s", place, g.expr(pick(g, integers), 1), g.expr(t.element, 2))
		}
	case mapping:
		if g.oneIn(4) {
			g.line("delete(%s, %s%%4)", place, g.expr(byteType, 1))
		} else {
			g.line("%s[%s%%4] = %s", place, g.expr(byteType, 1), g.expr(t.element, 2))
		}
	}
	g.mix(place, t)
}

func (g *generator) compound() {
	body := func() { g.statements(3) }
	switch g.IntN(8) {
	case 0, 1:
		g.block("if %s", g.expr(boolType, expressionDepth))(body)
	case 2:
		t := pick(g, integers)
		g.block("switch %s %% 4", g.expr(t, 2))(func() {
			g.between("case 0, 3:", pick(g, []string{"", "fallthrough"}), body)
			g.between("case "+g.expr(t, 1)+":", "", body)
			g.between("default:", "", body)
		})
	case 3:
		t, name := pick(g, g.types), g.local()
		g.block("switch %s := opaque[any](%s).(type)", name, g.expr(pick(g, []*typ{t, intType}), 1))(func() {
			g.between("case "+t.name+":", "", func() { g.introduce(name, t); body() })
			g.between("case mixer:", "", func() { g.line("%s.mix()", name) })
		})
	case 4, 5:
		g.closure(body)
	default:
		g.loop(body)
	}
}

func (g *generator) closure(body func()) {
	loops := g.loops
	g.loops = nil
	t, name := pick(g, g.types), g.local()
	opening := fmt.Sprintf("%sfunc(%s %s) {", pick(g, []string{"", "defer "}), name, t.name)
	g.between(opening, "}("+g.expr(t, 1)+")", func() {
		if g.oneIn(2) {
			g.line("mixBool(recover() != nil)")
		}
		g.introduce(name, t)
		body()
	})
	g.loops = loops
}

func (g *generator) loop(body func()) {
	label, name, t := g.local(), g.local(), pick(g, g.types)
	elements := g.expr(&typ{kind: slice, name: "[]" + t.name, element: t}, 2)
	header := fmt.Sprintf("_, %s := range %s", name, pick(g, []string{elements, "backward(" + elements + ")"}))
	switch g.IntN(4) {
	case 0:
		t = pick(g, integers)
		header = fmt.Sprintf("%s := range %s %% 20", name, g.expr(t, 1))
	case 1:
		t = intType
		header = fmt.Sprintf("%s := 0; %[1]s < 4; %[1]s++", name)
	}
	g.loops = append(g.loops, label)
	g.block("%s: for %s", label, header)(func() {
		g.line("if spent() { break %s }", label)
		g.introduce(name, t)
		body()
	})
	g.loops = g.loops[:len(g.loops)-1]
}
