package page

import (
	"slices"
	"strings"
)

// A grid is the data of a page, which its script reads. It holds excerpts of documents one after the other.
// Numbers that stand for text are indexes into Strings.
type grid struct {
	Strings []string  `json:"strings"`
	Terms   []int     `json:"terms"`   // copied, for a term that only repeats the one before it
	Gaps    []int     `json:"gaps"`    // the text after each term
	Regions []int     `json:"regions"` // the first term of each; a line breaks only between them
	Blocks  []block   `json:"blocks"`
	Sources []*source `json:"sources"`
	Matches [][]int   `json:"matches,omitempty"` // of a query: the first term and the end of each node

	index    map[string]int
	language string
}

const copied = -1

// A block is the regions that are built together: a sentence, or a part of a long one.
type block struct {
	First   int    `json:"first"`
	Caption string `json:"caption,omitempty"` // if a sentence begins with it
	RTL     bool   `json:"rtl,omitempty"`
}

// A source has a cell for each token, or for tokens that overlap.
type source struct {
	Label    string     `json:"label"`
	Cells    []int      `json:"cells"` // for each: the terms skipped before it, and its terms
	Features []*feature `json:"features"`
	Bars     []*bars    `json:"bars"`
	// Arcs has for each dependency: its cell, how far on its head's cell is, and its label. A head outside
	// the excerpt is at 0.
	Arcs []int `json:"arcs"`
	// Phrases has for each: its category, its parent or -1, and the label of the edge to that.
	Phrases []int `json:"phrases"`
	// Leaves has for each token in a tree: its cell, its phrase, and the label of the edge.
	Leaves []int `json:"leaves"`

	end int // of the last cell, in terms
}

type feature struct {
	Name   string `json:"name"`
	Values []int  `json:"values"` // for each cell that has one: the cells skipped before it, and the value

	end int // the cell after the last that has one
}

// bars are a layer of spans.
type bars struct {
	Name  string `json:"name"`
	Spans []int  `json:"spans"` // for each stretch: its first term, its terms, its label, and its chain or -1
}

func newGrid() *grid {
	return &grid{
		index: map[string]int{}, Strings: []string{}, Terms: []int{}, Gaps: []int{}, Regions: []int{},
		Blocks: []block{}, Sources: []*source{},
	}
}

func (p *grid) intern(s string) int {
	i, ok := p.index[s]
	if !ok {
		s = strings.Clone(s)
		i = len(p.Strings)
		p.index[s] = i
		p.Strings = append(p.Strings, s)
	}
	return i
}

// named returns the member of a list that has a name, and adds fresh if there is none.
func named[T any](list *[]*T, has func(*T) bool, fresh *T) *T {
	if i := slices.IndexFunc(*list, has); i >= 0 {
		return (*list)[i]
	}
	*list = append(*list, fresh)
	return fresh
}

func (p *grid) source(label string) *source {
	fresh := &source{
		Label: label, Cells: []int{}, Features: []*feature{}, Bars: []*bars{}, Arcs: []int{}, Phrases: []int{}, Leaves: []int{},
	}
	return named(&p.Sources, func(s *source) bool { return s.Label == label }, fresh)
}

func (s *source) feature(name string) *feature {
	return named(&s.Features, func(f *feature) bool { return f.Name == name }, &feature{Name: name, Values: []int{}})
}

func (s *source) bars(name string) *bars {
	return named(&s.Bars, func(b *bars) bool { return b.Name == name }, &bars{Name: name, Spans: []int{}})
}
