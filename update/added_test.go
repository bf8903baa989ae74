package update_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/update"
)

// withLayers returns a project of these sources, with some layers of a user's.
//
//	a      Ada | does | n't       | trust | the | lab
//	b      Ada | doesn    | ' | t | trust the   | lab
//	terms   1     2     3   4   5     6      7     8
func withLayers(t *testing.T, layers testkit.Files) testkit.Files {
	t.Helper()
	project := merged(t, merge.Options{},
		cut(t, "a", "[Ada] [does][n't] [trust] [the] [lab]"), cut(t, "b", "[Ada] [doesn]['][t] [trust the] [lab]"))
	maps.Copy(project, layers)
	return project
}

func marks(base string, pointers ...string) string {
	var items []string
	for i, pointer := range pointers {
		items = append(items, sample.Mark("m"+string(rune('1'+i)), pointer))
	}
	return sample.List("mark", "note", base, items...)
}

func TestAnAddedLayerKeepsItsWords(t *testing.T) {
	recut := replacing(cut(t, "b", "[A][da] [doesn't] [trust] [the] [lab]"))
	corrected := update.Changes{Text: "So Adda doesn't trust the lab"}
	for name, c := range map[string]struct {
		changes       update.Changes
		base, was, is string
	}{
		"a term whose number changes": {dropping("b"), "merged.term.xml", "#term_8", "#term_6"},
		"a term that is divided":      {recut, "merged.term.xml", "#term_1", sample.Range("term_1", "term_2")},
		"a range of terms that join":  {dropping("b"), "merged.term.xml", sample.Range("term_3", "term_5"), "#term_3"},
		"a list of terms that join":   {dropping("b"), "merged.term.xml", "#term_3 #term_4 #term_5", "#term_3"},
		"another privileged token":    {dropping("a"), "merged.tok.xml", "#tok_6", "#tok_6"},
		"privileged tokens that join": {dropping("a"), "merged.tok.xml", "#tok_4 #tok_5", "#tok_5"},
		"a replaced token":            {recut, "b.d.tok.xml", "#t2 #t3 #t4", "#t3"},
		"a token that stays":          {recut, "a.d.tok.xml", "#t4", "#t4"},
		"a pointer at nothing":        {recut, "merged.term.xml", "#term_9", "merged.gone.xml#term_9"},
		"a term in a corrected text": {
			update.Changes{Text: "Ada does not trust the labs"}, "merged.term.xml", "#term_1", "#term_1",
		},
		"a range of a corrected text": {
			corrected, "merged.text.xml", "#xpointer(string-range(//body,'',13,5))",
			"#xpointer(string-range(//body,'',17,5))",
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := updated(t, withLayers(t, testkit.Files{"mine.xml": marks(c.base, c.was)}), c.changes)
			testkit.Equal(t, "the layer", got["mine.xml"], marks(c.base, c.is))
			delete(got, "mine.xml")
			testkit.Equal(t, "all else", got, updated(t, withLayers(t, nil), c.changes))
		})
	}
}

func TestWhatPointsAtSomethingGoneGoesOnlyByForce(t *testing.T) {
	features := func(items ...string) string { return sample.List("feat", "why", "mine.xml", items...) }
	project := withLayers(t, testkit.Files{
		"mine.xml":     marks("merged.term.xml", "#term_1", "#term_4"),
		"mine_why.xml": features(sample.Feat("#m1", "stays"), sample.Feat("#m2", "goes")),
		"b.mine.xml":   marks("b.d.tok.xml", "#t1"),
		"notes.txt":    "mine",
	})
	refusesLoss(t, project, dropping("b"), "mine.xml:6", "mine_why.xml:6", "b.mine.xml:5")

	got := updated(t, project, forced(dropping("b")))
	testkit.Equal(t, "the markables", got["mine.xml"], marks("merged.term.xml", "#term_1"))
	testkit.Equal(t, "their features", got["mine_why.xml"], features(sample.Feat("#m1", "stays")))
	testkit.Equal(t, "the layer on b", got["b.mine.xml"], "")
	testkit.Equal(t, "the other file", got["notes.txt"], "mine")
}

