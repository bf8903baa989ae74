package aql

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	mostAlternatives = 1000
	mostNodes        = 100
	deepest          = 100
	farthest         = 1000 // the least distance that an edge operator may ask for
)

var (
	word     = regexp.MustCompile(`^[\pL_%][\pL\pM\pN_%-]*`)
	digits   = regexp.MustCompile(`^\d+`)
	variable = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]*`)
	span     = regexp.MustCompile(`^(?:\*|(\d+)(?:\s*,\s*(\d+))?)`)
)

// unsupported are the parts of AQL that are refused, by how they begin.
var unsupported = []struct{ start, what string }{
	{"^", "the near operator ^"}, {"$", "the common parent operator $"}, {"@", "the metadata operator @"},
	{">@", "the leftmost and rightmost child operators >@l and >@r"}, {"_ident_", "the identity operator _ident_"},
	{"_ol_", "the overlap operator _ol_"}, {"_or_", "the overlap operator _or_"},
	{":arity", "the operator :arity"}, {":tokenarity", "the operator :tokenarity"}, {":root", "the operator :root"},
	{"?", "an optional node, marked by ?"}, {"meta::", "the search for metadata with meta::"},
}

// plainOperators are those without a name or a range.
var plainOperators = map[string]kind{
	"_=_": sameExtent, "_i_": includes, "_o_": overlaps, "_l_": leftAligned, "_r_": rightAligned, "==": equal, "!=": unequal,
}

type parser struct {
	*Query
	at    int
	nodes int
}

// Parse reads a query. Its error is an *Error.
func Parse(text string) (*Query, error) {
	p := &parser{Query: &Query{text: text}}
	var err error
	if p.alternatives, err = p.disjunction(0); err != nil {
		return nil, err
	}
	if p.rest() != "" {
		return nil, p.expected("an operator, & or |")
	}
	for i := range p.alternatives {
		if err := p.bind(&p.alternatives[i]); err != nil {
			return nil, err
		}
	}
	return p.Query, nil
}

// rest passes over blanks, and returns what is left.
func (p *parser) rest() string {
	rest := strings.TrimLeft(p.text[p.at:], " \t\r\n")
	p.at = len(p.text) - len(rest)
	return rest
}

func (p *parser) take(s string) bool {
	ok := strings.HasPrefix(p.rest(), s)
	if ok {
		p.at += len(s)
	}
	return ok
}

// match takes what a pattern matches right here, with no blanks before it.
func (p *parser) match(pattern *regexp.Regexp) string {
	s := pattern.FindString(p.text[p.at:])
	if strings.HasSuffix(s, "-") && strings.HasPrefix(p.text[p.at+len(s):], ">") {
		s = s[:len(s)-1] // it begins ->
	}
	p.at += len(s)
	return s
}

func (p *parser) refused() error {
	rest := p.rest()
	for _, u := range unsupported {
		if strings.HasPrefix(rest, u.start) {
			return p.errorAt(p.at, "%s is a part of AQL that tokmerge does not support", u.what)
		}
	}
	if strings.HasPrefix(rest, "!") && !strings.HasPrefix(rest, "!=") || strings.HasPrefix(rest, "!==") {
		return p.errorAt(p.at, "the negation of an operator with ! is a part of AQL that tokmerge does not support")
	}
	return nil
}

func (p *parser) expected(what string) error {
	if err := p.refused(); err != nil {
		return err
	}
	if p.rest() == "" {
		return p.errorAt(p.at, "the query ends where %s should be", what)
	}
	return p.errorAt(p.at, "expected %s", what)
}

func (p *parser) disjunction(depth int) ([]alternative, error) {
	var all []alternative
	for more := true; more; more = p.take("|") {
		some, err := p.conjunction(depth)
		if err != nil {
			return nil, err
		}
		if all = append(all, some...); len(all) > mostAlternatives {
			return nil, p.tooMany()
		}
	}
	return all, nil
}

func (p *parser) tooMany() error {
	return p.errorAt(p.at, "the query has more alternatives than the limit of %d", mostAlternatives)
}

// conjunction multiplies its factors out.
func (p *parser) conjunction(depth int) ([]alternative, error) {
	all := []alternative{{}}
	for more := true; more; more = p.take("&") {
		factor, err := p.factor(depth)
		if err != nil {
			return nil, err
		}
		if len(all)*len(factor) > mostAlternatives {
			return nil, p.tooMany()
		}
		var product []alternative
		for _, a := range all {
			for _, b := range factor {
				product = append(product, alternative{slices.Concat(a.nodes, b.nodes), slices.Concat(a.conditions, b.conditions)})
			}
		}
		all = product
	}
	return all, nil
}

// factor reads a part in brackets, or operands with operators between them.
func (p *parser) factor(depth int) ([]alternative, error) {
	if p.take("(") {
		if depth == deepest {
			return nil, p.errorAt(p.at, "brackets nest deeper than the limit of %d", deepest)
		}
		inner, err := p.disjunction(depth + 1)
		if err == nil && !p.take(")") {
			err = p.expected(`")"`)
		}
		return inner, err
	}
	var a alternative
	left, err := p.operand(&a)
	for err == nil && p.rest() != "" && !strings.ContainsRune("&|)", rune(p.text[p.at])) {
		var c condition
		if c.operator, err = p.operator(); err == nil {
			c.operands[0] = left
			c.operands[1], err = p.operand(&a)
			left, a.conditions = c.operands[1], append(a.conditions, c)
		}
	}
	if err == nil && a.nodes == nil && a.conditions == nil {
		err = p.expected("an operator")
	}
	return []alternative{a}, err
}

func (p *parser) operand(a *alternative) (reference, error) {
	if err := p.refused(); err != nil {
		return reference{}, err
	}
	ref := reference{at: p.at}
	if p.take("#") {
		if ref.number, _ = strconv.Atoi(p.match(digits)); ref.number == 0 {
			if ref.variable = p.match(variable); ref.variable == "" {
				return ref, p.errorAt(ref.at, "expected the number of a node after #, from #1")
			}
		}
		return ref, nil
	}
	if p.nodes++; p.nodes > mostNodes {
		return ref, p.errorAt(p.at, "the query has more nodes than the limit of %d", mostNodes)
	}
	n := &node{number: p.nodes}
	if n.variable = p.match(variable); n.variable == "" || !strings.HasPrefix(p.text[p.at:], "#") {
		n.variable, p.at = "", ref.at
	} else {
		p.at++
	}
	var err error
	if rest := p.rest(); strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "/") {
		n.name = name{at: p.at, local: tok}
		err = p.value(&n.test)
	} else {
		n.test, err = p.test(`a name, "text" or /pattern/`)
	}
	if err == nil && (n.String() == "node" || n.namespace == "annis") {
		err = p.errorAt(n.at, "the search for %s is a part of AQL that tokmerge does not support; name a feature, or tok", n.name)
	}
	ref.number, a.nodes = n.number, append(a.nodes, n)
	return ref, err
}

// word reads a name in which, as in AQL, %20 stands for a space.
func (p *parser) word() string {
	s := p.match(word)
	if plain, err := url.PathUnescape(s); err == nil {
		return plain
	}
	return s
}

func (p *parser) name() name {
	n := name{at: p.at}
	n.local = p.word()
	return n
}

func (p *parser) test(what string) (test, error) {
	p.rest()
	t := test{name: p.name()}
	if t.local == "" {
		return t, p.expected(what)
	}
	if rest := p.text[p.at:]; strings.HasPrefix(rest, ":") && word.MatchString(rest[1:]) {
		p.at++
		t.namespace, t.local = t.local, p.word()
	}
	switch rest := p.rest(); {
	case strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, "=="):
		p.at++
	case strings.HasPrefix(rest, "!=") && strings.IndexAny(strings.TrimLeft(rest[2:], " \t\r\n"), `"/`) == 0:
		p.at, t.negated = p.at+2, true
	default:
		return t, nil
	}
	return t, p.value(&t)
}

