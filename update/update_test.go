package update_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
	"github.com/tokmerge/tokmerge/update"
)

func source(t *testing.T, label string, files testkit.Files) merge.Source {
	t.Helper()
	return merge.Source{Label: label, Document: files.Document(t)}
}

func cut(t *testing.T, label, bracketed string) merge.Source {
	t.Helper()
	return source(t, label, sample.Cut(bracketed))
}

func merged(t *testing.T, options merge.Options, sources ...merge.Source) testkit.Files {
	t.Helper()
	result, err := merge.Merge(sources, options)
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

func updated(t *testing.T, project testkit.Files, changes update.Changes) testkit.Files {
	t.Helper()
	result, err := update.Document(t.Context(), project.Document(t), changes)
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

func replacing(sources ...merge.Source) update.Changes { return update.Changes{Sources: sources} }

func dropping(label string) update.Changes { return update.Changes{Drop: []string{label}} }

func forced(changes update.Changes) update.Changes {
	changes.Force = true
	return changes
}

func refusesLoss(t *testing.T, project testkit.Files, changes update.Changes, says ...string) {
	t.Helper()
	_, err := update.Document(t.Context(), project.Document(t), changes)
	testkit.Fails(t, err, says...)
	testkit.Equal(t, "whether it is a loss", errors.Is(err, update.ErrLoss), true)
}

func differs(t *testing.T, project testkit.Files) (labels []string) {
	t.Helper()
	proofs, err := split.Verify(project.Document(t))
	testkit.Check(t, err)
	for _, proof := range proofs {
		if len(proof.Differences) > 0 {
			labels = append(labels, proof.Label)
		}
	}
	return labels
}

func TestRandomUpdatesGiveTheBytesOfAFreshMerge(t *testing.T) {
	sample.Each(t, 60, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		respaced := func() string { return strings.ReplaceAll(text, " ", sample.Pick(r, " ", "  ", "\n")) }
		analysis := func(label string) merge.Source { return source(t, label, r.Analysis(respaced())) }
		sources := []merge.Source{analysis("a"), analysis("b")}
		options := merge.Options{Tokens: sample.Pick(r, "", merge.Terms, merge.Maximal), Offsets: 1}
		project := merged(t, options, sources...)
		for step := range 6 {
			var changes update.Changes
			switch at := r.IntN(len(sources)); r.IntN(4) {
			case 0:
				sources[at] = analysis(sources[at].Label)
				changes = replacing(sources[at])
			case 1:
				sources = append(sources, analysis(fmt.Sprint("s", step)))
				changes = replacing(sources[len(sources)-1])
			case 2:
				options.Text = respaced() + " "
				changes.Text = options.Text
			case 3:
				if len(sources) > 1 {
					changes = dropping(sources[at].Label)
					sources = slices.Delete(sources, at, at+1)
				}
			}
			project = updated(t, project, changes)
			testkit.Equal(t, fmt.Sprintf("step %d", step), project, merged(t, options, sources...))
			testkit.Equal(t, "what does not come back", differs(t, project), nil)
		}
	})
}

func TestAToolsFileIsReadAgainAsItWas(t *testing.T) {
	trees := tagger("trees", "( S  (PRP She)\n (VBD left))\n")
	a, b := tagger("a", "She\tPRP\nleft\tVBD\n"), tagger("b", "She\tNN\nleft\tJJ\n")
	got := updated(t, merged(t, merge.Options{}, trees, a, b), dropping("a"))
	testkit.Equal(t, "the project", got, merged(t, merge.Options{}, trees, b))
}

func TestTheChosenTokensStayUntilTheirSourceGoes(t *testing.T) {
	a, b, c := cut(t, "a", "[does][n't]"), cut(t, "b", "[doesn]['t]"), cut(t, "c", "[doesn't]")
	project := merged(t, merge.Options{Tokens: "c"}, a, b, c)
	testkit.Equal(t, "without a", updated(t, project, dropping("a")), merged(t, merge.Options{Tokens: "c"}, b, c))
	testkit.Equal(t, "without c", updated(t, project, dropping("c")), merged(t, merge.Options{}, a, b))
}

func TestPAULATakesACorrectedTextAndANewSourceMustFit(t *testing.T) {
	a, b := cut(t, "a", "[She] [reseived] [his] [letter]"), cut(t, "b", "[She reseived] [his letter]")
	const text = "She received his letter"
	project := updated(t, merged(t, merge.Options{}, a, b), update.Changes{Text: text})
	want := merged(t, merge.Options{Text: text, Align: merge.Fuzzy}, a, b)
	testkit.Equal(t, "the project", project, want)
	testkit.Equal(t, "with b again", updated(t, project, replacing(b)), want)

	_, err := update.Document(t.Context(), project.Document(t), replacing(cut(t, "c", "[She] [reseived his letter]")))
	testkit.Fails(t, err, "the text differs")
}

func TestWhatIsRefused(t *testing.T) {
	a, b := cut(t, "a", "[a] [b]"), cut(t, "b", "[a b]")
	project := merged(t, merge.Options{}, a, b)
	for says, changes := range map[string]update.Changes{
		`no source "c" to drop`: dropping("c"),
		"without a source":      {Drop: []string{"a", "b"}},
		"differ only in case":   replacing(cut(t, "A", "[a b]")),
		"a is given twice":      replacing(a, a),
		"cannot be a label":     replacing(cut(t, "terms", "[a b]")),
		"not itself merged":     replacing(source(t, "c", project)),
		`no tokens "c"`:         {Tokens: "c"},
	} {
		_, err := update.Document(t.Context(), project.Document(t), changes)
		testkit.Fails(t, err, says)
	}
	integrated, err := merge.Integrate(project.Document(t))
	testkit.Check(t, err)
	_, err = update.Document(t.Context(), integrated.Document, dropping("a"))
	testkit.Equal(t, "whether integration is the cause", errors.Is(err, update.ErrIntegrated), true)
}

func TestEditsStayAndAreStillSeen(t *testing.T) {
	for name, a := range map[string]merge.Source{
		"a.d.tok_pos.xml":   cut(t, "a", "[She] [left]"),
		"a.doc.tok_pos.xml": tagger("a", "She\tP1\nleft\tP2\n"),
	} {
		project := merged(t, merge.Options{}, a, cut(t, "b", "[She left]")).Replace(t, name, "P2", "MINE")
		got := updated(t, project, replacing(cut(t, "b", "[Sh][e] [left]")))
		testkit.Contains(t, got[name], "MINE")
		testkit.Equal(t, "what does not come back", differs(t, got), []string{"a"})
		undone := maps.Clone(got).Replace(t, name, "MINE", "P2")
		testkit.Equal(t, "once the edit is undone", differs(t, undone), nil)

		refusesLoss(t, got, dropping("a"), "a: this source was edited", "tok_pos.xml")
		refusesLoss(t, got, replacing(a), "a: this source was edited")
		testkit.Equal(t, "after force", differs(t, updated(t, got, forced(replacing(a)))), nil)
	}
}

func TestAnEditThatDoesNotComeOutStopsTheUpdate(t *testing.T) {
	a := tagger("a", "word\tner\nAda\tB-PER\nleft\tO\n")
	project := merged(t, merge.Options{}, a, cut(t, "b", "[Ada left]"))
	project.Replace(t, "a_ner.doc.span_label.xml", "PER", "ORG")
	_, err := update.Document(t.Context(), project.Document(t), forced(dropping("b")))
	testkit.Fails(t, err, "would not come out")
	refusesLoss(t, project, dropping("a"), "was edited")
}
