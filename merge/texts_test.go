package merge_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
)

func TestTextsThatDiffer(t *testing.T) {
	const first = "[She] [said] [“][stop][”] [and] [left][.]"
	const spaced, rewritten = "[She]\n[said]  [“] [stop] [”] [and] [left] [.]\n",
		"[she] [said] [``] [stop] [''] [and] [left] [!] [.]"
	for _, c := range []struct {
		name, second string
		align        merge.Alignment
		want         string // the tokens in the shared text, or what the error says
	}{
		{"whitespace", spaced, merge.Auto, "She|said|“|stop|”|and|left|."},
		{"whitespace, exact", spaced, merge.Exact, "differs from that of a at character 4"},
		{
			"wording", rewritten, merge.Auto,
			"this text:   \"she said `` stop '' and left ! .\"\n    shared text: \"She said “stop” and left.\"",
		},
		{"wording, fuzzy", rewritten, merge.Fuzzy, "She|said|“|stop|”|and|left||."},
		{"another text, fuzzy", "[A] [dog] [barked] [twice]", merge.Fuzzy, "these are different texts"},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, b := sample.Cut(first), sample.Cut(c.second)
			result, err := merge.Merge(labelled(t, a, b), merge.Options{Align: c.align})
			if !strings.Contains(c.want, "|") {
				testkit.Fails(t, err, "b: d.text.xml:4: ", c.want)
				return
			}
			testkit.Check(t, err)
			project := testkit.FilesOf(t, result.Document)
			testkit.Equal(t, "the tokens", strings.Join(oracle.Read(t, project).Forms("b.d.tok.xml"), "|"), c.want)
			comesBack(t, project, a, b)
		})
	}
}

func TestRandomRewordingComesBack(t *testing.T) {
	sample.Each(t, seeds, func(t *testing.T, r *sample.Random) {
		text := "It is (nearly) the same — café and all. The rest of this text stays just as it was, word for word."
		other := strings.NewReplacer("(", sample.Pick(r, "(", "-LRB- "), "—", sample.Pick(r, "--", ""), "é",
			sample.Pick(r, "e\u0301", "É"),
			"It", sample.Pick(r, "it", "It")).Replace(text)
		a, b, c := r.Analysis(text), r.Analysis(other), r.Analysis(strings.ReplaceAll(text, " ", "  "))
		result, err := merge.Merge(labelled(t, a, b), merge.Options{Align: merge.Fuzzy})
		testkit.Check(t, err)
		project := testkit.FilesOf(t, result.Document)
		comesBack(t, project, a, b)
		comesBack(t, merged(t, merge.Options{}, project, c), a, b, c)
	})
}

func TestAGivenText(t *testing.T) {
	a := sample.Cut("[does] [n't]")
	project := merged(t, merge.Options{Text: "doesn't\n"}, a)
	testkit.Contains(t, project["merged.text.xml"], "<body>doesn't\n</body>")
	comesBack(t, project, a)
}

func TestSeveralTextsAreMatchedByContent(t *testing.T) {
	renamed := func(stem string, files testkit.Files) testkit.Files {
		out := testkit.Files{}
		for name, data := range files {
			out[stem+name[1:]] = strings.ReplaceAll(data, `"d.`, `"`+stem+".")
		}
		return out
	}
	a, b := renamed("de", sample.Cut("[zum] [Haus]")), renamed("1", sample.Cut("[to the] [house]"))
	maps.Copy(a, renamed("en", sample.Cut("[to] [the] [house]")))
	maps.Copy(b, renamed("2", sample.Cut("[à] [la] [maison]")))
	a["align.xml"] = sample.List("rel", "align", "", sample.Rel("r1", "de.tok.xml#t2", "en.tok.xml#t3"))
	result, err := merge.Merge(labelled(t, a, b), merge.Options{})
	testkit.Check(t, err)
	view, err := result.Document.View(0)
	testkit.Check(t, err)
	testkit.Equal(t, "the texts", view.Texts(), []string{"zum Haus", "to the house", "à la maison"})
	testkit.Contains(t, result.Warnings.Error(), "b: 2.text.xml: no source before it has this text")
	comesBack(t, testkit.FilesOf(t, result.Document), a, b)
}

func TestUnitsOfOffsets(t *testing.T) {
	tokens := func(spans ...[2]int) testkit.Files {
		var items []string
		for i, s := range spans {
			items = append(items, sample.Token(string(rune('p'+i)), s[0], s[1]))
		}
		return testkit.Files{
			"d.text.xml": sample.Text("a😀bc de"), "d.tok.xml": sample.List("mark", "tok", "d.text.xml", items...),
		}
	}
	points := tokens([2]int{1, 2}, [2]int{5, 7})
	units := tokens([2]int{1, 3}, [2]int{6, 8})
	either := tokens([2]int{3, 4})

	project := merged(t, merge.Options{}, points, units)
	testkit.Equal(t, "the terms", oracle.Read(t, project).Forms("merged.term.xml"), []string{"😀", "de"})
	testkit.Contains(t, project["tokmerge.json"], `"tokens":"a","offsets":"codepoints"`)
	comesBack(t, project, points, units)

	project = merged(t, merge.Options{Offsets: paula.UTF16}, points, units)
	testkit.Contains(t, project["merged.term.xml"], sample.Token("term_2", 6, 8))
	comesBack(t, project, points, units)

	_, err := merge.Merge(labelled(t, points, either), merge.Options{})
	testkit.Fails(t, err, `"c" if offsets count code points, and "b" if they count UTF-16 units`, "--offsets")
	project = merged(t, merge.Options{Offsets: paula.CodePoints}, points, either)
	testkit.Equal(t, "the token", oracle.Read(t, project).Forms("b.d.tok.xml"), []string{"c"})
}
