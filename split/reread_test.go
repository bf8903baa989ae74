package split_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

// mergedFile returns the project of one tool's file, with the label a. text is the shared text, and lies beside
// the file too.
func mergedFile(t *testing.T, name, content, text string) testkit.Files {
	t.Helper()
	files := fstest.MapFS{name: {Data: []byte(content)}, "in.txt": {Data: []byte(text)}}
	doc, err := format.ReadFile(files, name, format.Options{})
	testkit.Check(t, err)
	result, err := merge.Merge([]merge.Source{{Label: "a", Document: doc}}, merge.Options{Text: text})
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

// A replacement changes the first place in a file. With nothing to replace, it makes the file.
type replacement struct{ file, old, with string }

func edited(t *testing.T, project testkit.Files, replacements []replacement) testkit.Files {
	t.Helper()
	for _, r := range replacements {
		project.Replace(t, r.file, r.old, r.with)
	}
	return project
}

// newFeature adds a layer that gives the second token a value.
func newFeature(name, value string) []replacement {
	return []replacement{{"a.mine.xml", "", sample.List("feat", name, "a.doc.tok.xml", sample.Feat("#tok_2", value))}}
}

const (
	tags     = "word\tner\nAda\tB-PER\nleft\tO\nUlm\tB-LOC\n\n"
	tagLayer = "a.doc.tok_ner.xml"
	labels   = "a_ner.doc.span_label.xml"
	words    = "1\tAda\t_\tX\t_\t_\t2\tnsubj\t_\t_\n2\tleft\t_\tY\t_\t_\t0\troot\t_\t_\n\n"
	theText  = "merged.text.xml"
	theTerms = "merged.term.xml"
)

func TestEditsThatAFileCanHoldComeOut(t *testing.T) {
	for _, c := range []struct {
		name, file, content, text string
		edits                     []replacement
		want                      string
	}{
		{"tags alone", "in.tsv", tags, "", []replacement{{tagLayer, "B-PER", "B-ORG"}}, "Ada\tB-ORG\n"},
		{
			"tags and a label alike", "in.tsv", tags, "",
			[]replacement{{tagLayer, "B-PER", "B-ORG"}, {labels, "PER", "ORG"}}, "Ada\tB-ORG\n",
		},
		{
			"tags and a span removed alike, which numbers the other spans anew", "in.tsv", tags, "",
			[]replacement{{tagLayer, "B-PER", "O"}, {"a_ner.doc.span.xml", sample.Mark("span_1", "#term_1"), ""}},
			"Ada\tO\n",
		},
		{
			"tags, beside a sentence that names its words in another order", "in.tsv", tags, "",
			[]replacement{
				{tagLayer, "B-PER", "B-ORG"},
				{"a.doc.s.xml", sample.Range("term_1", "term_3"), "#term_2 #term_1 #term_3"},
			},
			"Ada\tB-ORG\n",
		},
		{"tags that add a span", "in.tsv", tags, "", []replacement{{tagLayer, `"O"`, `"B-ACT"`}}, "left\tB-ACT\n"},
		{
			"a new layer, whose name the file does not keep", "in.conllu", words, "",
			newFeature("lemma", "go"),
			"left\tgo\t",
		},
		{
			"a new form", "in.tsv", tags, "",
			newFeature("form", "is"),
			"\nis\tO\n",
		},
		{
			"a span moved", "in.ann", "T1\tPER 0 3\tAda\n", "Ada left Ulm",
			[]replacement{{"a.doc.span.xml", "#term_1", "#term_3"}}, "PER 9 12\tUlm",
		},
		{"the text", "in.tsv", tags, "", []replacement{{theText, "left", "läßt"}}, "\nläßt\tO\n"},
		{
			"the text with its terms", "in.tsv", tags, "",
			[]replacement{{theText, "left", "leaves"}, {theTerms, "5,4", "5,6"}, {theTerms, "10,3", "12,3"}},
			"\nleaves\tO\nUlm\t",
		},
		{
			"the text, beside a token that is only spelled otherwise", "in.tsv", tags, "ADA left Ulm",
			[]replacement{{theText, "left", "lost"}}, "Ada\tB-PER\nlost\t",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			source, warnings, err := splitA(t, edited(t, mergedFile(t, c.file, c.content, c.text), c.edits))
			testkit.Check(t, err)
			testkit.Contains(t, source, c.want)
			testkit.Contains(t, warnings, "it comes back with the edits")
		})
	}
}

