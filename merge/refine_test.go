package merge_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
)

func TestAddedLayersSurviveRefinement(t *testing.T) {
	project := merged(t, merge.Options{}, sample.Cut("[un][do] [doesn't]"), sample.Cut("[undo] [does][n't]"))
	project["mine.neg.xml"] = sample.List("mark", "neg", "merged.term.xml", sample.Mark("n1", "#term_4"))
	project["mine.note.xml"] = sample.List("feat", "note", "merged.tok.xml", sample.Feat("#tok_3", "aux"))
	project["mine.stress.xml"] = sample.List("feat", "stress", "merged.term.xml", sample.Feat("#term_2", "yes"))
	project["notes.txt"] = "kept"

	for _, choice := range []string{"a", "c", merge.Terms} {
		refined := merged(t, merge.Options{Tokens: choice}, project, sample.Cut("[u][n][d][o] [doesn]['][t]"))
		d := oracle.Read(t, refined)
		testkit.Equal(t, "the terms", strings.Join(d.Forms("merged.term.xml"), "|"), "u|n|d|o|does|n|'|t")
		testkit.Equal(t, "the markable", d.Forms("mine.neg.xml"), []string{"n't"})
		testkit.Equal(t, "the feature of a token", d.Forms("mine.note.xml"), []string{"doesn't"})
		testkit.Equal(t, "the feature of a term", d.Forms("mine.stress.xml"), []string{"do"})
		testkit.Equal(t, "the file", refined["notes.txt"], "kept")
	}
}

func TestRefinementKeepsEdits(t *testing.T) {
	a, b, c := sample.Cut("[does][n't]"), sample.Cut("[doesn't]"), sample.Cut("[doesn]['][t]")
	project := merged(t, merge.Options{}, a, b).Replace(t, "a.d.tok_pos.xml", "P2", "RB")
	comesBack(t, merged(t, merge.Options{}, project, c), a.Replace(t, "d.tok_pos.xml", "P2", "RB"), b, c)
}

func TestAProjectInThePapersNotation(t *testing.T) {
	var terms []string
	for i, span := range [][2]int{{0, 4}, {4, 5}, {5, 7}} {
		terms = append(terms, sample.Token(fmt.Sprint("term_", i+1), span[0], span[1]))
	}
	old := testkit.Files{
		"p.text.xml": sample.Text("doesn't"),
		"p.term.xml": sample.List("mark", "term", "p.text.xml", terms...),
		"p.tok.xml": sample.List("struct", "tok", "p.term.xml", sample.Struct("tok_1", "#term_1"),
			sample.Struct("tok_2", "#term_2", "#term_3")),
		"p.stem.xml": sample.List("mark", "stem", "p.term.xml", sample.Mark("m1", sample.Range("term_1", "term_2"))),
	}
	fresh := sample.Cut("[doesn]['][t]")
	project := merged(t, merge.Options{}, old, fresh)
	d := oracle.Read(t, project)
	testkit.Equal(t, "the terms", d.Forms("merged.term.xml"), []string{"does", "n", "'", "t"})
	testkit.Equal(t, "its tokens stay privileged", d.Forms("merged.tok.xml"), []string{"does", "n't"})
	testkit.Equal(t, "its markable", children(d, "a.p.stem.xml"), []string{"term_1 term_2"})
	comesBack(t, project, old, fresh)
}
