package main

import (
	"fmt"
	"strings"
)

// Expressions have no effects, cannot panic and are never constant. So their order of evaluation
// does not matter, and none is an error for overflowing.

func (g *generator) expr(t *typ, depth int) string {
	if depth <= 0 || g.oneIn(6) {
		if place, ok := g.placeOf(t); ok {
			return place
		}
		return g.fresh(t, 0)
	}
	depth--
	switch g.IntN(16) {
	case 0:
		return fmt.Sprintf("choose(%s, %s, %s)", g.expr(boolType, depth), g.expr(t, depth), g.expr(t, depth))
	case 1:
		return fmt.Sprintf("opaque(%s)", g.expr(t, depth))
	case 2:
		return fmt.Sprintf("any(%s).(%s)", g.expr(t, depth), t.name)
	case 3:
		other := pick(g, g.types)
		return fmt.Sprintf("(pair[%s, %s]{%s, %s}).swap().second", t.name, other.name, g.expr(t, depth), g.expr(other, 0))
	case 4:
		if t.isValue() {
			return fmt.Sprintf("as[%s](%s)", t.name, g.expr(pick(g, []*typ{t, pick(g, g.types)}), depth))
		}
	}
	switch t.kind {
	case integer:
		return g.integerExpr(t, depth)
	case float:
		return g.floatExpr(t, depth)
	case complexNumber:
		return g.binary(t, depth, "+", "-", "*")
	case boolean:
		return g.boolExpr(depth)
	case text:
		return g.stringExpr(depth)
	case slice:
		if g.oneIn(2) {
			return fmt.Sprintf("append(clip(%s), %s)", g.expr(t, depth), g.expr(t.element, depth))
		}
	}
	return g.fresh(t, depth)
}

// fresh returns a value that is made anew.
func (g *generator) fresh(t *typ, depth int) string {
	var parts []string
	switch t.kind {
	case structure:
		for i, field := range t.fields {
			if !field.isValue() || !g.oneIn(4) {
				parts = append(parts, fmt.Sprintf("f%d: %s", i, g.operand(field, depth-1)))
			}
		}
	case array, slice:
		length := t.length
		if t.kind == slice {
			length = g.IntN(4)
		}
		for range length {
			parts = append(parts, g.operand(t.element, depth-1))
		}
	case mapping:
		parts = append(parts, "1: "+g.operand(t.element, depth-1))
	case pointer:
		if place, ok := g.placeOf(t.element); ok && g.oneIn(2) {
			return "(&" + place + ")"
		}
		return "new(" + g.expr(t.element, depth) + ")"
	case function:
		return fmt.Sprintf("(%s { return %s })", t.name, g.expr(t.element, min(depth, 1)))
	case complexNumber:
		return fmt.Sprintf("complex(%s, %s)", g.expr(doubleType, depth), g.expr(doubleType, depth))
	default:
		return fmt.Sprintf("%s[%s](%s)", pick(g, []string{"same", "opaque"}), t.name, g.literal(t))
	}
	return fmt.Sprintf("(%s{%s})", t.name, strings.Join(parts, ", "))
}

// operand is like expr, but may be constant.
func (g *generator) operand(t *typ, depth int) string {
	if t.kind < array && g.oneIn(3) {
		return g.literal(t)
	}
	return g.expr(t, depth)
}

func (g *generator) literal(t *typ) string {
	switch t.kind {
	case integer:
		power := uint64(1) << g.IntN(t.bits)
		top := uint64(1) << (t.bits - 1)
		bits := pick(g, []uint64{0, 1, ^uint64(0), power, power - 1, top, top - 1, g.Uint64N(20), g.Uint64()})
		unused := 64 - t.bits
		if t.signed {
			return fmt.Sprintf("%s(%d)", t.name, int64(bits<<unused)>>unused)
		}
		return fmt.Sprintf("%s(%d)", t.name, bits<<unused>>unused)
	case float, complexNumber:
		return fmt.Sprintf("%s(%g)", t.name, pick(g, []float64{0, 1, -1, 0.1, 1e30, 1e-40, 16777217, g.NormFloat64() * 50}))
	case boolean:
		return fmt.Sprint(g.oneIn(2))
	}
	return fmt.Sprintf("%q", pick(g, []string{"", "a", "ab", "ba", "héllo", "世界", "\xff\x80", "a longer string of text"}))
}

func (g *generator) binary(t *typ, depth int, operators ...string) string {
	left, right := g.expr(t, depth), g.operand(t, depth)
	if g.oneIn(3) {
		left, right = right, left
	}
	return fmt.Sprintf("(%s %s %s)", left, pick(g, operators), right)
}