func TestAFeatureNeedsTheVeryToken(t *testing.T) {
	on := func(pointer string) string {
		return sample.List("feat", "sense", "b.d.tok.xml", sample.Feat(pointer, "x"))
	}
	recut := replacing(cut(t, "b", "[Ada] [doesn't] [trust] [the] [lab]"))
	got := updated(t, withLayers(t, testkit.Files{"b.sense.xml": on("#t6")}), recut)
	testkit.Equal(t, "the layer", got["b.sense.xml"], on("#t5"))
	refusesLoss(t, withLayers(t, testkit.Files{"b.sense.xml": on("#t5")}), recut, "b.sense.xml")
}

func TestAWordThatTheCorrectedTextLacksHasGone(t *testing.T) {
	project := withLayers(t, testkit.Files{"mine.xml": marks("merged.term.xml", "#term_7")})
	refusesLoss(t, project, update.Changes{Text: "Ada doesn't trust lab"}, "mine.xml")
}

func TestALayerFollowsTheNodesOfASourceInAnotherFormat(t *testing.T) {
	a := cut(t, "a", "[Ada] [met] [Bo]")
	project := merged(t, merge.Options{}, a, tagger("ner", "word\tner\nAda\tO\nmet\tO\nBo\tB-PER\n"))
	onSpan := func(id string) string {
		return sample.List("feat", "link", "ner_ner.doc.span.xml", sample.Feat(id, "Q1"))
	}
	project["link.xml"], project["mine.xml"] = onSpan("#span_1"), marks("ner.doc.tok.xml", "#tok_2")

	got := updated(t, project, replacing(tagger("ner", "word\tner\nAda\tB-PER\nmet\tO\nBo\tB-LOC\n")))
	testkit.Equal(t, "the feature of the span", got["link.xml"], onSpan("#span_2"))

	delete(project, "link.xml")
	got = updated(t, project, replacing(cut(t, "ner", "[A][da] [met] [Bo]")))
	testkit.Equal(t, "the markable on a token", got["mine.xml"], marks("ner.d.tok.xml", "#t3"))
}

func TestALayerThatAMergeHasListedStaysListed(t *testing.T) {
	project := withLayers(t, testkit.Files{"mine.xml": marks("merged.term.xml", "#term_1")})
	c := cut(t, "c", "[A][da doesn't trust the lab]")
	listed := merged(t, merge.Options{}, source(t, "", project))
	testkit.Equal(
		t,
		"the project",
		updated(t, listed, replacing(c)),
		merged(t, merge.Options{}, source(t, "", project), c),
	)
}

func TestRandomMarkablesKeepTheirTextOrAreNamed(t *testing.T) {
	kept := 0
	sample.Each(t, 100, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		project := merged(t, merge.Options{}, source(t, "a", r.Analysis(text)), source(t, "b", r.Analysis(text)))
		base := sample.Pick(r, "merged.term.xml", "merged.tok.xml")
		nodes := oracle.Read(t, project)[base].Items
		if len(nodes) == 0 {
			return
		}
		var pointers, items []string
		for i := range 8 {
			first := r.IntN(len(nodes))
			pointers = nil
			for _, node := range nodes[first:min(len(nodes), first+1+r.IntN(3))] {
				pointers = append(pointers, "#"+node.ID)
			}
			items = append(items, sample.Mark(fmt.Sprint("m", i), strings.Join(pointers, " ")))
		}
		project["mine.xml"] = sample.List("mark", "note", base, items...)
		changes := sample.Pick(r, dropping("a"), dropping("b"), replacing(source(t, "a", r.Analysis(text))))
		result, err := update.Document(t.Context(), project.Document(t), forced(changes))
		testkit.Check(t, err)

		before, after := oracle.Read(t, project), oracle.Read(t, testkit.FilesOf(t, result.Document))
		spans, lost := map[string]oracle.Span{}, len(items)
		for _, mark := range before["mine.xml"].Items {
			spans[mark.ID] = before.Span(mark)
		}
		if mine := after["mine.xml"]; mine != nil {
			for _, mark := range mine.Items {
				testkit.Equal(t, "the text of "+mark.ID, after.Span(mark), spans[mark.ID])
			}
			lost -= len(mine.Items)
			kept += len(mine.Items)
		}
		for _, warning := range result.Warnings {
			if warning.File == "mine.xml" {
				lost -= 1 + warning.More
			}
		}
		testkit.Equal(t, "the markables that went without a word", lost, 0)
	})
	if kept == 0 {
		t.Fatal("no markable was kept")
	}
}

