package graph

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A Feature is the values of one name in one file. They are resolved when first asked for.
type Feature struct {
	Source, Namespace, Name string
	File                    *standoff.Layer
	Values                  func() *Values
}

// Values pairs IDs with values, in the order of the IDs. An ID may have several.
type Values struct {
	IDs    []ID
	values standoff.Strings
}

// At returns the value of IDs[i].
func (v *Values) At(i int) string { return v.values.At(i) }

// Size returns the bytes of all values.
func (v *Values) Size() int { return v.values.Size() }

// find returns the half-open range of the values of an ID. v may be nil.
func (v *Values) find(id ID) (from, to int) {
	if v == nil || len(v.IDs) == 0 {
		return 0, 0
	}
	// Many features have one value for each item of a layer, which makes the first guess right.
	from = int(id - v.IDs[0])
	if from < 0 || from >= len(v.IDs) || v.IDs[from] != id || from > 0 && v.IDs[from-1] == id {
		from, _ = slices.BinarySearch(v.IDs, id)
	}
	to = from
	for to < len(v.IDs) && v.IDs[to] == id {
		to++
	}
	return from, to
}

// Of returns the values of an ID. v may be nil, here and in One and Joined.
func (v *Values) Of(id ID) []string {
	var values []string
	for i, end := v.find(id); i < end; i++ {
		values = append(values, v.At(i))
	}
	return values
}

// Joined returns the values of an ID with Several between them.
func (v *Values) Joined(id ID) (string, bool) {
	if from, to := v.find(id); to-from > 1 {
		return strings.Join(v.Of(id), Several), true
	}
	return v.One(id)
}

// One returns the first value of an ID.
func (v *Values) One(id ID) (string, bool) {
	if from, to := v.find(id); from < to {
		return v.At(from), true
	}
	return "", false
}

func (v *Values) add(id ID, value string) {
	v.IDs = append(v.IDs, id)
	v.values.Add(value)
}

func (v *Values) addAll(other *Values) {
	for i, id := range other.IDs {
		v.add(id, other.At(i))
	}
}

func (v *Values) sorted() *Values {
	if slices.IsSorted(v.IDs) {
		return v
	}
	order := make([]int32, len(v.IDs))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(int(v.IDs[a]-v.IDs[b]), int(a-b)) })
	out := &Values{IDs: make([]ID, 0, len(order))}
	for _, from := range order {
		out.add(v.IDs[from], v.At(int(from)))
	}
	return out
}

// Union returns the values of several features as one, or nil if there are none.
func Union(features []*Feature) *Values {
	switch len(features) {
	case 0:
		return nil
	case 1:
		return features[0].Values()
	}
	all := new(Values)
	for _, f := range features {
		all.addAll(f.Values())
	}
	return all.sorted()
}

// Find returns the features that keep accepts.
func (g *Graph) Find(keep func(*Feature) bool) []*Feature {
	var found []*Feature
	for _, f := range g.Features {
		if keep(f) {
			found = append(found, f)
		}
	}
	return found
}

// Named returns a source's values of a name, in whatever namespace, or nil.
func (g *Graph) Named(source, name string) *Values {
	return Union(g.Find(func(f *Feature) bool { return f.Source == source && f.Name == name }))
}

// Own is like Named, but leaves out the names that a file chose in FEATS and MISC.
func (g *Graph) Own(source, name string) *Values {
	return Union(g.Find(func(f *Feature) bool {
		return f.Source == source && f.Name == name && f.Namespace != "morph" && f.Namespace != "misc"
	}))
}

func (g *Graph) addFeatures(place func(string) (source, namespace string)) {
	for _, file := range g.Doc.Layers() {
		source, namespace := place(file.Name)
		add := func(name string, elements []int32) {
			g.Features = append(g.Features, &Feature{source, namespace, name, file, sync.OnceValue(func() *Values {
				return g.resolve(file, elements)
			})})
		}
		switch {
		case g.Doc.IsMetadata(file):
			g.Metadata = append(g.Metadata, file)
		case file.Kind == standoff.Features:
			add(file.Type, nil)
		case file.Kind == standoff.MultiFeatures:
			items := file.Items()
			var names []string
			byName := map[string][]int32{}
			for i := items.Len; i < items.Total(); i++ {
				name := items.Attr(i, "name")
				if byName[name] = append(byName[name], int32(i)); len(byName[name]) == 1 {
					names = append(names, name)
				}
			}
			for _, name := range names {
				add(name, byName[name])
			}
		}
	}
	for _, source := range g.Sources {
		if source.IsCoNLLU() {
			g.addDeprel(source.Label)
		}
	}
}

