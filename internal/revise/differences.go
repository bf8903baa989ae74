package revise

import (
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file counts how a source differs from the one that it replaces.

// The labels under which the two are merged to be compared.
const (
	OldLabel = "old"
	NewLabel = "new"
)

// Differences count how a source differs from the one that it replaces.
type Differences struct {
	Tokens     int `json:"tokens"`     // The old source lacks these tokens, or spells them otherwise.
	TokensGone int `json:"tokensGone"` // The new source lacks these.
	// Values counts those that are changed, new or gone: on the tokens that both have, and on all spans, phrases and
	// relations. The head of a word is one, and so is a node that has no others.
	Values int `json:"values"`
}

// Add adds the counts of another document.
func (d *Differences) Add(other Differences) {
	d.Tokens += other.Tokens
	d.TokensGone += other.TokensGone
	d.Values += other.Values
}

// Compare counts the differences in a document that has sources with OldLabel and NewLabel. Any other has none.
func Compare(g *graph.Graph) (d Differences) {
	before, now := g.Analysis(OldLabel), g.Analysis(NewLabel)
	if before == nil || now == nil {
		return d
	}
	shared := 0
	tokensBefore, tokensNow := tokensOf(before), tokensOf(now)
	for key, token := range tokensNow {
		if earlier, found := tokensBefore[key]; found {
			shared++
			d.Values += countUnlike(earlier.AppendPairs(nil), token.AppendPairs(nil))
		}
	}
	if !before.SpansOnly || !now.SpansOnly { // Words that stand in for tokens are nobody's choice.
		d.Tokens, d.TokensGone = len(tokensNow)-shared, len(tokensBefore)-shared
	}
	nodesBefore, nodesNow := nodesOf(before), nodesOf(now)
	for key, values := range nodesNow {
		d.Values += countUnlike(nodesBefore[key], values)
		delete(nodesBefore, key)
	}
	for _, values := range nodesBefore {
		d.Values += countUnlike(values, nil)
	}
	return d
}

type tokenKey struct {
	extent terms.Run
	form   string
	copy   int // It tells apart equal tokens at one place.
}

func tokensOf(a *analysis.Analysis) map[tokenKey]analysis.Node {
	tokens := make(map[tokenKey]analysis.Node, a.Len())
	for i, form := range a.Forms() {
		key := tokenKey{extent: a.Token(i).Extent(), form: form}
		for tokens[key].Exists() {
			key.copy++
		}
		tokens[key] = a.Token(i)
	}
	return tokens
}

// A slot is the nodes of a layer at one place. Relations are at the place of their target.
type slot struct {
	layer  analysis.Name
	extent terms.Run
}

// nodesOf returns the values of all nodes but the tokens.
func nodesOf(a *analysis.Analysis) map[slot][]analysis.Pair {
	values := map[slot][]analysis.Pair{}
	for _, l := range a.Layers[1:] {
		for n := range l.All {
			key, own := slot{layer: l.Name}, n.AppendPairs(nil)
			if l.Kind == standoff.Relations {
				from, to := n.Ends()
				key.extent = to.Extent()
				own = append(own, analysis.Pair{Value: strconv.Itoa(from.Extent().First)})
			} else {
				key.extent = n.Extent()
			}
			if own == nil {
				own = []analysis.Pair{{}}
			}
			values[key] = append(values[key], own...)
		}
	}
	return values
}

// countUnlike counts the names that have other values in one list than in the other.
func countUnlike(a, b []analysis.Pair) int {
	if slices.Equal(a, b) {
		return 0
	}
	balance := map[analysis.Pair]int{}
	for _, p := range a {
		balance[p]++
	}
	for _, p := range b {
		balance[p]--
	}
	names := map[analysis.Name]bool{}
	for p, n := range balance {
		if n != 0 && p.Name.Local != analysis.Form {
			names[p.Name] = true
		}
	}
	return len(names)
}
