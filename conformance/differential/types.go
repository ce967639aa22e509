package main

import (
	"fmt"
	"strings"
)

type kind int

const (
	integer kind = iota
	float
	complexNumber
	boolean
	text
	array
	structure
	slice
	pointer
	mapping
	function
)

// A typ is a type of a generated program. Pointers, maps and functions are never nil there.
type typ struct {
	kind    kind
	name    string
	bits    int
	signed  bool
	length  int
	element *typ // also the result of a function
	fields  []*typ
}

var (
	intType    = &typ{kind: integer, name: "int", bits: 64, signed: true}
	uintType   = &typ{kind: integer, name: "uint", bits: 64}
	byteType   = &typ{kind: integer, name: "uint8", bits: 8}
	boolType   = &typ{kind: boolean, name: "bool"}
	stringType = &typ{kind: text, name: "string"}
	doubleType = &typ{kind: float, name: "float64"}

	integers = []*typ{
		intType, uintType, byteType,
		{kind: integer, name: "int8", bits: 8, signed: true},
		{kind: integer, name: "int16", bits: 16, signed: true},
		{kind: integer, name: "int32", bits: 32, signed: true},
		{kind: integer, name: "int64", bits: 64, signed: true},
		{kind: integer, name: "uint16", bits: 16},
		{kind: integer, name: "uint32", bits: 32},
		{kind: integer, name: "uint64", bits: 64},
		{kind: integer, name: "uintptr", bits: 64},
	}
	floats = []*typ{doubleType, {kind: float, name: "float32"}}
)

// isValue reports whether the zero value is usable and == applies.
func (t *typ) isValue() bool {
	for _, field := range t.fields {
		if !field.isValue() {
			return false
		}
	}
	return t.kind < array || t.kind == structure || t.kind == array && t.element.isValue()
}

// declareTypes chooses the types that the program's variables will have.
func (g *generator) declareTypes() {
	g.types = []*typ{intType, boolType, stringType, pick(g, floats)}
	for range 4 {
		g.types = append(g.types, pick(g, integers))
	}
	if g.oneIn(4) {
		g.types = append(g.types, &typ{kind: complexNumber, name: "complex128"})
	}
	for range 6 {
		g.types = append(g.types, g.compositeType())
	}
}

func (g *generator) compositeType() *typ {
	element := pick(g, g.types)
	switch g.IntN(8) {
	case 0, 1:
		length := 1 + g.IntN(4)
		return &typ{kind: array, name: fmt.Sprintf("[%d]%s", length, element.name), length: length, element: element}
	case 2:
		return &typ{kind: slice, name: "[]" + element.name, element: element}
	case 3:
		return &typ{kind: pointer, name: "*" + element.name, element: element}
	case 4:
		if element = pick(g, g.types[:8]); g.oneIn(2) {
			return &typ{kind: mapping, name: "map[uint8]" + element.name, element: element}
		}
		return &typ{kind: function, name: "func() " + element.name, element: element}
	}
	t := &typ{kind: structure, name: g.global("T")}
	var fields []string
	for i := range g.IntN(6) {
		t.fields = append(t.fields, pick(g, g.types))
		fields = append(fields, fmt.Sprintf("f%d %s", i, t.fields[i].name))
	}
	g.line("type %s struct{ %s }", t.name, strings.Join(fields, "; "))
	g.block("func (v %s) mix()", t.name)(func() {
		for i, field := range t.fields {
			g.mix(fmt.Sprintf("v.f%d", i), field)
		}
	})
	return t
}

// mix emits the statements that add a value to the checksum.
func (g *generator) mix(value string, t *typ) {
	switch t.kind {
	case integer:
		g.line("mix(%s)", value)
	case float:
		g.line("mixFloat(%s)", value)
	case complexNumber:
		g.line("mixFloat(real(%s) + imag(%[1]s))", value)
	case boolean:
		g.line("mixBool(%s)", value)
	case text:
		g.line("mixString(%s)", value)
	case structure:
		g.line(pick(g, []string{"(%s).mix()", "opaque[mixer](%s).mix()", "same((%s).mix)()"}), value)
	case array, slice:
		element := g.local()
		g.block("for _, %s := range (%s)", element, value)(func() { g.mix(element, t.element) })
	case pointer:
		g.mix("(*"+value+")", t.element)
	case mapping:
		g.line("mix(len(%s))", value)
		g.mix(value+"[1]", t.element)
	case function:
		g.mix(value+"()", t.element)
	}
}
