package split_test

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

func TestLayerRemovesWhatDoesNotFit(t *testing.T) {
	a, b := pair()
	a["d.dep.xml"] = sample.List("rel", "dep", "d.tok.xml", sample.Rel("r1", "#t4", "#t3"))
	a["d.dep_func.xml"] = sample.List("feat", "func", "d.dep.xml", sample.Feat("#r1", "neg"))
	project := merged(t, merge.Options{}, a, b)
	delete(project, "tokmerge.json")
	doc, losses, err := split.Layer(project.Document(t), "b.d.tok.xml", 0)
	testkit.Check(t, err)
	testkit.Equal(t, "the losses", losses, []split.Loss{
		{Layer: "a.d.dep.xml", Removed: 1, Of: 1},
		{Layer: "a.d.dep_func.xml", Removed: 1, Of: 1},
		{Layer: "a.d.tok.xml", Removed: 2, Of: 4},
		{Layer: "a.d.tok_pos.xml", Removed: 2, Of: 4},
	})
	files := testkit.FilesOf(t, doc)
	testkit.Equal(t, "the empty layers", files["a.d.dep.xml"]+files["merged.term.xml"], "")
	testkit.Contains(t, files["b.d.tok.xml"], sample.Token("t2", 3, 8))
	testkit.Contains(t, files["a.d.np.xml"], sample.Mark("m2", sample.Range("t2", "t4")))
}

func TestLayerMustBeAbleToBeTokens(t *testing.T) {
	a, b := pair()
	a.Replace(t, "d.np.xml", `"#t1"`, `"#t2"`)
	project := merged(t, merge.Options{}, a, b).Document(t)
	_, _, err := split.Layer(project, "a.d.np.xml", 0)
	testkit.Fails(t, err, "a.d.np.xml:6: m2: this node overlaps")
	_, _, err = split.Layer(project, "np.xml", 0)
	testkit.Fails(t, err, "there are a.d.np.xml, a.d.tok.xml, b.d.tok.xml, merged.term.xml, merged.tok.xml")
}

func TestRandomLayersKeepOnlyTrueFacts(t *testing.T) {
	sample.Each(t, 100, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		project := merged(t, merge.Options{Tokens: sample.Pick(r, "a", merge.Maximal)}, r.Analysis(text),
			r.Analysis(text))
		facts := func(files testkit.Files, label string) []string {
			d := oracle.Read(t, files)
			return d.Facts(label, func(node *oracle.Item) string {
				return fmt.Sprint(node.ID, d.Span(node).Start, d.Span(node).End)
			})
		}
		// All fits on the terms, and a source fits on its own tokens.
		fitting := map[string][]string{"merged.term.xml": {"a", "b"}, "merged.tok.xml": nil}
		if !r.Wild {
			fitting["b.d.tok.xml"] = []string{"b"}
		}
		before := facts(project, "")
		for layer, whole := range fitting {
			doc, _, err := split.Layer(project.Document(t), layer, 0)
			testkit.Check(t, err)
			files := testkit.FilesOf(t, doc)
			testkit.Equal(t, "problems on "+layer, files.Document(t).Check(0), nil)
			for _, fact := range facts(files, "") {
				if !slices.Contains(before, fact) {
					t.Fatalf("on %s, %s is new", layer, fact)
				}
			}
			for _, label := range whole {
				testkit.Equal(t, label+" on "+layer, facts(files, label), facts(project, label))
			}
		}
	})
}