func TestEditsThatWouldBeLostAreRefused(t *testing.T) {
	const shifted = "merged.text.xml: the text was edited, and its terms no longer lie on their words"
	for _, c := range []struct {
		name, file, content, text string
		edits                     []replacement
		says                      string
	}{
		{
			"a label alone", "in.tsv", tags, "", []replacement{{labels, "PER", "ORG"}},
			labels + `:6: the label "ORG" at "Ada" would not come out in in.tsv; this layer only restates ` + tagLayer,
		},
		{
			"a label, and another tag", "in.tsv", tags, "",
			[]replacement{{labels, "PER", "ORG"}, {tagLayer, "B-LOC", "B-ORG"}}, `the label "ORG" at "Ada"`,
		},
		{
			"a span removed", "in.tsv", tags, "",
			[]replacement{{"a_ner.doc.span.xml", sample.Mark("span_1", "#term_1"), ""}},
			`a_ner.doc.span.xml: in.tsv would have the span at "Ada", which this layer lacks`,
		},
		{
			"a layer that the format cannot hold", "in.tsv", tags, "",
			newFeature("mood", "sad"),
			`a.mine.xml:5: the mood "sad" at "left" would not come out in in.tsv; undo the edit`,
		},
		{
			"a pointer at nothing", "in.tsv", tags, "", []replacement{{tagLayer, "#tok_2", "#tok_9"}},
			tagLayer + ":7: this points at nothing",
		},
		{
			"a value that spills into another layer", "in.slash", "Ada/NNP left/VBD\nBats/NNS fly/VBP\n", "",
			[]replacement{{"a.doc.tok_pos.xml", "VBD", "VBD fast/RB"}}, "in.slash would",
		},
		{
			"a sentence that parts a head from its dependent", "in.conllu", words, "",
			[]replacement{{"a.doc.s.xml", `xlink:href="` + sample.Range("term_1", "term_2") + `"/>`,
				`xlink:href="#term_1"/>` + sample.Mark("s_2", "#term_2")}},
			`after the edits (a.doc.s.xml changed), the dep at "left" would not come out`,
		},
		{
			"the text under a token with a spelling of its own", "in.tsv", tags, "ADA left Ulm",
			[]replacement{{theText, "ADA left", "IDA lost"}}, `in.tsv would have "Ada" where the edited text has "IDA"`,
		},
		{
			"the text under the differences to a source's own", "in.ann", "T1\tPER 0 3\tAda\n", "Ada left Ulm",
			[]replacement{
				{"tokmerge.json", `"text":{}`, `"text":{"edits":[{"at":4,"cut":4,"put":"left"}]}`},
				{theText, "left", "lost"},
			},
			`this source has "left" where the edited text has "lost"`,
		},
		{"a longer text", "in.tsv", tags, "", []replacement{{theText, "left", "leaves"}}, shifted},
		{"a shorter text", "in.tsv", tags, "", []replacement{{theText, "left", "is"}}, shifted},
		{"a longer last word", "in.tsv", tags, "", []replacement{{theText, "Ulm", "Ulmer"}}, shifted},
		{"a longer and a shorter word", "in.tsv", tags, "", []replacement{{theText, "Ada left", "Adam met"}}, shifted},
		{
			"a text without spaces", "in.tsv", "猫\tN\n寝る\tV\n", "猫寝る\n",
			[]replacement{{theText, "猫", "子猫"}}, shifted,
		},
		{
			"only the edited word's term mended", "in.tsv", tags, "",
			[]replacement{{theText, "left", "lefts"}, {theTerms, "5,4", "5,5"}}, shifted,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			project := edited(t, mergedFile(t, c.file, c.content, c.text), c.edits).Document(t)
			_, err := split.Sources(project)
			testkit.Fails(t, err, c.says)
			proofs, err := split.Verify(project)
			testkit.Check(t, err)
			testkit.Contains(t, proofs[0].Differences.Error(), c.says)
		})
	}
}

