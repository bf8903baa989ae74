package aql_test

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
)

// A naive evaluates the definitions in docs/query.md on the XML of a project with one text.
type naive struct {
	oracle.Document
	terms, tokens []*oracle.Item
}

// A hit is a node with the name by which it was found, and the value that goes with that.
type hit struct {
	node        *oracle.Item
	name, value string
}

func (h hit) String() string { return h.node.Layer.Name + "#" + h.node.ID }

// search returns the hits of tok, LABEL:tok, NAME or LABEL:NAME.
func (n naive) search(term string) (hits []hit) {
	label, name, ok := strings.Cut(term, ":")
	if !ok {
		label, name = "", term
	}
	if name == "node" {
		return n.nodes()
	}
	if name == "tok" {
		for _, token := range n.tokensOf(label) {
			hits = append(hits, hit{token, name, n.Span(token).String()})
		}
	}
	for _, l := range n.Layers("feat", label) {
		for _, f := range l.Items {
			if l.Type == name {
				hits = append(hits, hit{n.Follow(l, f.Href)[0], name, f.Value})
			}
		}
	}
	return hits
}

// nodes has the sources' tokens, markables and structs, and the privileged tokens that are no source's.
func (n naive) nodes() (hits []hit) {
	all := slices.Clone(n.tokens)
	for _, l := range slices.Concat(n.Layers("mark", "a"), n.Layers("struct", "a"), n.Layers("mark", "b"),
		n.Layers("struct", "b")) {
		for _, node := range l.Items {
			all = slices.DeleteFunc(append(all, node), func(token *oracle.Item) bool { return n.stands(node, token) })
		}
	}
	for _, node := range all {
		hits = append(hits, hit{node, "node", ""})
	}
	return hits
}

// stands reports whether an original token is the same as a privileged one.
func (n naive) stands(original, privileged *oracle.Item) bool {
	under := n.under(original)
	return len(under) == 1 && under[0] == privileged
}

// arity counts the nodes that a node's edges and relations lead to.
func (n naive) arity(node *oracle.Item) int {
	targets := map[*oracle.Item]bool{}
	for _, edge := range node.Edges {
		if !isToken(node) {
			targets[n.Follow(edge.Layer, edge.Href)[0]] = true
		}
	}
	for _, l := range n.Layers("rel", "") {
		for _, r := range l.Items {
			from, to := n.Follow(l, r.Href)[0], n.Follow(l, r.Target)[0]
			if n.stands(from, node) && len(n.under(to)) == 1 {
				to = n.under(to)[0]
			}
			if from == node || n.stands(from, node) {
				targets[to] = true
			}
		}
	}
	return len(targets)
}

func (n naive) tokensOf(label string) []*oracle.Item {
	if label == "" {
		return n.tokens
	}
	return slices.SortedStableFunc(slices.Values(n.Document[label+".d.tok.xml"].Items), func(a, b *oracle.Item) int {
		x, y := n.extent(a), n.extent(b)
		return slices.Compare(x[:], y[:])
	})
}

func isToken(node *oracle.Item) bool { return node.Layer.Type == "tok" }

// cover returns the numbers of a node's terms. A token has all from its first to its last.
func (n naive) cover(node *oracle.Item) (terms []int) {
	if i := slices.Index(n.terms, node); i >= 0 {
		return []int{i}
	}
	for _, child := range n.Children(node) {
		terms = append(terms, n.cover(child)...)
	}
	for i := slices.Min(terms); isToken(node) && i < slices.Max(terms); i++ {
		terms = append(terms, i)
	}
	return terms
}

func (n naive) extent(node *oracle.Item) [2]int {
	cover := n.cover(node)
	return [2]int{slices.Min(cover), slices.Max(cover)}
}

// between counts the terms that hold text, from one up to another.
func (n naive) between(from, to int) (count int) {
	for i := from; i < to; i++ {
		if !n.Span(n.terms[i]).Blank() {
			count++
		}
	}
	return count
}

// gap returns the terms with text between two nodes, or -1 unless the first's text ends before the
// second's begins.
func (n naive) gap(a, b hit) int {
	x, y := n.extent(a.node), n.extent(b.node)
	if n.between(x[0], x[1]+1) == 0 || n.between(y[0], y[1]+1) == 0 {
		return -1
	}
	return max(-1, n.between(0, y[0])-n.between(0, x[1]+1))
}

// place returns the first and last of some tokens that a node starts and ends with.
func (n naive) place(node *oracle.Item, tokens []*oracle.Item) (first, last int, ok bool) {
	if i := slices.Index(tokens, node); i >= 0 {
		return i, i, true
	}
	first, last = -1, -1
	for i, token := range tokens {
		if n.extent(token)[0] == n.extent(node)[0] && first < 0 {
			first = i
		}
		if n.extent(token)[1] == n.extent(node)[1] {
			last = i
		}
	}
	return first, last, first >= 0 && last >= 0
}

func (n naive) distance(label string, low, high int) func(a, b hit) bool {
	tokens := n.tokensOf(label)
	return func(a, b hit) bool {
		_, from, ok1 := n.place(a.node, tokens)
		to, _, ok2 := n.place(b.node, tokens)
		return ok1 && ok2 && low <= to-from && to-from <= high
	}
}

