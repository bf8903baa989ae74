package merge_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

func integrated(t testing.TB, project testkit.Files) testkit.Files {
	t.Helper()
	result, err := merge.Integrate(project.Document(t))
	testkit.Check(t, err)
	files := testkit.FilesOf(t, result.Document)
	testkit.Equal(t, "problems", files.Document(t).Check(0), nil)
	return files
}

// factsOnText returns what a source says of which stretches of text.
func factsOnText(t *testing.T, project testkit.Files, label string, gaps bool) []string {
	t.Helper()
	d := oracle.Read(t, project)
	return d.Facts(label, func(node *oracle.Item) string {
		hull, leaves := d.Span(node), d.Spans(d.Leaves(node))
		s := fmt.Sprintf("%.1s %d-%d", hull.Text, hull.Start, hull.End)
		for at := hull.Start; at < hull.End && gaps; at++ {
			if char := (oracle.Span{Text: hull.Text, Start: at, End: at + 1}); !char.Blank() && !covers(leaves,
				hull.Text, at) {
				s += fmt.Sprint(" not ", at)
			}
		}
		return s
	})
}

// twins returns three analyses, of which two are often the same, so that there is much to unify.
func twins(r *sample.Random) []testkit.Files {
	s := analyses(r, 3, r.Texts()...)
	s[1] = sample.Pick(r, s[0], s[1])
	return s
}

func TestIntegrationKeepsEveryFact(t *testing.T) {
	sample.Each(t, seeds/2, func(t *testing.T, r *sample.Random) {
		before := merged(t, anyTokens(r), twins(r)...)
		after := integrated(t, before)
		for _, label := range []string{"a", "b", "c"} {
			testkit.Equal(t, "what "+label+" says", factsOnText(t, after, label, true),
				factsOnText(t, before, label, true))
		}
		testkit.Equal(t, "integrated twice", integrated(t, after), after)
	})
}

func TestIntegratedProjectsMergeAgain(t *testing.T) {
	sample.Each(t, seeds/2, func(t *testing.T, r *sample.Random) {
		s := twins(r)
		s[1], s[2] = s[2], s[1]
		all := merged(t, merge.Options{}, s...)
		again := merged(t, merge.Options{Tokens: sample.Pick(r, "", "c", merge.Terms, merge.Maximal)},
			integrated(t, merged(t, anyTokens(r), s[:2]...)), s[2])
		testkit.Equal(t, "problems", again.Document(t).Check(0), nil)
		for _, label := range []string{"a", "b", "c"} {
			want := factsOnText(t, all, label, false)
			testkit.Equal(t, "what "+label+" says", factsOnText(t, again, label, false), want)
			testkit.Equal(t, "and integrated", factsOnText(t, integrated(t, again), label, false), want)
		}
	})
}

// nodes counts the markables and structs in the layers whose names begin so.
func nodes(d oracle.Document, prefix string) (n int) {
	for _, l := range slices.Concat(d.Layers("mark", prefix), d.Layers("struct", prefix)) {
		n += len(l.Items)
	}
	return n
}

func TestASourceAndItsCopyShrinkToOne(t *testing.T) {
	sample.Each(t, seeds/2, func(t *testing.T, r *sample.Random) {
		source := r.Analysis(r.Texts()...)
		alone := oracle.Read(t, integrated(t, merged(t, merge.Options{}, source)))
		both := oracle.Read(t, integrated(t, merged(t, merge.Options{}, source, source)))
		testkit.Equal(t, "nodes of the copy", nodes(both, "b"), 0)
		testkit.Equal(t, "nodes", nodes(both, ""), nodes(alone, ""))
	})
}

func TestIntegrationSteps(t *testing.T) {
	a, b := sample.Cut("[it] [does][n't]"), sample.Cut("[it] [doesn]['][t]")
	// Two markables of a are alike, and must stay two.
	a["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("m1", "#t1"), sample.Mark("m2", "#t1"))
	b["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("n1", "#t1"), sample.Mark("n2", "#t2"))
	b["d.np_case.xml"] = sample.List("feat", "case", "d.np.xml", sample.Feat("#n1", "nom"))
	for _, files := range []testkit.Files{a, b} {
		files["d.tree.xml"] = sample.List("struct", "tree", "", sample.Struct("top", "#low"),
			sample.Struct("low", "d.tok.xml#t1"))
	}
	result, err := merge.Integrate(merged(t, merge.Options{}, a, b).Document(t))
	testkit.Check(t, err)
	testkit.Equal(t, "counts", []int{result.Replaced, result.Stoks, result.Markables, result.Structs},
		[]int{4, 3, 1, 2})

	d := oracle.Read(t, testkit.FilesOf(t, result.Document))
	testkit.Equal(t, "stoks", d.Forms("merged.stok.xml"), []string{"doesn", "'", "t"})
	testkit.Equal(t, "what b says", d.Facts("b", func(node *oracle.Item) string {
		return node.Layer.Name + "#" + node.ID
	}), []string{
		"case=nom of a.d.np.xml#m1",
		"pos=P1 of merged.tok.xml#tok_1",
		"pos=P2 of merged.stok.xml#stok_1",
		"pos=P3 of merged.stok.xml#stok_2",
		"pos=P4 of merged.stok.xml#stok_3",
	})
	_, err = split.Sources(result.Document)
	testkit.Fails(t, err, "integrated", "--layer")
}
