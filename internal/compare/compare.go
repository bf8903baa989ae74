// Package compare measures how the sources of a document differ, pair by pair.
package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Name is a feature of a source.
type Name struct{ Label, Feature string }

// A Pairing names two features that mean the same.
type Pairing [2]Name

// ParsePairing reads "a:upos=b:pos".
func ParsePairing(s string) (Pairing, error) {
	var p Pairing
	left, right, _ := strings.Cut(s, "=")
	for i, side := range []string{left, right} {
		if p[i].Label, p[i].Feature, _ = strings.Cut(side, ":"); p[i].Label == "" || p[i].Feature == "" {
			return p, fmt.Errorf("%q does not pair two features; write it as a:upos=b:pos", s)
		}
	}
	if p[0].Label == p[1].Label {
		return p, fmt.Errorf("%q pairs a source with itself", s)
	}
	return p, nil
}

// A Tally is the counts of one or more documents.
type Tally struct {
	documents int
	pairs     []*pairTally
	features  map[Name]bool // those of tokens
	Inferred  []string      // the sources whose tokens integration has left to be inferred
}

type pairTally struct {
	labels    [2]string
	tokens    [2]int
	empty     [2]int
	alone     [2]int // regions with no token of the other source
	shared    int
	regions   [4]int // 1:1, 1:n, n:1, n:m
	conflicts map[[2]string]*occurrence
	features  map[[2]string]map[[2]string]int // by pair of names, then of values
}

type occurrence struct {
	count    int
	document string
	offset   int
}

// A side is a source's tokens that hold text.
type side struct {
	label    string
	ids      []graph.ID
	runs     []terms.Run
	empty    int
	features map[string]*graph.Values
}

func newSide(g *graph.Graph, source *graph.Source) *side {
	s := &side{label: source.Label, features: g.TokenFeatures(source)}
	s.ids = slices.DeleteFunc(slices.Clone(source.Tokens), func(id graph.ID) bool { return g.Span(id).Empty() })
	s.runs, s.empty = g.Extents(s.ids), len(source.Tokens)-len(s.ids)
	return s
}

// Count compares the sources of a document.
func Count(g *graph.Graph, document string, pairings []Pairing) *Tally {
	t := &Tally{documents: 1, features: map[Name]bool{}}
	sides := make([]*side, len(g.Sources))
	parallel.Each(len(sides), func(i int) { sides[i] = newSide(g, g.Sources[i]) })
	var pairs [][2]*side
	for i, a := range sides {
		for name := range a.features {
			t.features[Name{a.label, name}] = true
		}
		if g.Sources[i].Inferred {
			t.Inferred = append(t.Inferred, a.label)
		}
		for _, b := range sides[i+1:] {
			pairs = append(pairs, [2]*side{a, b})
		}
	}
	ruler := g.Ruler()
	t.pairs = make([]*pairTally, len(pairs))
	parallel.Each(len(pairs), func(i int) {
		c := counter{g: g, ruler: ruler, document: document, sides: pairs[i], pairTally: newPairTally(pairs[i][0].label, pairs[i][1].label)}
		c.countRegions()
		c.countFeatures(pairings)
		t.pairs[i] = c.pairTally
	})
	return t
}

func newPairTally(a, b string) *pairTally {
	return &pairTally{labels: [2]string{a, b}, conflicts: map[[2]string]*occurrence{}, features: map[[2]string]map[[2]string]int{}}
}

type counter struct {
	*pairTally
	g        *graph.Graph
	ruler    graph.Ruler
	document string
	sides    [2]*side
	same     [][2]graph.ID // the tokens that both have
}

// countRegions walks both sources' tokens together. A region is a maximal stretch of tokens that
// overlap.
func (c *counter) countRegions() {
	var next [2]int
	for k, s := range c.sides {
		c.tokens[k], c.empty[k] = len(s.ids), s.empty
	}
	c.same = make([][2]graph.ID, 0, min(c.tokens[0], c.tokens[1]))
	for _, region := range terms.Regions(len(c.g.Terms), c.sides[0].runs, c.sides[1].runs) {
		var in [2][]graph.ID
		for k, s := range c.sides {
			first := next[k]
			for next[k] < len(s.runs) && s.runs[next[k]].First <= region.Last {
				next[k]++
			}
			in[k] = s.ids[first:next[k]]
		}
		switch {
		case len(in[1]) == 0:
			c.alone[0]++
		case len(in[0]) == 0:
			c.alone[1]++
		default:
			c.regions[2*min(len(in[0])-1, 1)+min(len(in[1])-1, 1)]++
			if n := c.match(in[0], in[1]); n < max(len(in[0]), len(in[1])) {
				c.conflict(region, in)
			}
		}
	}
	c.shared = len(c.same)
}

// match notes the tokens of a region that have the same terms, and returns how many pairs they are.
func (c *counter) match(a, b []graph.ID) (n int) {
	for len(a) > 0 && len(b) > 0 {
		order := terms.Compare(c.g.Extent(a[0]), c.g.Extent(b[0]))
		if order == 0 {
			c.same, n = append(c.same, [2]graph.ID{a[0], b[0]}), n+1
		}
		if order <= 0 {
			a = a[1:]
		}
		if order >= 0 {
			b = b[1:]
		}
	}
	return n
}

// cut stands between the tokens in the key of a conflict. No text can hold it.
const cut = "\x00"

func (c *counter) conflict(region terms.Run, in [2][]graph.ID) {
	const most = 40
	var key [2]string
	for k, ids := range in {
		texts := make([]string, min(len(ids), most))
		for i := range texts {
			texts[i] = fmt.Sprintf("%.200s", c.g.Text(ids[i]))
		}
		if key[k] = strings.Join(texts, cut); len(ids) > most {
			key[k] += cut + "…"
		}
	}
	if c.conflicts[key] == nil {
		offset, _ := c.ruler.Offsets(region)
		c.conflicts[key] = &occurrence{document: c.document, offset: offset}
	}
	c.conflicts[key].count++
}

func (c *counter) countFeatures(pairings []Pairing) {
	a, b := c.sides[0], c.sides[1]
	var names [][2]string
	for name := range a.features {
		if name != "form" { // a token's own spelling is no annotation
			names = append(names, [2]string{name, name})
		}
	}
	for _, p := range pairings {
		if p[0].Label == b.label {
			p[0], p[1] = p[1], p[0]
		}
		if p[0].Label == a.label && p[1].Label == b.label {
			names = append(names, [2]string{p[0].Feature, p[1].Feature})
		}
	}
	for _, name := range names {
		left, right := a.features[name[0]], b.features[name[1]]
		if left == nil || right == nil {
			continue
		}
		values := map[[2]string]int{}
		for _, ids := range c.same {
			x, hasX := left.Joined(ids[0])
			y, hasY := right.Joined(ids[1])
			if hasX && hasY {
				pair := [2]string{x, y}
				if pair[0] == pair[1] {
					pair = agreed
				}
				values[pair]++
			}
		}
		c.features[name] = values
	}
}

// agreed is the one key under which all agreement is counted.
var agreed [2]string
