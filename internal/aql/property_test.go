package aql_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
)

func merged(t testing.TB, tokens string, a, b testkit.Files) testkit.Files {
	t.Helper()
	result, err := merge.Merge([]merge.Source{{Label: "a", Document: a.Document(t)}, {Label: "b", Document: b.Document(t)}}, merge.Options{Tokens: tokens})
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

// resolved takes a document that is not merged for the source b.
func resolved(t testing.TB, files testkit.Files) *graph.Graph {
	t.Helper()
	g, err := graph.New((*standoff.Document)(files.Document(t)), graph.Plain{Label: "b"})
	testkit.Check(t, err)
	return g
}

// matches returns the nodes of each match, sorted, and checks that counting gives as many.
func matches(t *testing.T, g *graph.Graph, text string) (all []string) {
	t.Helper()
	q, err := aql.Parse(text)
	testkit.Check(t, err)
	search, err := q.Search(g)
	testkit.Check(t, err)
	for line := range search.Lines(t.Context(), "", 2) {
		var nodes []string
		for _, n := range line.Nodes {
			nodes = append(nodes, n.Layer+"#"+n.ID)
		}
		all = append(all, strings.Join(nodes, " "))
	}
	testkit.Equal(t, "the count of "+text, search.Count(t.Context(), 0), len(all))
	slices.Sort(all)
	return all
}

func anyTokens(r *sample.Random) string { return sample.Pick(r, "a", "b", merge.Terms, merge.Maximal) }

func TestEveryOperatorAgainstTheNaiveEvaluator(t *testing.T) {
	found := map[string]int{}
	sample.Each(t, 80, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		project := merged(t, anyTokens(r), r.Analysis(text), r.Analysis(text))
		g, d := resolved(t, project), oracle.Read(t, project)
		n := naive{d, d["merged.term.xml"].Items, d["merged.tok.xml"].Items}
		operators := n.operators()
		spellings := slices.Sorted(maps.Keys(operators))
		term := func() (string, []hit) {
			name := sample.Pick(r, "tok", "a:tok", "b:tok", "pos", "a:pos", "kind", "b:kind", "cat", "cat", "a:cat")
			if !r.OneIn(4) {
				return name, n.search(name)
			}
			return name + "!=/[aN].*/", slices.DeleteFunc(n.search(name), func(h hit) bool { return strings.IndexAny(h.value, "aN") == 0 && !strings.Contains(h.value, "\n") })
		}
		for _, op := range spellings {
			x, xs := term()
			y, ys := term()
			z, zs := term()
			op2, op3 := sample.Pick(r, spellings...), sample.Pick(r, spellings...)
			var pairs, triples, circles []string
			for _, a := range xs {
				for _, b := range ys {
					if !operators[op](a, b) {
						continue
					}
					pairs = append(pairs, fmt.Sprint(a, b))
					for _, c := range zs {
						if !operators[op2](c, b) {
							continue
						}
						if triples = append(triples, fmt.Sprint(a, b, c)); operators[op3](a, c) {
							circles = append(circles, fmt.Sprint(a, b, c))
						}
					}
				}
			}
			pair := fmt.Sprintf("%s & %s & #1 %s #2", x, y, op)
			triple := fmt.Sprintf("%s & %s & #3 %s #2", pair, z, op2)
			for text, want := range map[string][]string{pair: pairs, triple: triples, triple + " & #1 " + op3 + " #3": circles} {
				slices.Sort(want)
				testkit.Equal(t, text, matches(t, g, text), want)
			}
			found[op] += len(pairs)
		}
	})
	for op, n := range found {
		if n == 0 {
			t.Errorf("%s never had a match", op)
		}
	}
}

func TestMergingChangesNoCountWithinASource(t *testing.T) {
	sample.Each(t, 100, func(t *testing.T, r *sample.Random) {
		texts := r.Texts()
		b := r.Analysis(texts...)
		before, after := resolved(t, b), resolved(t, merged(t, anyTokens(r), r.Analysis(texts...), b))
		for _, op := range []string{"_=_", "_i_", "_o_", "_l_", "_r_", ".*", ".b", ".b,2,3", ">", ">*", `>[func="SB"]`, "->dep", "->dep*"} {
			if op == ".*" && r.Wild { // a node over two blank tokens holds text once another source has a token between them
				continue
			}
			terms := []string{"b:tok", "b:pos", "b:kind", "b:cat"}
			text := sample.Pick(r, terms...) + " " + op + " " + sample.Pick(r, terms...)
			testkit.Equal(t, text, len(matches(t, after, text)), len(matches(t, before, text)))
		}
	})
}