func TestAnotherWordInTheSamePlaceIsNotTheSameWord(t *testing.T) {
	project := withLayers(t, testkit.Files{"mine.xml": marks("merged.term.xml", "#term_6", "#term_6 #term_7")})
	_, err := update.Document(t.Context(), project.Document(t), update.Changes{Text: "Ada doesn't turst tha lab"})
	testkit.Check(t, err)
	refusesLoss(t, project, update.Changes{Text: "Ada doesn't like the lab"}, `mine.xml:5`, `"trust"`)
}

func TestAPrivilegedTokenGivesWayToItsTerms(t *testing.T) {
	project := withLayers(t, testkit.Files{"mine.xml": marks("merged.tok.xml", "#tok_2")})
	got := updated(t, project, update.Changes{Tokens: "b"})
	testkit.Equal(t, "the layer", got["mine.xml"], marks("merged.tok.xml", "merged.term.xml#term_2"))
}

func TestValuesTellApartThePhrasesAtOnePlace(t *testing.T) {
	project := merged(t, merge.Options{}, tagger("tree", "(S (NP (NNP Ada)) (VP (VBD left)))\n"))
	project["mine.xml"] = marks("tree.doc.const.xml", "#const_2")
	got := updated(t, project, replacing(tagger("tree", "(S (X (NP (NNP Ada))) (VP (VBD left)))\n")))
	id := oracle.Read(t, got)["mine.xml"].Items[0].Href
	testkit.Contains(t, project["tree.doc.const_cat.xml"], `"#const_2" value="NP"`)
	testkit.Contains(t, got["tree.doc.const_cat.xml"], `"`+id+`" value="NP"`)
}

func TestAPointerAtAnEntryOfTheAnnoSetFollowsItsFile(t *testing.T) {
	about := func(id string) string { return sample.List("feat", "by", "merged.anno.xml", sample.Feat(id, "me")) }
	project := withLayers(t, testkit.Files{"about.xml": about("#rel_3")})
	testkit.Contains(t, project["merged.anno.xml"], `"rel_3" xlink:href="b.d.tok.xml"`)
	testkit.Equal(t, "the layer", updated(t, project, dropping("a"))["about.xml"], about("#rel_1"))
	refusesLoss(t, project, dropping("b"), "about.xml")
}

func TestATermThatWasCutByHandIsNamed(t *testing.T) {
	project := merged(t, merge.Options{}, cut(t, "a", "[banks]"), cut(t, "b", "[banks]"))
	project.Replace(t, "merged.term.xml", `1,5))"/>`, `1,4))"/>`+sample.Token("term_2", 4, 5))
	project.Replace(t, "merged.tok.xml", `#term_1"/>`, `#term_1"/><rel xlink:href="#term_2"/>`)
	refusesLoss(t, project, dropping("b"), `"bank" was cut by hand`)
}

func TestALayerThatASourceHasTakenOverIsNoLoss(t *testing.T) {
	sense := func(base, value string) string { return sample.List("feat", "sense", base, sample.Feat("#t1", value)) }
	project := withLayers(t, testkit.Files{"b.d.tok_sense.xml": sense("b.d.tok.xml", "x")})
	b := sample.Cut("[Ada] [doesn]['][t] [trust the] [lab]")
	b["d.tok_sense.xml"] = sense("d.tok.xml", "x")
	testkit.Equal(t, "what does not come back", differs(t, updated(t, project, replacing(source(t, "b", b)))), nil)
	b["d.tok_sense.xml"] = sense("d.tok.xml", "y")
	refusesLoss(t, project, replacing(source(t, "b", b)), "b.d.tok_sense.xml")
}