func (g *generator) integerExpr(t *typ, depth int) string {
	switch g.IntN(14) {
	case 0:
		return fmt.Sprintf("(%s%s)", pick(g, []string{"-", "^"}), g.expr(t, depth))
	case 1, 2:
		return fmt.Sprintf("%s(%s)", t.name, g.expr(pick(g, integers), depth))
	case 3:
		return fmt.Sprintf("%s(bounded(%s))", t.name, g.expr(pick(g, floats), depth))
	case 4, 5:
		count := fmt.Sprint(g.IntN(t.bits + 3))
		if g.oneIn(2) {
			count = fmt.Sprintf("(%s & %d)", g.expr(pick(g, integers), depth), pick(g, []int{7, 31, 63, 127}))
		}
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), pick(g, []string{"<<", ">>"}), count)
	case 6:
		return fmt.Sprintf("(%s %s (%s | 1))", g.expr(t, depth), pick(g, []string{"/", "%"}), g.operand(t, depth))
	case 7:
		return g.extreme(t, depth)
	case 8:
		return fmt.Sprintf("%s(len(%s))", t.name, g.expr(stringType, depth))
	}
	return g.binary(t, depth, "+", "-", "*", "&", "|", "^", "&^")
}

func (g *generator) extreme(t *typ, depth int) string {
	return fmt.Sprintf("%s(%s, %s)", pick(g, []string{"min", "max"}), g.expr(t, depth), g.operand(t, depth))
}

func (g *generator) floatExpr(t *typ, depth int) string {
	switch g.IntN(9) {
	case 0:
		return fmt.Sprintf("(-%s)", g.expr(t, depth))
	case 1:
		return fmt.Sprintf("%s(%s)", t.name, g.expr(pick(g, integers), depth))
	case 2:
		return fmt.Sprintf("%s(%s)", t.name, g.expr(pick(g, floats), depth))
	case 3:
		return fmt.Sprintf("(%s / %s)", g.operand(t, depth), g.expr(t, depth))
	case 4:
		return g.extreme(t, depth)
	case 5:
		return fmt.Sprintf("fold(%s, %s)", g.fresh(&typ{kind: slice, name: "[]" + t.name, element: t}, depth), g.expr(t, 0))
	}
	// The conversion forbids fusing a product with a sum.
	return t.name + g.binary(t, depth, "+", "-", "*")
}

func (g *generator) boolExpr(depth int) string {
	t := pick(g, g.types)
	switch {
	case g.oneIn(8):
		return "(!" + g.expr(boolType, depth) + ")"
	case t.kind == integer || t.kind == float || t.kind == text:
		return g.binary(t, depth, "==", "!=", "<", "<=", ">", ">=")
	case t.isValue() && g.oneIn(3):
		return fmt.Sprintf("(any(%s) == any(%s))", g.expr(t, depth), g.expr(t, depth))
	case t.isValue():
		return g.binary(t, depth, "==", "!=")
	}
	return g.binary(boolType, depth, "&&", "||")
}

func (g *generator) stringExpr(depth int) string {
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("string(rune(%s))", g.expr(pick(g, integers), depth))
	case 1:
		return fmt.Sprintf("string([]%s(%s))", pick(g, []string{"byte", "rune"}), g.expr(stringType, depth))
	case 2:
		return g.extreme(stringType, depth)
	}
	return "short" + g.binary(stringType, depth, "+")
}

// placeOf returns a variable, or a part of one, that has the type.
func (g *generator) placeOf(t *typ) (string, bool) {
	for range 12 {
		if place, found := g.place(t); found == t {
			return place, true
		}
	}
	return "", false
}

// place descends from some variable until it meets the wanted type or can go no further.
func (g *generator) place(wanted *typ) (string, *typ) {
	if len(g.variables) == 0 {
		return "", nil
	}
	v := pick(g, g.variables)
	place, t := v.name, v.typ
	for t != wanted && (wanted != nil || !g.oneIn(3)) {
		switch {
		case t.kind == structure && len(t.fields) > 0:
			i := g.IntN(len(t.fields))
			place, t = fmt.Sprintf("%s.f%d", place, i), t.fields[i]
		case t.kind == array && g.oneIn(2):
			place, t = fmt.Sprintf("%s[%d]", place, g.IntN(t.length)), t.element
		case t.kind == array:
			place, t = fmt.Sprintf("%s[sum%%%d]", place, t.length), t.element
		case t.kind == pointer:
			place, t = "(*"+place+")", t.element
		default:
			return place, t
		}
	}
	return place, t
}
