package aql

import (
	"cmp"
	"strconv"
	"strings"
)

// This file reads operators.

// plainOperators are those without a name or a range.
var plainOperators = map[string]kind{
	"_=_": sameExtent, "_i_": includes, "_o_": overlaps, "_l_": leftAligned, "_r_": rightAligned,
	"_ident_": identical, "==": equal, "!=": unequal,
}

func (p *parser) operator() (operator, error) {
	if err := p.refused(); err != nil {
		return operator{}, err
	}
	op := operator{min: 1, max: 1, negated: !strings.HasPrefix(p.rest(), "!=") && p.take("!")}
	if err := p.refused(); err != nil {
		return op, err
	}
	for spelling, kind := range plainOperators {
		if (!op.negated || kind != equal && kind != unequal) && p.take(spelling) {
			op.kind = kind
			return op, nil
		}
	}
	switch {
	case p.take("@"):
		op.kind = partOf
		return op, p.distances(&op)
	case p.take("^"):
		op.kind, op.near = precedes, true
	case p.take("->"):
		op.kind = points
		p.rest()
	case p.take(">"):
		op.kind = dominates
	case p.take("."):
		op.kind = precedes
	default:
		return op, p.expected("an operator, & or |")
	}
	op.name = p.name()
	if op.kind == points && op.name.local == "" {
		return op, p.expected("the type of the relation, as in ->dep")
	}
	if op.name.local != "" && strings.HasPrefix(p.text[p.at:], ":") {
		return op, p.errorAt(op.name.at,
			"this name belongs to the operator, and cannot have a label; put a space before a node")
	}
	err := p.edgeTest(&op)
	if err == nil {
		err = p.distances(&op)
	}
	if err == nil && op.edge == nil {
		err = p.edgeTest(&op)
	}
	if err == nil && op.edge != nil && op.max > 1 {
		err = p.errorAt(op.edge.at,
			"a feature of edges on a path of several is a part of AQL that tokmerge does not support")
	}
	return op, err
}

func (p *parser) edgeTest(op *operator) error {
	if op.kind < dominates || !p.take("[") {
		return nil
	}
	t, err := p.test(`a feature of the edge, as in [func="SB"]`)
	op.edge = &t
	if err == nil && !p.take("]") {
		return p.expected(`"]"`)
	}
	return err
}

func (p *parser) distances(op *operator) error {
	comma := op.name.local != "" && p.take(",")
	m := span.FindStringSubmatch(p.rest())
	if op.kind == precedes && (op.name.local != "" || m != nil && m[0] != "*") {
		op.kind = distance
	}
	switch {
	case m == nil && comma:
		return p.expected("a distance, as in 1,3")
	case m == nil:
		return nil
	}
	op.min, op.max = bounds(m)
	if op.min < 1 || op.min > op.max {
		return p.errorAt(p.at, "distances count from 1, and the lesser comes first")
	}
	if op.kind >= dominates && op.min > farthest {
		return p.errorAt(p.at, "the least distance is past the limit of %d edges", farthest)
	}
	p.at += len(m[0])
	return nil
}

func (p *parser) arity(a *alternative, operand reference) error {
	if !p.take("=") {
		return p.expected(`"=", as in #1:arity=2`)
	}
	m := span.FindStringSubmatch(p.rest())
	if m == nil {
		return p.expected("a number, or two as in 1,3")
	}
	least, most := bounds(m)
	if least > most {
		return p.errorAt(p.at, "the lesser number comes first")
	}
	p.at += len(m[0])
	a.arities = append(a.arities, arity{operand: operand, min: least, max: most})
	return nil
}

// bounds returns the numbers of a match of span.
func bounds(m []string) (least, most int) {
	if m[0] == "*" {
		return 1, unbounded
	}
	number := func(s string) int {
		n, _ := strconv.Atoi(s) // one that is too large comes out as the largest
		return min(n, unbounded)
	}
	return number(m[1]), number(cmp.Or(m[2], m[1]))
}