// value reads "text" or /pattern/. A backslash keeps the closing sign from closing it.
func (p *parser) value(t *test) error {
	rest := p.rest()
	start := p.at
	if rest == "" || rest[0] != '"' && rest[0] != '/' {
		return p.expected(`a value in quotes, as in pos="NN", or a pattern, as in pos=/N.*/`)
	}
	var text strings.Builder
	end := 1
	for ; end < len(rest) && rest[end] != rest[0]; end++ {
		if rest[end] == '\\' && end+1 < len(rest) && (rest[end+1] == rest[0] || rest[end+1] == '\\') {
			end++
		}
		text.WriteByte(rest[end])
	}
	if end == len(rest) {
		return p.errorAt(start, "this %c is never closed", rest[0])
	}
	if p.at += end + 1; rest[0] == '"' {
		t.exact = new(text.String())
		return nil
	}
	_, err := regexp.Compile(rest[1:end]) // by itself first, so that it cannot close the group around it
	if err == nil {
		t.pattern, err = regexp.Compile(`^(?:` + rest[1:end] + `)$`)
	}
	if err != nil {
		return p.errorAt(start, "%v", err)
	}
	return nil
}

func (p *parser) operator() (operator, error) {
	if err := p.refused(); err != nil {
		return operator{}, err
	}
	for spelling, kind := range plainOperators {
		if p.take(spelling) {
			return operator{kind: kind}, nil
		}
	}
	op := operator{min: 1, max: 1}
	switch {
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
	if op.name = p.name(); op.kind == points && op.name.local == "" {
		return op, p.expected("the type of the relation, as in ->dep")
	}
	if op.name.local != "" && strings.HasPrefix(p.text[p.at:], ":") {
		return op, p.errorAt(op.name.at, "this name belongs to the operator, and cannot have a label; put a space before a node")
	}
	err := p.edgeTest(&op)
	if err == nil {
		err = p.distances(&op)
	}
	if err == nil && op.edge == nil {
		err = p.edgeTest(&op)
	}
	if err == nil && op.edge != nil && op.max > 1 {
		err = p.errorAt(op.edge.at, "a feature of edges on a path of several is a part of AQL that tokmerge does not support")
	}
	return op, err
}

func (p *parser) edgeTest(op *operator) error {
	if op.kind < dominates || !p.take("[") {
		return nil
	}
	t, err := p.test(`a feature of the edge, as in [func="SB"]`)
	if op.edge = &t; err == nil && !p.take("]") {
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
	case m[0] == "*":
		op.max = unbounded
	default:
		number := func(s string) int {
			n, _ := strconv.Atoi(s) // one that is too large comes out as the largest
			return min(n, unbounded)
		}
		op.min, op.max = number(m[1]), number(cmp.Or(m[2], m[1]))
	}
	if op.min < 1 || op.min > op.max {
		return p.errorAt(p.at, "distances count from 1, and the lesser comes first")
	}
	if op.kind >= dominates && op.min > farthest {
		return p.errorAt(p.at, "the least distance is past the limit of %d edges", farthest)
	}
	p.at += len(m[0])
	return nil
}

// bind finds the nodes that conditions name, and requires that they link all nodes, as AQL does.
func (p *parser) bind(a *alternative) error {
	group := make([]int, len(a.nodes))
	for i, n := range a.nodes {
		if group[i] = i; n.variable != "" && slices.IndexFunc(a.nodes, reference{variable: n.variable}.names) != i {
			return p.errorAt(n.at, "two nodes have the name #%s", n.variable)
		}
	}
	for i := range a.conditions {
		c := &a.conditions[i]
		for k, ref := range c.operands {
			if c.nodes[k] = slices.IndexFunc(a.nodes, ref.names); c.nodes[k] < 0 {
				return p.errorAt(ref.at, "there is no such node in this alternative; nodes are numbered through the whole query")
			}
		}
		from, to := group[c.nodes[0]], group[c.nodes[1]]
		for k := range group {
			if group[k] == from {
				group[k] = to
			}
		}
	}
	if i := slices.IndexFunc(group, func(g int) bool { return g != group[0] }); i >= 0 {
		return p.errorAt(a.nodes[i].at, "no operator links #%d with #%d; add one, as in #%[2]d . #%[1]d", a.nodes[i].number, a.nodes[0].number)
	}
	return nil
}
