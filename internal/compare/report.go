package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Add adds the counts of a later document. It keeps none of that document's memory.
func (t *Tally) Add(other *Tally) {
	if t.features == nil {
		t.features = map[Name]bool{}
	}
	t.documents += other.documents
	for name := range other.features {
		t.features[Name{strings.Clone(name.Label), strings.Clone(name.Feature)}] = true
	}
	for _, label := range other.Inferred {
		if !slices.Contains(t.Inferred, label) {
			t.Inferred = append(t.Inferred, label)
		}
	}
	for _, p := range other.pairs {
		i := slices.IndexFunc(t.pairs, func(q *pairTally) bool { return q.labels == p.labels })
		if i < 0 {
			i, t.pairs = len(t.pairs), append(t.pairs, newPairTally(p.labels[0], p.labels[1]))
		}
		t.pairs[i].add(p)
	}
}

func clone(pair [2]string) [2]string {
	return [2]string{strings.Clone(pair[0]), strings.Clone(pair[1])}
}

func (p *pairTally) add(other *pairTally) {
	p.shared += other.shared
	for k := range 2 {
		p.tokens[k], p.empty[k], p.alone[k] = p.tokens[k]+other.tokens[k], p.empty[k]+other.empty[k], p.alone[k]+other.alone[k]
	}
	for k, n := range other.regions {
		p.regions[k] += n
	}
	for key, o := range other.conflicts {
		if p.conflicts[key] == nil {
			p.conflicts[key] = &occurrence{document: o.document, offset: o.offset}
		}
		p.conflicts[key].count += o.count
	}
	for name, values := range other.features {
		if p.features[name] == nil {
			p.features[clone(name)] = map[[2]string]int{}
		}
		for pair, n := range values {
			p.features[name][clone(pair)] += n
		}
	}
}

// Check returns an error if a pairing names a feature that no token of any document had.
func (t *Tally) Check(pairings []Pairing) error {
	for _, p := range pairings {
		for _, name := range p {
			if t.features[name] {
				continue
			}
			var own []string
			for other := range t.features {
				if other.Label == name.Label {
					own = append(own, other.Feature)
				}
			}
			slices.Sort(own)
			return fmt.Errorf("the tokens of %s have no feature %q; they have %s", name.Label, name.Feature, cmp.Or(strings.Join(own, ", "), "none"))
		}
	}
	return nil
}

// A Report is the comparison of each pair of sources.
type Report struct {
	Documents int    `json:"documents"`
	Pairs     []Pair `json:"pairs"`
}

// A Pair is the comparison of source B with source A, which counts as the reference.
type Pair struct {
	A         string     `json:"a"`
	B         string     `json:"b"`
	Regions   Regions    `json:"regions"`
	Alone     Both       `json:"alone"`  // regions in which the other source has no token
	Tokens    Both       `json:"tokens"` // that hold text
	Empty     Both       `json:"empty"`
	Shared    int        `json:"shared"`
	Precision float64    `json:"precision"`
	Recall    float64    `json:"recall"`
	F1        float64    `json:"f1"`
	Conflicts []Conflict `json:"conflicts"`
	Features  []Feature  `json:"features"`
}

// Both is a count for each source of a pair.
type Both struct {
	A int `json:"a"`
	B int `json:"b"`
}

// Regions counts regions by how many tokens A and B have in them.
type Regions struct {
	OneOne   int `json:"1:1"`
	OneMany  int `json:"1:n"`
	ManyOne  int `json:"n:1"`
	ManyMany int `json:"n:m"`
}

// A Conflict is two ways of cutting a stretch of text, with the place where it first occurs.
type Conflict struct {
	A        []string `json:"a"`
	B        []string `json:"b"`
	Count    int      `json:"count"`
	Document string   `json:"document"`
	Offset   int      `json:"offset"`
}

// A Feature is the agreement of two features, on the shared tokens that have both.
type Feature struct {
	A          string      `json:"a"`
	B          string      `json:"b"`
	Compared   int         `json:"compared"`
	Agreed     int         `json:"agreed"`
	Agreement  float64     `json:"agreement"`
	Confusions []Confusion `json:"confusions"`
}

// A Confusion is two values that tokens have in A and in B.
type Confusion struct {
	A     string `json:"a"`
	B     string `json:"b"`
	Count int    `json:"count"`
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(1, whole)) }

func comparePairs(a, b [2]string) int { return slices.Compare(a[:], b[:]) }

// commonest returns the top keys with the highest counts.
func commonest[V any](m map[[2]string]V, count func(V) int, top int) [][2]string {
	type counted struct {
		key [2]string
		n   int
	}
	all := make([]counted, 0, len(m))
	for key, v := range m {
		all = append(all, counted{key, count(v)})
	}
	slices.SortFunc(all, func(a, b counted) int {
		if a.n != b.n {
			return b.n - a.n
		}
		return comparePairs(a.key, b.key)
	})
	keys := make([][2]string, min(top, len(all)))
	for i := range keys {
		keys[i] = all[i].key
	}
	return keys
}

// Report returns the results, with the top commonest conflicts and confusions of each pair.
func (t *Tally) Report(top int) *Report {
	report := &Report{Documents: t.documents, Pairs: []Pair{}}
	for _, p := range t.pairs {
		pair := Pair{
			A: p.labels[0], B: p.labels[1], Regions: Regions{p.regions[0], p.regions[1], p.regions[2], p.regions[3]},
			Alone: Both{p.alone[0], p.alone[1]}, Tokens: Both{p.tokens[0], p.tokens[1]}, Empty: Both{p.empty[0], p.empty[1]},
			Shared: p.shared, Precision: ratio(p.shared, p.tokens[1]), Recall: ratio(p.shared, p.tokens[0]),
			F1: ratio(2*p.shared, p.tokens[0]+p.tokens[1]), Conflicts: []Conflict{}, Features: []Feature{},
		}
		for _, key := range commonest(p.conflicts, func(o *occurrence) int { return o.count }, top) {
			o := p.conflicts[key]
			pair.Conflicts = append(pair.Conflicts, Conflict{strings.Split(key[0], cut), strings.Split(key[1], cut), o.count, o.document, o.offset})
		}
		for _, name := range slices.SortedFunc(maps.Keys(p.features), comparePairs) {
			pair.Features = append(pair.Features, featureOf(name, p.features[name], top))
		}
		report.Pairs = append(report.Pairs, pair)
	}
	return report
}

func featureOf(name [2]string, values map[[2]string]int, top int) Feature {
	f := Feature{A: name[0], B: name[1], Agreed: values[agreed], Confusions: []Confusion{}}
	for _, n := range values {
		f.Compared += n
	}
	f.Agreement = ratio(f.Agreed, f.Compared)
	for _, pair := range commonest(values, func(n int) int { return n }, min(top, len(values))+1) {
		if pair != agreed && len(f.Confusions) < top {
			f.Confusions = append(f.Confusions, Confusion{pair[0], pair[1], values[pair]})
		}
	}
	return f
}
