package page

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A grid is the data of a page. page.js reads it.
type grid struct {
	Strings []string `json:"strings"` // what the numbers below that stand for text are indexes into
	Terms   []int    `json:"terms"`
	Gaps    []int    `json:"gaps"`    // the text after each term
	Regions []int    `json:"regions"` // the first term of each, and the end; a line breaks only between them
	Blocks  []block  `json:"blocks"`
	Sources []source `json:"sources"`

	index     map[string]int
	conflicts int
	language  string
}

// A block is the regions that are built together: a sentence, or a part of a long one.
type block struct {
	First int  `json:"first"`
	RTL   bool `json:"rtl,omitempty"`
}

// A source has a cell for each token, or for tokens that overlap.
type source struct {
	Label    string    `json:"label"`
	Cells    []int     `json:"cells"` // for each: the terms skipped before it, and its terms
	Features []feature `json:"features"`
}

type feature struct {
	Name   string `json:"name"`
	Shown  bool   `json:"shown"`
	Values []int  `json:"values"` // for each cell that has one: the cells skipped before it, and the value
}

func (p *grid) intern(s string) int {
	i, ok := p.index[s]
	if !ok {
		i, p.index[s], p.Strings = len(p.Strings), len(p.Strings), append(p.Strings, s)
	}
	return i
}

func newGrid(g *graph.Graph) (*grid, graph.Omitted) {
	p := &grid{index: map[string]int{}, Terms: []int{}, Gaps: []int{}, Blocks: []block{}, Sources: []source{}, Strings: []string{}}
	for i, span := range g.Terms {
		end := len(g.Body)
		if i+1 < len(g.Terms) {
			end = g.Terms[i+1].Start
		}
		p.Terms, p.Gaps = append(p.Terms, p.intern(span.Of(g.Body))), append(p.Gaps, p.intern(g.Body[span.End:end]))
	}
	lists := [][]terms.Run{terms.Each(len(g.Terms))}
	shown := make([]bool, g.Size())
	for _, s := range g.Sources {
		runs := g.Extents(s.Tokens)
		lists = append(lists, runs)
		p.addSource(g, s, terms.Regions(len(g.Terms), runs))
		for _, id := range s.Tokens {
			shown[id] = true
		}
	}
	p.addRegions(g, terms.Regions(len(g.Terms), lists...))
	p.conflicts = terms.Conflicts(len(g.Terms), lists[1:], g.Labels())
	if strings.ContainsFunc(g.Body, func(r rune) bool { return r > 0x3000 && unicode.In(r, unicode.Hiragana, unicode.Katakana) }) {
		p.language = "ja" // or a browser may take Chinese shapes for the characters
	}

	omitted := graph.Omitted{}
	omitted.Outside(g)
	for _, f := range g.Features {
		omitted.Values(f, len(slices.DeleteFunc(slices.Clone(f.Values().IDs), func(id graph.ID) bool { return shown[id] && f.Source != "" })))
	}
	for _, l := range g.Layers {
		if l.Role > graph.Token {
			omitted.Items(l, l.Len)
		}
	}
	return p, omitted
}

func (p *grid) addSource(g *graph.Graph, s *graph.Source, cells []terms.Run) {
	out := source{Label: s.Label, Cells: make([]int, 0, 2*len(cells)), Features: []feature{}}
	cellOf := make([]int, len(s.Tokens))
	next, token := 0, 0
	for i, cell := range cells {
		out.Cells, next = append(out.Cells, cell.First-next, cell.Len()), cell.Last+1
		for ; token < len(s.Tokens) && g.Extent(s.Tokens[token]).First <= cell.Last; token++ {
			cellOf[token] = i
		}
	}
	features := g.TokenFeatures(s)
	names := slices.Sorted(maps.Keys(features))
	// The usual tags come first, and the first of all is shown at the start.
	usual := []string{"lemma", "xpos", "upos", "pos"}
	slices.SortStableFunc(names, func(a, b string) int { return slices.Index(usual, b) - slices.Index(usual, a) })
	for _, name := range names {
		f := feature{Name: name, Shown: name == names[0] && name != "form"}
		last := -1
		var values []string
		for i, id := range s.Tokens {
			if own, ok := features[name].Joined(id); ok {
				values = append(values, own)
			}
			if len(values) > 0 && (i+1 == len(s.Tokens) || cellOf[i+1] != cellOf[i]) {
				f.Values, last, values = append(f.Values, cellOf[i]-last-1, p.intern(strings.Join(values, " + "))), cellOf[i], values[:0]
			}
		}
		out.Features = append(out.Features, f)
	}
	p.Sources = append(p.Sources, out)
}

func (p *grid) addRegions(g *graph.Graph, regions []terms.Run) {
	const shortest, longest = 8, 150 // regions in a block
	starts := g.SentenceStarts()
	first := 0
	for i, region := range regions {
		p.Regions = append(p.Regions, region.First)
		if i+1 == len(regions) || i+1-first >= longest || i+1-first >= shortest && starts[regions[i+1].First] {
			text := regions[first].Hull(region).Span(g.Terms).Of(g.Body)
			p.Blocks, first = append(p.Blocks, block{first, rightToLeft(text)}), i+1
		}
	}
	p.Regions = append(p.Regions, len(g.Terms))
}

// rightToLeft reports whether most letters of a text are written so.
func rightToLeft(text string) bool {
	balance := 0
	for _, r := range text {
		if r >= 0x0590 && unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Nko, unicode.Adlam) {
			balance++
		} else if unicode.IsLetter(r) {
			balance--
		}
	}
	return balance > 0
}