func TestAnEditOfTheLayerThatShowsASourcesOwnSpellingIsRefused(t *testing.T) {
	project := merged(t, merge.Options{Align: merge.Fuzzy, Text: "it is CAFÉ time"},
		sample.Cut("[it] [is] [cafe] [time]"), sample.Cut("[it] [is] [CAFÉ] [time]"))
	_, err := split.Sources(project.Replace(t, "a.d.tok_tokmerge-form.xml", "cafe", "tea").Document(t))
	testkit.Fails(t, err, "a.d.tok_tokmerge-form.xml:", "only shows how the source's own text spells its tokens")
}

func TestAMendedTextIsRefusedForASourceWithATextOfItsOwn(t *testing.T) {
	project := merged(t, merge.Options{}, sample.Cut("[we] [go]"), sample.Cut("[we]  [go]"))
	edited(t, project, []replacement{{theText, "we go", "you go"}, {theTerms, "1,2", "1,3"}, {theTerms, "4,2", "5,2"}})
	_, err := split.Sources(project.Document(t), "a")
	testkit.Check(t, err)
	_, err = split.Sources(project.Document(t))
	testkit.Fails(t, err, "b: merged.text.xml: this source has a text of its own")
	_, err = merge.Merge([]merge.Source{{Document: project.Document(t)}}, merge.Options{})
	testkit.Fails(t, err, "this source has a text of its own")
}

// without returns a project whose manifest lacks some keys, as that of an earlier format does.
func without(project testkit.Files, keys ...string) testkit.Files {
	pattern := regexp.MustCompile(`,"(` + strings.Join(keys, "|") + `)":(\d+|\{[^}]*\}|\[[^\]]*\])`)
	project["tokmerge.json"] = pattern.ReplaceAllString(project["tokmerge.json"], "")
	return project
}

func TestEditsInProjectsOfEarlierFormats(t *testing.T) {
	for name, keys := range map[string][]string{"format 2": {"misfits"}, "format 1": {"texts", "layers"}} {
		t.Run(name, func(t *testing.T) {
			splitAfter := func(r replacement) (string, error) {
				project := without(mergedFile(t, "in.conllu", words, "Title: Ada left again"), keys...)
				source, _, err := splitA(t, edited(t, project, []replacement{r}))
				return source, err
			}
			source, err := splitAfter(replacement{theText, "Ada", "Ida"})
			testkit.Check(t, err)
			testkit.Contains(t, source, "1\tIda\t")

			_, err = splitAfter(replacement{theText, "Ada", "Adam"})
			testkit.Fails(t, err, "its terms no longer lie on their words")
			_, err = splitAfter(replacement{
				"a.mine.xml", "", sample.List("mark", "np", theTerms, sample.Mark("m1", "#term_1")),
			})
			testkit.Fails(t, err, `a.mine.xml:5: m1: the np at "Ada" would not come out`)
		})
	}
}

func TestEditsComeOutOfEachToolsFileOfFormat1(t *testing.T) {
	project := testkit.ReadTree(t, testkit.Path("testdata/format1/merged/note"))
	made := 0
	for name := range project {
		label, isTags := strings.CutSuffix(name, ".doc.tok_pos.xml")
		if !isTags || label == "tupp" { // Its tags only repeat others.
			continue
		}
		made++
		changed := maps.Clone(project).Replace(t, name, `value="`, `value="Zork`)
		result, err := split.Sources(changed.Document(t), label)
		testkit.Check(t, err)
		files := testkit.FilesOf(t, result.Sources[0].Document)
		all := strings.Join(slices.Collect(maps.Values(files)), "")
		testkit.Contains(t, strings.ReplaceAll(all, "\x00", ""), "Zork") // One file is UTF-16.
	}
	if made < 3 {
		t.Fatalf("only %d sources have tags", made)
	}
}
