package aql

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Hit is a node with the feature by which it was found. As in AQL, a node that is found by two
// features is two hits.
type Hit struct {
	ID    graph.ID
	key   int32 // the same for features of one source, namespace and name
	Run   terms.Run
	Value string
}

// The keys of hits that are not by a feature.
const (
	keyTokens = -1
	keyLayer  = -2
)

func (h *Hit) same(other *Hit) bool { return h.ID == other.ID && h.key == other.key }

// inNamespace reports whether a name's namespace covers a layer's. A label covers all namespaces of
// its source, and "gum_const" is what ANNIS calls the namespace "const" of the source "gum".
func (n name) inNamespace(source, namespace string) bool {
	return n.namespace == "" || n.namespace == source || n.namespace == namespace || n.namespace == source+"_"+namespace
}

func (e *evaluator) features(n name) []*graph.Feature {
	features := e.Find(func(f *graph.Feature) bool { return f.Name == n.local && n.inNamespace(f.Source, f.Namespace) })
	e.known[n.at] = e.known[n.at] || features != nil
	return features
}

// source returns the source whose tokens a name asks for, or nil if this document lacks it.
func (e *evaluator) source(label string, at int) (*graph.Source, error) {
	source := e.Source(label)
	if source != nil && source.Inferred {
		return nil, e.query.errorAt(at, "this project is integrated, and so does not have the tokens of %s; query the merged project that it was made from", label)
	}
	e.known[at] = e.known[at] || source != nil
	return source, nil
}

// hits returns what a search term finds, in the order of the text.
func (e *evaluator) hits(t *test) ([]Hit, error) {
	var hits []Hit
	accepts := remembering(t)
	add := func(id graph.ID, key int32, value string) {
		if run := e.Extent(id); run.Len() > 0 && accepts(value) {
			if hit := (Hit{id, key, run, value}); len(hits) == 0 || !hit.same(&hits[len(hits)-1]) {
				hits = append(hits, hit)
			}
		}
	}
	if t.local == tok {
		ids := e.TokenIDs
		if e.known[t.at] = t.namespace == ""; t.namespace != "" {
			source, err := e.source(t.namespace, t.at)
			if source == nil {
				return nil, err
			}
			ids = source.Tokens
		}
		for _, id := range ids {
			add(id, keyTokens, e.Text(id))
		}
		return hits, nil
	}

	for rest := e.features(t.name); len(rest) > 0; {
		first := rest[0]
		alike := func(f *graph.Feature) bool {
			return f.Source == first.Source && f.Namespace == first.Namespace && f.Name == first.Name
		}
		values, key := graph.Union(e.Find(alike)), int32(slices.IndexFunc(e.Features, alike))
		for i, id := range values.IDs {
			add(id, key, values.At(i))
		}
		rest = slices.DeleteFunc(rest, alike)
	}
	// Sentences and the like often have no feature, so a layer answers to its type.
	for _, l := range e.Layers {
		named := l.Type == t.local && (l.Role == graph.Mark || l.Role == graph.Struct) && t.inNamespace(l.Source, l.Namespace)
		if !named || t.exact != nil || t.pattern != nil ||
			len(e.Find(func(f *graph.Feature) bool { return f.Name == t.local && f.Source == l.Source })) > 0 {
			continue
		}
		e.known[t.at] = true
		for i := range l.Len {
			add(l.At(i), keyLayer, "")
		}
	}
	order := func(a, b Hit) int { return terms.Compare(a.Run, b.Run) }
	if !slices.IsSortedFunc(hits, order) {
		slices.SortStableFunc(hits, order)
	}
	return hits, nil
}

// remembering returns t.accepts, trying a pattern only once on each value.
func remembering(t *test) func(string) bool {
	if t.pattern == nil {
		return t.accepts
	}
	seen := map[string]bool{}
	return func(value string) bool {
		ok, tried := seen[value]
		if !tried {
			ok = t.accepts(value)
			seen[value] = ok
		}
		return ok
	}
}
