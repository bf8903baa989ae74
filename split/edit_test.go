package split_test

import (
	"maps"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

func merged(t testing.TB, options merge.Options, a, b testkit.Files) testkit.Files {
	t.Helper()
	result, err := merge.Merge([]merge.Source{
		{Label: "a", Document: a.Document(t)}, {Label: "b", Document: b.Document(t)},
	}, options)
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

// pair returns two sources with the terms it|does|n|'|t|go.
func pair() (a, b testkit.Files) {
	a = sample.Cut("[it] [does][n't] [go]")
	a["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("m1", "#t1"), sample.Mark("m2", "#t2 #t3"))
	a["d.np_role.xml"] = sample.List("feat", "role", "d.np.xml", sample.Feat("#m1", "subject"))
	return a, sample.Cut("[it] [doesn]['][t] [go]")
}

func TestEditsComeOut(t *testing.T) {
	type edit struct{ file, old, with string }
	for _, c := range []struct {
		name           string
		merged, source edit
		named          string // by Verify
	}{
		{"a value", edit{"a.d.tok_pos.xml", "P2", "VBZ"}, edit{"d.tok_pos.xml", "P2", "VBZ"}, "d.tok_pos.xml:6: #t2"},
		{
			"a feature removed", edit{"a.d.tok_pos.xml", sample.Feat("#t4", "P4") + "\n", ""},
			edit{"d.tok_pos.xml", sample.Feat("#t4", "P4") + "\n", ""}, "d.tok_pos.xml:8: #t4",
		},
		{
			"a markable moved", edit{"a.d.np.xml", "#term_1", "#term_6"}, edit{"d.np.xml", "#t1", "#t4"},
			"d.np.xml:5: m1",
		},
		{
			"a markable widened", edit{"a.d.np.xml", "term_5", "term_6"}, edit{"d.np.xml", "#t2 #t3", "#t2 #t3 #t4"},
			"d.np.xml:6: m2",
		},
		{
			"a markable added term by term", edit{
				"a.d.np.xml", "</markList>", sample.Mark("m3", "#term_3 #term_4 #term_5") + "</markList>",
			},
			edit{"d.np.xml", "</markList>", sample.Mark("m3", "#t3") + "</markList>"}, "m3",
		},
		{
			"a token made shorter", edit{
				"a.d.tok.xml", `<struct id="t3"><rel xlink:href="#tok_3"/>`,
				`<struct id="t3"><rel xlink:href="merged.term.xml#term_5"/>`,
			},
			edit{"d.tok.xml", "8,3", "10,1"}, "d.tok.xml:7: t3",
		},
		{
			"the text", edit{"merged.text.xml", "it does", "he does"}, edit{"d.text.xml", "it does", "he does"},
			"d.text.xml:4",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, b := pair()
			project := merged(t, merge.Options{}, a, b).Replace(t, c.merged.file, c.merged.old,
				c.merged.with).Document(t)
			result, err := split.Sources(project, "a")
			testkit.Check(t, err)
			testkit.Equal(t, "the source", testkit.FilesOf(t, result.Sources[0].Document),
				maps.Clone(a).Replace(t, c.source.file, c.source.old, c.source.with))
			testkit.Contains(t, result.Warnings.Error(), "edits made since the merge: "+c.merged.file+" changed")

			proofs, err := split.Verify(project)
			testkit.Check(t, err)
			testkit.Contains(t, proofs[0].Differences.Error(), "a: "+c.source.file+": this file comes back changed")
			proofs, err = split.Verify(project, split.Source{Label: "a", Document: a.Document(t)})
			testkit.Check(t, err)
			testkit.Contains(t, proofs[0].Differences.Error(), c.named)
		})
	}
}

func TestWhatCannotBePlacedIsRefused(t *testing.T) {
	a, b := pair()
	project := merged(t, merge.Options{}, a, b).Replace(t, "a.d.np.xml", "#term_1", "#term_4")
	project["a.extra.xml"] = sample.List("feat", "extra", "a.d.tok.xml", sample.Feat("#t1", "new"),
		sample.Feat("b.d.tok.xml#t1", "other"))
	says := []string{"a.d.np.xml:5: m1: this cannot be placed", "a.extra.xml:6: this cannot be placed"}
	_, err := split.Sources(project.Document(t), "a")
	testkit.Fails(t, err, says...)
	proofs, err := split.Verify(project.Document(t))
	testkit.Check(t, err)
	testkit.Contains(t, proofs[0].Differences.Error(), says...)
}

func TestANewLayerGoesWithTheSourceThatItsNameBeginsWith(t *testing.T) {
	a, b := pair()
	project := merged(t, merge.Options{}, a, b)
	project["mine.xml"] = sample.List("mark", "mine", "merged.term.xml")
	project["a.extra.xml"] = sample.List("feat", "extra", "a.d.tok.xml", sample.Feat("#t1", "new"))
	result, err := split.Sources(project.Document(t), "a")
	testkit.Check(t, err)
	testkit.Contains(t, result.Warnings.Error(), "a.extra.xml is new", "mine.xml: this belongs to no source")

	a["extra.xml"] = sample.List("feat", "extra", "d.tok.xml", sample.Feat("#t1", "new"))
	testkit.Equal(t, "the source", testkit.FilesOf(t, result.Sources[0].Document), a)
}

func TestDamagedProjects(t *testing.T) {
	for _, c := range []struct{ file, old, with, says string }{
		{"tokmerge.json", `"format":3`, `"format":4`, "has format 4, and this tokmerge reads up to format 3"},
		{"tokmerge.json", `"sources"`, `sources`, "tokmerge.json:1: the manifest is damaged"},
		{"tokmerge.json", `"name":"d.np.xml"`, `"name":"../d.np.xml"`, "leads outside the project"},
		{"tokmerge.json", `"as":"a.d.np.xml"`, `"as":"/etc/a.xml"`, "leads outside the project"},
		{"tokmerge.json", `"label":"a"`, `"label":".."`, "cannot be a label"},
		{"merged.term.xml", "4,4", "2,4", "term_2: terms must be in order"},
		{"b.d.tok.xml", "#tok_1", "#tok_9", "t1: \"#tok_9\" is neither a term nor a privileged token"},
	} {
		a, b := pair()
		_, err := split.Sources(merged(t, merge.Options{}, a, b).Replace(t, c.file, c.old, c.with).Document(t))
		testkit.Fails(t, err, c.says)
	}
}
