package aql

import (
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

// unsupported are the parts of older AQL that graphANNIS lacks too, by how they begin.
var unsupported = []struct{ start, what string }{
	{"$", "the common parent operator $"}, {">@", "the leftmost and rightmost child operators >@l and >@r"},
	{"_ol_", "the overlap operator _ol_"}, {"_or_", "the overlap operator _or_"},
	{":tokenarity", "the operator :tokenarity"}, {":root", "the operator :root"}, {"!==", "the negation of =="},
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
	p.alternatives, err = p.disjunction(0)
	if err != nil {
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
		all = append(all, some...)
		if len(all) > mostAlternatives {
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
				product = append(product, alternative{
					nodes: slices.Concat(a.nodes, b.nodes), conditions: slices.Concat(a.conditions, b.conditions),
					arities: slices.Concat(a.arities, b.arities),
				})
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
	if p.take("meta::") {
		t, err := p.test(`a name, as in meta::genre="news"`)
		p.metadata = append(p.metadata, t)
		return []alternative{{}}, err
	}
	a, err := p.chain()
	return []alternative{a}, err
}

// chain reads operands with operators between them.
func (p *parser) chain() (a alternative, err error) {
	left, err := p.operand(&a)
	if err == nil && p.take(":arity") {
		return a, p.arity(&a, left)
	}
	for err == nil && p.rest() != "" && !strings.ContainsRune("&|)", rune(p.text[p.at])) {
		c := condition{operands: [2]reference{left}}
		c.operator, err = p.operator()
		if err != nil {
			break
		}
		left, err = p.operand(&a)
		c.operands[1] = left
		a.conditions = append(a.conditions, c)
	}
	if err == nil && a.nodes == nil && a.conditions == nil {
		err = p.expected("an operator")
	}
	return a, err
}

func (p *parser) operand(a *alternative) (reference, error) {
	if err := p.refused(); err != nil {
		return reference{}, err
	}
	ref := reference{at: p.at}
	if p.take("#") {
		ref.number, _ = strconv.Atoi(p.match(digits))
		if ref.number == 0 {
			ref.variable = p.match(variable)
		}
		if ref.number == 0 && ref.variable == "" {
			return ref, p.errorAt(ref.at, "expected the number of a node after #, from #1")
		}
		return ref, nil
	}
	p.nodes++
	if p.nodes > mostNodes {
		return ref, p.errorAt(p.at, "the query has more nodes than the limit of %d", mostNodes)
	}
	n := &node{number: p.nodes, variable: p.match(variable)}
	if n.variable != "" && strings.HasPrefix(p.text[p.at:], "#") {
		p.at++
	} else {
		n.variable, p.at = "", ref.at
	}
	var err error
	if rest := p.rest(); strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "/") {
		n.name = name{at: p.at, local: tok}
		err = p.value(&n.test)
	} else {
		n.test, err = p.test(`a name, "text" or /pattern/`)
	}
	if err == nil && n.namespace == documentName.namespace && n.local != documentName.local {
		err = p.errorAt(n.at,
			"the search for %s is a part of AQL that tokmerge does not support; name a feature, or tok", n.name)
	}
	n.optional = err == nil && p.take("?")
	ref.number = n.number
	a.nodes = append(a.nodes, n)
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
		p.at += 2
		t.negated = true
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
	p.at += end + 1
	if rest[0] == '"' {
		t.exact = new(text.String())
		return nil
	}
	var err error
	t.pattern, err = compile(rest[1:end])
	if err != nil {
		return p.errorAt(start, "%v", err)
	}
	return nil
}
