package revise

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file finds what has become of the tokens and nodes of an earlier merge.

// A successor is the new layer that stands for an earlier one.
type successor struct {
	layer *graph.Layer // It is nil if the layer has gone.
	items []int        // It has the new number of each earlier item and edge, or -1.
	// For tokens, these find the one that begins or ends at an offset.
	byStart, byEnd map[int]int
}

// A nodeKey is what makes two nodes the same: their place, or for a relation the places of its ends.
type nodeKey struct {
	place, target standoff.Span
	values        string
}

// successorOf matches the items of an earlier layer. If its source was not changed, they are simply the same.
func (p *places) successorOf(l *graph.Layer, changed bool) *successor {
	s := &successor{layer: p.namesake(l), items: make([]int, l.Size)}
	isSame := s.layer != nil && !changed && l.Source != "" && s.layer.Len == l.Len && s.layer.Size == l.Size
	for i := range s.items {
		s.items[i] = indexIf(isSame, i)
	}
	if s.layer == nil || isSame {
		return s
	}
	before := keysOf(p.from, l, p.ofRun)
	now := keysOf(p.to, s.layer, func(run terms.Run) standoff.Span { return run.Span(p.to.Terms) })
	taken := make([]bool, len(now))
	if l.Role > graph.Token { // Values tell apart the nodes at one place, such as a phrase and its only child.
		s.match(withValues(before, p.from, l), withValues(now, p.to, s.layer), taken)
	}
	s.match(before, now, taken)
	for item := range l.Len {
		s.matchEdges(l, item)
	}
	if l.Role <= graph.Token {
		s.findEdgesOfTokens(p.to)
	}
	return s
}

// namesake returns the new layer with the name of an earlier one. A source's tokens may have another name in another
// format.
func (p *places) namesake(l *graph.Layer) *graph.Layer {
	if own := p.to.LayerFor(p.to.Doc.Layer(l.Name)); own != nil && own.Role == l.Role {
		return own
	}
	source := p.to.Source(l.Source)
	if l.Role != graph.Token || source == nil || len(source.Tokens) == 0 {
		return nil
	}
	return p.to.LayerOf(source.Tokens[0])
}

func keysOf(g *graph.Graph, l *graph.Layer, place func(terms.Run) standoff.Span) []nodeKey {
	placeOf := func(id graph.ID) standoff.Span {
		if g.Extent(id) == terms.None {
			return nowhere
		}
		return place(g.Extent(id))
	}
	keys := make([]nodeKey, l.Len)
	for i := range keys {
		keys[i].place = placeOf(l.At(i))
	}
	if l.Role == graph.Relation {
		for _, e := range g.Relations {
			if l.Has(e.Element) {
				keys[e.Element-l.First] = nodeKey{place: placeOf(e.From), target: placeOf(e.To)}
			}
		}
	}
	return keys
}

func withValues(keys []nodeKey, g *graph.Graph, l *graph.Layer) []nodeKey {
	keys = slices.Clone(keys)
	for _, f := range g.Find(func(f *graph.Feature) bool { return f.Source == l.Source }) {
		for i := range keys {
			if value, found := f.Values().Joined(l.At(i)); found {
				keys[i].values += f.Name + "=" + value + "\n"
			}
		}
	}
	return keys
}

// match pairs the items that are still free and have the same key. Of several with one key, nothing tells which has
// gone, so they pair only if there are as many as before.
func (s *successor) match(before, now []nodeKey, taken []bool) {
	earlier, fresh := map[nodeKey][]int{}, map[nodeKey][]int{}
	for i, key := range before {
		if s.items[i] < 0 && key.place != nowhere && key.target != nowhere {
			earlier[key] = append(earlier[key], i)
		}
	}
	for i, key := range now {
		if !taken[i] {
			fresh[key] = append(fresh[key], i)
		}
	}
	for key, items := range earlier {
		for k := 0; k < len(items) && len(fresh[key]) == len(items); k++ {
			s.items[items[k]], taken[fresh[key][k]] = fresh[key][k], true
		}
	}
}

// matchEdges matches the edges of a struct that has as many as before.
func (s *successor) matchEdges(l *graph.Layer, item int) {
	if l.Role != graph.Struct || s.items[item] < 0 {
		return
	}
	first, end := l.File.Items().Children(item)
	newFirst, newEnd := s.layer.File.Items().Children(s.items[item])
	for k := 0; end-first == newEnd-newFirst && first+k < end; k++ {
		s.items[first+k] = newFirst + k
	}
}

func (s *successor) findEdgesOfTokens(g *graph.Graph) {
	s.byStart, s.byEnd = map[int]int{}, map[int]int{}
	for i := range s.layer.Len {
		span := g.Span(s.layer.At(i))
		if span.Empty() {
			continue
		}
		if _, seen := s.byStart[span.Start]; !seen {
			s.byStart[span.Start] = i
		}
		s.byEnd[span.End] = i
	}
}

// of returns the new items for a range of earlier ones, which must all have stayed.
func (s *successor) of(items terms.Run) (terms.Run, bool) {
	run := terms.Run{First: s.items[items.First], Last: s.items[items.Last]}
	return run, run.First >= 0 && run.Len() == items.Len()
}

// over returns the new tokens that begin and end with a stretch of the new text.
func (s *successor) over(span standoff.Span) (terms.Run, bool) {
	first, begins := s.byStart[span.Start]
	last, ends := s.byEnd[span.End]
	return terms.Run{First: first, Last: last}, begins && ends && first <= last
}