// resolve reads the given children of a multiFeatList, or all items of a featList.
func (g *Graph) resolve(file *standoff.Layer, children []int32) *Values {
	if v := g.sharedValues(file); v != nil {
		return v.sorted()
	}
	items, follower := file.Items(), g.follower(file)
	n := len(children)
	if children == nil {
		n = items.Len
	}
	v := &Values{IDs: make([]ID, 0, n)}
	for k := range n {
		holder, i := k, k
		if children != nil {
			i = int(children[k])
			holder = items.Parent(i)
		}
		if !items.Has(i, standoff.Value) {
			continue
		}
		value := items.Get(i, standoff.Value)
		follower.each(holder, standoff.Href, func(l *Layer, first, last int) {
			for ; first <= last; first++ {
				v.add(l.At(first), value)
			}
		})
	}
	return v.sorted()
}

// sharedValues returns the values of a built featList without copying them, or nil unless each is
// on exactly one item.
func (g *Graph) sharedValues(file *standoff.Layer) *Values {
	table := file.Table()
	if table == nil || file.Kind != standoff.Features {
		return nil
	}
	v := &Values{IDs: make([]ID, table.Len), values: table.Values}
	resolver := g.Doc.Resolver(file)
	var l *Layer
	for i := range v.IDs {
		refs, _ := resolver.At(i, standoff.Href)
		if len(refs) != 1 || !refs[0].Found() || refs[0].First != refs[0].Last {
			return nil
		}
		if l == nil || l.File != refs[0].Layer {
			l = g.byFile[refs[0].Layer]
		}
		if l == nil {
			return nil
		}
		v.IDs[i] = l.At(refs[0].First)
	}
	return v
}

// addDeprel shows the label of each word's dependency as a feature of the word. The layers hold it
// once, on the relation, and on the word only if that has no head.
func (g *Graph) addDeprel(label string) {
	isDeprel := func(f *Feature) bool { return f.Source == label && f.Name == "deprel" && f.Namespace == "" }
	roots := g.Find(isDeprel)
	labels := g.Find(func(f *Feature) bool { return f.Source == label && f.Name == "func" && f.Namespace == "" })
	if len(roots)+len(labels) == 0 {
		return
	}
	g.Features = append(slices.DeleteFunc(g.Features, isDeprel), &Feature{Source: label, Name: "deprel", Values: sync.OnceValue(func() *Values {
		v, funcs := new(Values), Union(labels)
		if own := Union(roots); own != nil {
			v.addAll(own)
		}
		for _, e := range g.Relations {
			if value, ok := funcs.One(e.Element); ok && e.Type == "dep" {
				v.add(e.To, value)
			}
		}
		return v.sorted()
	})})
}

// Several stands between a node's values of one name, where they must be shown as one.
const Several = " ‖ "

// TokenFeatures returns the features that some token of a source has, by name.
func (g *Graph) TokenFeatures(source *Source) map[string]*Values {
	isToken := make([]bool, g.Size())
	for _, id := range source.Tokens {
		isToken[id] = true
	}
	byName := map[string][]*Feature{}
	for _, f := range g.Features {
		if f.Source == source.Label && slices.ContainsFunc(f.Values().IDs, func(id ID) bool { return isToken[id] }) {
			byName[f.Name] = append(byName[f.Name], f)
		}
	}
	features := make(map[string]*Values, len(byName))
	for name, same := range byName {
		features[name] = Union(same)
	}
	return features
}

// ResolveAll resolves all features, on all cores.
func (g *Graph) ResolveAll() {
	parallel.Each(len(g.Features), func(i int) { g.Features[i].Values() })
}

// isLayout reports whether a feature says only how a tool's file was laid out.
func (g *Graph) isLayout(f *Feature) bool {
	source := g.Source(f.Source)
	return f.Namespace == analysis.Layout && source != nil && source.Record != nil
}