// under returns the privileged tokens that an original token is made of.
func (n naive) under(node *oracle.Item) []*oracle.Item {
	if isToken(node) && node.Layer.Base == "merged.tok.xml" && slices.Contains(n.tokens, n.Children(node)[0]) {
		return n.Children(node)
	}
	return nil
}

func (n naive) labelled(link *oracle.Item, value string) bool {
	return value == "" || slices.ContainsFunc(n.search("func"), func(h hit) bool {
		return h.node == link && h.value == value
	})
}

// reaches reports whether from low to high steps lead to a goal.
func reaches(
	level []*oracle.Item, low, high int, step func(*oracle.Item) []*oracle.Item, goal func(*oracle.Item) bool,
) bool {
	for length := 1; length <= high; length++ {
		var next []*oracle.Item
		for _, node := range level {
			for _, to := range step(node) {
				if !slices.Contains(next, to) {
					next = append(next, to)
				}
			}
		}
		level = next
		if length >= low && slices.ContainsFunc(level, goal) {
			return true
		}
	}
	return false
}

func (n naive) dominance(label string, low, high int) func(a, b hit) bool {
	step := func(node *oracle.Item) (children []*oracle.Item) {
		for _, edge := range node.Edges {
			if !isToken(node) && n.labelled(edge, label) {
				children = append(children, n.Follow(edge.Layer, edge.Href)...)
			}
		}
		return children
	}
	return func(a, b hit) bool {
		goal := func(node *oracle.Item) bool { return node == b.node || slices.Contains(n.under(node), b.node) }
		return label == "" && low == 1 && slices.Contains(n.under(a.node), b.node) || reaches([]*oracle.Item{a.node},
			low, high, step, goal)
	}
}

func (n naive) relation(label string, low, high int) func(a, b hit) bool {
	targets := map[*oracle.Item][]*oracle.Item{}
	for _, l := range n.Layers("rel", "") {
		for _, r := range l.Items {
			if from := n.Follow(l, r.Href)[0]; n.labelled(r, label) {
				targets[from] = append(targets[from], n.Follow(l, r.Target)...)
			}
		}
	}
	return func(a, b hit) bool {
		start := []*oracle.Item{a.node}
		for from := range targets {
			if n.stands(from, a.node) {
				start = append(start, from)
			}
		}
		return reaches(start, low, high, func(node *oracle.Item) []*oracle.Item { return targets[node] },
			func(node *oracle.Item) bool { return node == b.node || n.stands(node, b.node) })
	}
}

// operators returns a test for each spelling of an operator.
func (n naive) operators() map[string]func(a, b hit) bool {
	const far = 20 // no path of a sample is longer
	extents := func(holds func(x, y [2]int) bool) func(a, b hit) bool {
		return func(a, b hit) bool { return a != b && holds(n.extent(a.node), n.extent(b.node)) }
	}
	either := func(holds func(a, b hit) bool) func(a, b hit) bool {
		return func(a, b hit) bool { return holds(a, b) || holds(b, a) }
	}
	return map[string]func(a, b hit) bool{
		"^":       either(func(a, b hit) bool { return n.gap(a, b) == 0 }),
		"^*":      either(func(a, b hit) bool { return n.gap(a, b) >= 0 }),
		"^1,3":    either(n.distance("", 1, 3)),
		"^b,2":    either(n.distance("b", 2, 2)),
		"_ident_": either(func(a, b hit) bool { return a.node == b.node || n.stands(a.node, b.node) }),
		"_=_":     extents(func(x, y [2]int) bool { return x == y }),
		"_i_":     extents(func(x, y [2]int) bool { return x[0] <= y[0] && y[1] <= x[1] }),
		"_l_":     extents(func(x, y [2]int) bool { return x[0] == y[0] }),
		"_r_":     extents(func(x, y [2]int) bool { return x[1] == y[1] }),
		"_o_": func(a, b hit) bool {
			return a != b && slices.ContainsFunc(n.cover(a.node), func(term int) bool {
				return slices.Contains(n.cover(b.node), term)
			})
		},
		".":  func(a, b hit) bool { return n.gap(a, b) == 0 },
		".*": func(a, b hit) bool { return n.gap(a, b) >= 0 },
		"==": func(a, b hit) bool { return a.value == b.value },
		"!=": func(a, b hit) bool { return a.value != b.value },

		".1,3": n.distance("", 1, 3), ".2": n.distance("", 2, 2), ".b": n.distance("b", 1, 1),
		".a,2,4": n.distance("a", 2, 4),
		">":      n.dominance("", 1, 1), ">*": n.dominance("", 1, far), ">2,3": n.dominance("", 2, 3),
		`>[func="SB"]`: n.dominance("SB", 1, 1),
		"->dep":        n.relation("", 1, 1), "->dep*": n.relation("", 1, far), "->dep,2,3": n.relation("", 2, 3),
		`->dep[func="SB"]`: n.relation("SB", 1, 1),
	}
}
