package graph

import (
	"cmp"
	"slices"
	"strings"
	"sync"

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
	Values []string
}

// Of returns the values of an ID. v may be nil.
func (v *Values) Of(id ID) []string {
	if v == nil || len(v.IDs) == 0 {
		return nil
	}
	// Many features have one value for each item of a layer, which makes the first guess right.
	from := int(id - v.IDs[0])
	if from < 0 || from >= len(v.IDs) || v.IDs[from] != id || from > 0 && v.IDs[from-1] == id {
		from, _ = slices.BinarySearch(v.IDs, id)
	}
	to := from
	for to < len(v.IDs) && v.IDs[to] == id {
		to++
	}
	return v.Values[from:to:to]
}

// One returns the first value of an ID.
func (v *Values) One(id ID) (string, bool) {
	if values := v.Of(id); len(values) > 0 {
		return values[0], true
	}
	return "", false
}

func (v *Values) add(id ID, value string) {
	v.IDs, v.Values = append(v.IDs, id), append(v.Values, value)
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
	out := &Values{make([]ID, len(order)), make([]string, len(order))}
	for i, from := range order {
		out.IDs[i], out.Values[i] = v.IDs[from], v.Values[from]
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
		all.IDs, all.Values = append(all.IDs, f.Values().IDs...), append(all.Values, f.Values().Values...)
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
		if strings.HasPrefix(source.Format, "conll") {
			g.addDeprel(source.Label)
		}
	}
}

// resolve reads the given children of a multiFeatList, or all items of a featList.
func (g *Graph) resolve(file *standoff.Layer, children []int32) *Values {
	if base := g.byFile[g.Doc.BaseOf(file)]; file.Column != nil && base != nil {
		v := &Values{make([]ID, len(file.Column.Items)), file.Column.Values}
		for k, i := range file.Column.Items {
			v.IDs[k] = base.At(int(i))
		}
		return v.sorted()
	}
	items, follower := file.Items(), g.follower(file)
	n := len(children)
	if children == nil {
		n = items.Len
	}
	v := &Values{make([]ID, 0, n), make([]string, 0, n)}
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
			v.IDs, v.Values = slices.Clone(own.IDs), slices.Clone(own.Values)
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
