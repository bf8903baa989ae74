// Package view is one source's analysis as a format's writer takes it.
//
// It keeps account of what the writer has taken, so that whatever a format cannot hold is counted
// and none of the writers has to know what that is.
package view

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/tokmerge/tokmerge/internal/build"
	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A View is a source of a graph.
type View struct {
	*graph.Graph
	Source *graph.Source
	Style  spelling.Style
	// Export says that the analysis may come from any format, so the writer must fill in what its
	// own requires. Otherwise it writes back what its reader read.
	Export bool
	Others []*View // when exporting, the other sources
	Prefix string  // and what makes the ids of sentences unique in a corpus

	runs     []terms.Run     // of Source.Tokens
	filled   []standoff.Span // of those that are not empty, once Gap has needed them
	index    []int32         // by ID: the place among Source.Tokens, plus one
	features []*graph.Feature
	names    []build.Name // of features
	texts    [][]string   // of features
	values   []value      // by ID, then in the order of the style
	firstOf  []int32      // by ID
	held     []bool       // by ID
	notes    graph.Unheld
}

// A value is number index of a feature's values.
type value struct {
	index   int32
	feature uint32 // with the bit taken once it is written
}

const taken = 1 << 31

// New returns the view of a source.
func New(g *graph.Graph, source *graph.Source, style spelling.Style) *View {
	v := &View{
		Graph: g, Source: source, Style: style, runs: g.Extents(source.Tokens),
		index: make([]int32, g.Size()), firstOf: make([]int32, g.Size()+2), held: make([]bool, g.Size()), notes: graph.Unheld{},
	}
	for i, id := range source.Tokens {
		v.index[id] = int32(i + 1)
	}
	rank := map[string]int{}
	for i, name := range style.Order {
		rank[draft.Stored(name)] = i - len(style.Order)
	}
	v.features = g.Find(func(f *graph.Feature) bool { return f.Source == source.Label })
	slices.SortStableFunc(v.features, func(a, b *graph.Feature) int {
		return cmp.Or(rank[nameOf(a).String()]-rank[nameOf(b).String()], cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)))
	})
	for _, f := range v.features {
		name := nameOf(f)
		if at, ranked := rank[name.String()]; ranked { // the style knows how the file spelled it
			spelled := style.Order[at+len(style.Order)]
			name.Local = spelled[len(spelled)-len(name.Local):]
		}
		v.names = append(v.names, name)
		for _, id := range f.Values().IDs {
			v.firstOf[id+2]++
		}
	}
	for i := 2; i < len(v.firstOf); i++ {
		v.firstOf[i] += v.firstOf[i-1]
	}
	v.values = make([]value, v.firstOf[len(v.firstOf)-1])
	for k, f := range v.features {
		v.texts = append(v.texts, f.Values().Values)
		for i, id := range f.Values().IDs {
			v.values[v.firstOf[id+1]] = value{int32(i), uint32(k)}
			v.firstOf[id+1]++
		}
	}
	return v
}

func nameOf(f *graph.Feature) build.Name { return build.Name{Namespace: f.Namespace, Local: f.Name} }

func (v *View) of(id graph.ID) []value {
	if id < 0 {
		return nil
	}
	return v.values[v.firstOf[id]:v.firstOf[id+1]]
}

// Take returns a node's first value of a name, in any namespace that a format does not reserve,
// and counts it as written.
func (v *View) Take(id graph.ID, name string) (string, bool) {
	values := v.of(id)
	for i, value := range values {
		if value.feature < taken && v.features[value.feature].Name == name && !reserved(v.names[value.feature].Namespace) {
			values[i].feature |= taken
			return v.texts[value.feature][value.index], true
		}
	}
	return "", false
}

// reserved reports whether a namespace holds names that a file chose, which therefore mean nothing
// to a writer.
func reserved(namespace string) bool {
	return namespace == "morph" || namespace == "misc" || namespace == "attr" || namespace == "judge"
}

