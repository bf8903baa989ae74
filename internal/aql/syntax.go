// Package aql finds nodes in a document, by the core of AQL, the language of ANNIS.
// docs/query.md defines the operators.
package aql

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/terminal"
)

// A Query is alternatives, each of which is nodes and conditions that must all hold.
type Query struct {
	text         string
	alternatives []alternative
}

type alternative struct {
	nodes      []*node
	conditions []condition
}

// A name is what a feature is called, with a label or namespace if one is given.
type name struct {
	at               int // in the query
	namespace, local string
}

func (n name) String() string { return strings.TrimPrefix(n.namespace+":"+n.local, ":") }

// tok is the name of tokens.
const tok = "tok"

// A test is a name, and perhaps what its value must be or not be.
type test struct {
	name
	negated bool
	exact   *string
	pattern *regexp.Regexp
}

func (t *test) accepts(value string) bool {
	switch {
	case t.exact != nil:
		return (*t.exact == value) != t.negated
	case t.pattern != nil:
		return t.pattern.MatchString(value) != t.negated
	}
	return true
}

// A node is one search term. Nodes are numbered from 1 in the order in which they are written.
type node struct {
	test
	number   int
	variable string
}

// A reference names a node by its number or its variable.
type reference struct {
	at       int
	number   int
	variable string
}

func (r reference) names(n *node) bool {
	return r.number == n.number || r.variable != "" && r.variable == n.variable
}

type kind uint8

const (
	sameExtent kind = iota
	includes
	overlaps
	leftAligned
	rightAligned
	precedes // in terms
	distance // in tokens
	dominates
	points
	equal
	unequal
)

const unbounded = 1 << 30

// An operator is a relation between two nodes.
type operator struct {
	kind     kind
	name     name // of the tokens, the type of edge or the type of relation
	min, max int
	edge     *test
}

// A condition is an operator with its operands.
type condition struct {
	operator
	operands [2]reference
	nodes    [2]int // the operands' places in the alternative
}

// An Error is a fault at a place in a query.
type Error struct {
	Query   string
	Offset  int
	Message string
}

// Error shows the line of the query with a caret under the place.
func (e *Error) Error() string {
	start := strings.LastIndexByte(e.Query[:e.Offset], '\n') + 1
	line, _, _ := strings.Cut(e.Query[start:], "\n")
	before := e.Query[start:e.Offset]
	place := fmt.Sprintf("column %d", len([]rune(before))+1)
	if start > 0 {
		place = fmt.Sprintf("line %d, %s", strings.Count(e.Query[:start], "\n")+1, place)
	}
	return fmt.Sprintf("query, %s: %s\n    %s\n    %s^", place, e.Message, strings.ReplaceAll(line, "\t", " "), strings.Repeat(" ", terminal.Width(before)))
}

func (q *Query) errorAt(offset int, format string, args ...any) error {
	return &Error{q.text, offset, fmt.Sprintf(format, args...)}
}
