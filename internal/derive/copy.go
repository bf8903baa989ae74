package derive

import (
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// CopyOf returns a draft that is a copy of a source.
func CopyOf(g *graph.Graph, source *graph.Source) (*Draft, error) {
	if source.Inferred {
		return nil, fmt.Errorf("%s cannot be copied: its tokens went when the project was integrated", source.Label)
	}
	d, err := newDraft(g)
	if err != nil {
		return nil, err
	}
	d.source, d.labelsWords = source, source.IsCoNLLU()
	own := slices.DeleteFunc(slices.Clone(g.Layers), func(l *graph.Layer) bool { return l.Source != source.Label })
	tokens := source.Tokens
	if i := slices.IndexFunc(own, source.IsSegments); i >= 0 && source.SpansOnly() {
		tokens = own[i].IDs() // its spans may end inside its words
	}
	d.addTokens(tokens)
	number := make(map[graph.ID]int, len(tokens))
	for i, id := range tokens {
		number[id] = i
	}
	for _, l := range own {
		for i := 0; i < l.Len && (l.Role == graph.Mark || l.Role == graph.Struct); i++ {
			d.copyNode(l, l.At(i), number)
		}
	}
	d.copyFeatures(d.copyLinks(own))
	return d, nil
}

// copyNode is given the number of each token.
func (d *Draft) copyNode(l *graph.Layer, id graph.ID, number map[graph.ID]int) {
	name := analysis.Name{Namespace: l.Namespace, Local: l.Type}
	if l.Role == graph.Struct {
		d.byID[id] = &node{role: graph.Struct, layer: name, extent: d.g.Extent(id)}
		d.nodes = append(d.nodes, d.byID[id])
		return
	}
	var tokens []terms.Run
	for _, named := range d.g.NamedBy(id) {
		if i, ok := number[named]; ok {
			tokens = append(tokens, terms.Run{First: i, Last: i})
		} else {
			tokens = append(tokens, d.tokensUnder(named)...)
		}
	}
	d.byID[id] = d.addMark(name, terms.Coalesce(tokens)...)
	if d.g.Trim(d.byID[id].extent) != d.g.Trim(d.g.Extent(id)) {
		d.Notes["markables of "+l.Source+":"+l.Type+" grew or shrank to whole tokens"]++
	}
}

// copyLinks returns the links by the element that their features are on.
func (d *Draft) copyLinks(own []*graph.Layer) map[graph.ID][]*link {
	byElement := map[graph.ID][]*link{}
	add := func(e graph.Edge, layer analysis.Name) {
		l := &link{from: d.find(e.From), to: d.find(e.To), layer: layer, typ: e.Type}
		if l.from == nil || l.to == nil {
			d.Notes["links of type "+e.Type+" to nodes outside the source went"]++
			return
		}
		d.links = append(d.links, l)
		byElement[e.Element] = append(byElement[e.Element], l)
	}
	for _, l := range own {
		for i := 0; i < l.Len && l.Role == graph.Struct; i++ {
			for _, e := range d.g.Children(l.At(i)) {
				add(e, analysis.Name{})
			}
		}
	}
	for _, e := range d.g.Relations {
		if e.Element == graph.NoElement {
			if d.byID[e.From] != nil {
				add(e, analysis.Plain(e.Type))
			}
		} else if l := d.g.LayerOf(e.Element); l.Source == d.source.Label {
			add(e, analysis.Name{Namespace: l.Namespace, Local: e.Type})
		}
	}
	return byElement
}

func (d *Draft) copyFeatures(links map[graph.ID][]*link) {
	for _, f := range d.g.Find(func(f *graph.Feature) bool { return f.Source == d.source.Label }) {
		values := f.Values()
		for i, id := range values.IDs {
			p := analysis.Pair{Name: analysis.Name{Namespace: f.Namespace, Local: f.Name}, Value: values.At(i)}
			for _, l := range links[id] {
				l.features = append(l.features, p)
			}
			if n := d.byID[id]; n != nil {
				n.features = append(n.features, p)
				if n.role == graph.Token {
					d.namespaces[f.Name] = f.Namespace
				}
			} else if links[id] == nil {
				d.Notes["values of "+f.Title()+" on nodes outside the source went"]++
			}
		}
	}
	for _, l := range d.links {
		if d.labelsWords && l.typ == "dep" { // the label is on the relation, until settleLabels
			l.to.features = without(l.to.features, "deprel")
		}
	}
}