// Get is Take for when an absent value is as good as an empty one.
func (v *View) Get(id graph.ID, names ...string) string {
	for _, name := range names {
		if value, ok := v.Take(id, name); ok {
			return value
		}
	}
	return ""
}

// Rest appends the features of a node that are not yet written and that keep accepts, and counts
// them as written.
func (v *View) Rest(pairs []draft.Pair, id graph.ID, keep func(draft.Pair) bool) []draft.Pair {
	values := v.of(id)
	for i, value := range values {
		if value.feature >= taken {
			continue
		}
		if p := (draft.Pair{Name: v.names[value.feature], Value: v.texts[value.feature][value.index]}); keep(p) {
			pairs = append(pairs, p)
			values[i].feature |= taken
		}
	}
	return pairs
}

// In returns a test for Rest that accepts a namespace.
func In(namespace string) func(draft.Pair) bool {
	return func(p draft.Pair) bool { return p.Name.Namespace == namespace }
}

// Form returns a token's own spelling.
func (v *View) Form(id graph.ID) string {
	if form, ok := v.Take(id, "form"); ok {
		return form
	}
	return v.Text(id)
}

// Index returns the place of a node among the source's tokens, or -1.
func (v *View) Index(id graph.ID) int { return int(v.index[id]) - 1 }

// TokensOf returns the source's tokens inside a node.
func (v *View) TokensOf(id graph.ID) terms.Run { return terms.Within(v.runs, v.Extent(id)) }

// Bytes estimates the bytes of the source's forms and values, with a separator for each, so that a
// writer can make room once.
func (v *View) Bytes() int {
	size := len(v.Body) + len(v.runs) + len(v.values)
	for _, texts := range v.texts {
		for _, text := range texts {
			size += len(text)
		}
	}
	return size
}

// Gap returns the text between token i and the next that lies after it.
func (v *View) Gap(i int) string {
	if v.filled == nil {
		v.filled = slices.DeleteFunc(terms.Spans(v.runs, v.Terms), standoff.Span.Empty)
	}
	end := v.Span(v.Source.Tokens[i]).End
	if next := sort.Search(len(v.filled), func(k int) bool { return v.filled[k].Start >= end }); next < len(v.filled) {
		return v.Body[end:v.filled[next].Start]
	}
	return " "
}

// Hold counts a node or relation as written.
func (v *View) Hold(id graph.ID) {
	if id >= 0 {
		v.held[id] = true
	}
}

// Note counts something that the writer had to change or leave out.
func (v *View) Note(what string) { v.notes[what]++ }

// OwnLayers returns the source's layers of a role.
func (v *View) OwnLayers(role graph.Role) []*graph.Layer {
	return slices.DeleteFunc(slices.Clone(v.Layers), func(l *graph.Layer) bool { return l.Role != role || l.Source != v.Source.Label })
}

// Links returns the source's relations of a type, by the node that end picks.
func (v *View) Links(typ string, end func(graph.Edge) graph.ID) map[graph.ID][]graph.Edge {
	links := map[graph.ID][]graph.Edge{}
	for _, e := range v.Relations {
		if e.Type == typ && e.Element >= 0 && v.LayerOf(e.Element).Source == v.Source.Label {
			links[end(e)] = append(links[end(e)], e)
		}
	}
	return links
}

// From and To pick the ends of a relation for Links.
func From(e graph.Edge) graph.ID { return e.From }

// To picks the other end.
func To(e graph.Edge) graph.ID { return e.To }

// Unheld counts all of the source that the writer did not take.
func (v *View) Unheld() graph.Unheld {
	left := make([]int, len(v.features))
	for _, value := range v.values {
		if value.feature < taken {
			left[value.feature]++
		}
	}
	unheld := maps.Clone(v.notes)
	for k, n := range left {
		unheld.Values(v.features[k], n)
	}
	for _, l := range v.Layers {
		n := 0
		for i := 0; i < l.Len && l.Source == v.Source.Label && l.Role > graph.Token; i++ {
			if !v.held[l.At(i)] {
				n++
			}
		}
		unheld.Items(l, n)
	}
	return unheld
}
