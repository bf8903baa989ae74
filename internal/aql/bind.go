package aql

import "slices"

// This file checks how the nodes of an alternative hang together.

// bind finds the nodes that conditions name, and requires that they link all nodes, as AQL does.
func (p *parser) bind(a *alternative) error {
	for i, n := range a.nodes {
		if n.variable != "" && slices.IndexFunc(a.nodes, reference{variable: n.variable}.names) != i {
			return p.errorAt(n.at, "two nodes have the name #%s", n.variable)
		}
	}
	all, conditions := a.nodes, a.conditions
	a.nodes = slices.DeleteFunc(slices.Clone(all), func(n *node) bool { return n.optional })
	a.conditions = nil
	for _, c := range conditions {
		if err := p.bindCondition(a, c, all); err != nil {
			return err
		}
	}
	for i := range a.arities {
		r := &a.arities[i]
		r.node = slices.IndexFunc(a.nodes, r.operand.names)
		if r.node < 0 {
			return p.noSuchNode(r.operand)
		}
	}
	for _, n := range all {
		if n.optional && !slices.ContainsFunc(a.absences, func(b absence) bool { return b.optional == n }) {
			return p.errorAt(n.at, "an optional node needs a negated operator, as in tok !. pos?")
		}
	}
	if len(a.nodes) == 0 {
		return p.errorAt(0,
			`meta:: only narrows a search; add a node to each alternative, as in tok & meta::genre="news"`)
	}
	group := a.groups(func(c *condition) bool { return !c.negated })
	if i := slices.IndexFunc(group, func(g int) bool { return g != group[0] }); i >= 0 {
		if negated := a.groups(func(*condition) bool { return true }); negated[i] == negated[0] {
			return p.errorAt(a.nodes[i].at, "only a negated operator links #%d with #%d; add another, or mark one "+
				"as optional with ? to ask that there is none", a.nodes[i].number, a.nodes[0].number)
		}
		return p.errorAt(a.nodes[i].at, "no operator links #%d with #%d; add one, as in #%[2]d . #%[1]d",
			a.nodes[i].number, a.nodes[0].number)
	}
	return nil
}

func (p *parser) noSuchNode(ref reference) error {
	return p.errorAt(ref.at, "there is no such node in this alternative; nodes are numbered through the whole query")
}

// bindCondition adds a condition to an alternative, as an absence if it has an optional node.
func (p *parser) bindCondition(a *alternative, c condition, all []*node) error {
	var named [2]*node
	for k, ref := range c.operands {
		i := slices.IndexFunc(all, ref.names)
		if i < 0 {
			return p.noSuchNode(ref)
		}
		named[k] = all[i]
		c.nodes[k] = slices.Index(a.nodes, all[i])
	}
	switch left, right := named[0].optional, named[1].optional; {
	case !left && !right:
		a.conditions = append(a.conditions, c)
	case !c.negated:
		return p.errorAt(c.operands[0].at, "an optional node needs a negated operator, as in tok !. pos?")
	case left && right:
		return p.errorAt(c.operands[0].at, "only one operand can be optional")
	case right:
		a.absences = append(a.absences, absence{c.operator, c.nodes[0], named[1], true})
	default:
		a.absences = append(a.absences, absence{c.operator, c.nodes[1], named[0], false})
	}
	return nil
}

// groups returns a number for each node, which is the same for nodes that some conditions link.
func (a *alternative) groups(links func(*condition) bool) []int {
	group := make([]int, len(a.nodes))
	for i := range group {
		group[i] = i
	}
	for i := range a.conditions {
		c := &a.conditions[i]
		from, to := group[c.nodes[0]], group[c.nodes[1]]
		for k := range group {
			if group[k] == from && links(c) {
				group[k] = to
			}
		}
	}
	return group
}

// A scope says what a search term may find.
type scope uint8

const (
	inText     scope = iota // tokens, markables and structs
	inMetadata              // documents and corpora
	inEither                // the latter, if none of the former has the name
)

// scopeOf tells what a node may be by the operators that it has.
func (a *alternative) scopeOf(node int) scope {
	same := a.groups(func(c *condition) bool { return c.kind == identical && !c.negated })
	result := inEither
	for _, c := range a.conditions {
		if c.kind == partOf && same[c.nodes[1]] == same[node] {
			return inMetadata
		}
		if !c.kind.takesMetadata() && (c.nodes[0] == node || c.nodes[1] == node) {
			result = inText
		}
	}
	hasAbsence := slices.ContainsFunc(a.absences, func(b absence) bool {
		return b.node == node && !b.kind.takesMetadata()
	})
	if hasAbsence || slices.ContainsFunc(a.arities, func(r arity) bool { return r.node == node }) {
		return inText
	}
	return result
}
