package merge_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
)

const seeds = 200

func analyses(r *sample.Random, n int, texts ...string) []testkit.Files {
	sources := make([]testkit.Files, n)
	for i := range sources {
		sources[i] = r.Analysis(texts...)
	}
	return sources
}

func anyTokens(r *sample.Random) merge.Options {
	return merge.Options{Tokens: sample.Pick(r, "a", "b", merge.Terms, merge.Maximal)}
}

func TestRandomSourcesComeBack(t *testing.T) {
	sample.Each(t, seeds, func(t *testing.T, r *sample.Random) {
		sources := analyses(r, 2+r.IntN(3), r.Texts()...)
		project := merged(t, anyTokens(r), sources...)
		testkit.Equal(t, "problems", project.Document(t).Check(0), nil)
		comesBack(t, project, sources...)
	})
}

func TestMergingInStepsIsMergingAtOnce(t *testing.T) {
	sample.Each(t, seeds, func(t *testing.T, r *sample.Random) {
		s, options := analyses(r, 4, r.Texts()...), anyTokens(r)
		ab := merged(t, options, s[0], s[1])
		abc := merged(t, merge.Options{}, ab, s[2])
		testkit.Equal(t, "merge(merge(a,b),c)", abc, merged(t, options, s[:3]...))

		options = anyTokens(r)
		all := merged(t, options, s...)
		testkit.Equal(t, "with other tokens", merged(t, options, abc, s[3]), all)
		cd, err := merge.Merge(labelled(t, s...)[2:], merge.Options{})
		testkit.Check(t, err)
		testkit.Equal(t, "merge(merge(a,b),merge(c,d))", merged(t, options, ab, testkit.FilesOf(t, cd.Document)), all)
	})
}

func TestRandomSpacingComesBack(t *testing.T) {
	sample.Each(t, seeds, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		var sources []testkit.Files
		for range 3 {
			sources = append(sources, r.Analysis(strings.ReplaceAll(text, " ", sample.Pick(r, " ", "", "  ", "\t\n"))))
		}
		comesBack(t, merged(t, anyTokens(r), sources...), sources...)
		comesBack(t, merged(t, merge.Options{}, merged(t, anyTokens(r), sources[:2]...), sources[2]), sources...)
	})
}

func TestRandomMergesKeepTheInvariants(t *testing.T) {
	sample.Each(t, seeds, func(t *testing.T, r *sample.Random) {
		texts, options := r.Texts(), anyTokens(r)
		sources := analyses(r, 2+r.IntN(2), texts...)
		project := oracle.Read(t, merged(t, options, sources...))
		originals := map[string]oracle.Document{}
		for i, files := range sources {
			label := string(rune('a' + i))
			originals[label] = oracle.Read(t, files)
			sameFacts(t, project, originals[label], label)
		}
		for i, text := range texts {
			j := judge{t, project, text, []string{"merged.", "merged.2."}[i], map[string][]oracle.Span{}}
			file := string(rune('d'+i)) + ".tok.xml"
			for label, original := range originals {
				j.tokens[label] = original.Spans(original[file].Items)
			}
			j.terms()
			j.privileged(options.Tokens)
			for label := range originals {
				j.structs(project[label+"."+file], j.tokens[label])
			}
		}
	})
}

// sameFacts checks that a source says the same in a project. A markable's range may take in what the
// source has no token for, so only the characters of its tokens count.
func sameFacts(t *testing.T, project, original oracle.Document, label string) {
	t.Helper()
	var tokens []oracle.Span
	for _, l := range original.Layers("mark", "") {
		if l.Type == "tok" {
			tokens = append(tokens, original.Spans(l.Items)...)
		}
	}
	place := func(d oracle.Document) func(*oracle.Item) string {
		return func(node *oracle.Item) string {
			hull, leaves := d.Span(node), d.Spans(d.Leaves(node))
			s := fmt.Sprint(node.ID, " ", hull.Start, "-", hull.End, ":")
			for at, c := range []rune(hull.Text) {
				if !unicode.IsSpace(c) && covers(tokens, hull.Text, at) && covers(leaves, hull.Text, at) {
					s += fmt.Sprint(" ", at)
				}
			}
			return s
		}
	}
	testkit.Equal(t, "what "+label+" says", project.Facts(label, place(project)), original.Facts("", place(original)))
}

func covers(spans []oracle.Span, text string, at int) bool {
	return slices.ContainsFunc(spans, func(s oracle.Span) bool { return s.Text == text && s.Start <= at && at < s.End })
}

// A judge checks the layers of one text against their definitions, by brute force.
type judge struct {
	*testing.T
	project oracle.Document
	text    string
	prefix  string                   // of the text's files
	tokens  map[string][]oracle.Span // by label
}

func (j judge) some(has func(oracle.Span) bool) bool {
	for _, tokens := range j.tokens {
		if slices.ContainsFunc(tokens, has) {
			return true
		}
	}
	return false
}

func (j judge) layer(name string) []*oracle.Item { return j.project[j.prefix+name+".xml"].Items }

func (j judge) terms() {
	var want []oracle.Span
	from := 0
	for at := range len([]rune(j.text)) + 1 {
		if !j.some(func(s oracle.Span) bool { return s.Start == at || s.End == at }) {
			continue
		}
		piece := oracle.Span{Text: j.text, Start: from, End: at}
		if from < at && j.some(func(s oracle.Span) bool {
			return s.Start <= from && at <= s.End && (!piece.Blank() || s.Start == from || s.End == at)
		}) {
			want = append(want, piece)
		}
		empty, most := oracle.Span{Text: j.text, Start: at, End: at}, 0
		for _, tokens := range j.tokens {
			most = max(most,
				len(slices.DeleteFunc(slices.Clone(tokens), func(s oracle.Span) bool { return s != empty })))
		}
		want = append(want, slices.Repeat([]oracle.Span{empty}, most)...)
		from = at
	}
	testkit.Equal(j, "the terms", j.project.Spans(j.layer("term")), want)
}

// run returns the places of the first and last term of a node, which must have all between them.
func (j judge) run(node *oracle.Item) [2]int {
	leaves, terms := j.project.Leaves(node), j.layer("term")
	first := slices.Index(terms, leaves[0])
	if !slices.Equal(leaves, terms[first:min(len(terms), first+len(leaves))]) {
		j.Fatalf("%s of %s is not a run of terms", node.ID, node.Layer.Name)
	}
	return [2]int{first, first + len(leaves) - 1}
}

func (j judge) privileged(choice string) {
	var chosen [][2]int
	for _, l := range j.project.Layers("struct", "") {
		for _, token := range l.Items {
			if l.Base == j.prefix+"tok.xml" && (choice == merge.Maximal || strings.HasPrefix(l.Name, choice+".")) {
				chosen = append(chosen, j.run(token))
			}
		}
	}
	var got, want [][2]int
	for i, term := range j.layer("term") {
		switch {
		case slices.ContainsFunc(chosen, func(run [2]int) bool { return run[0] < i && i <= run[1] }):
			want[len(want)-1][1] = i
		case choice == merge.Terms || !j.project.Span(term).Blank() || slices.ContainsFunc(chosen,
			func(run [2]int) bool { return run[0] == i }):
			want = append(want, [2]int{i, i})
		}
	}
	for _, token := range j.layer("tok") {
		got = append(got, j.run(token))
	}
	testkit.Equal(j, "the privileged tokens", got, want)
}

func (j judge) structs(l *oracle.Layer, want []oracle.Span) {
	testkit.Equal(j, "the tokens of "+l.Name, j.project.Spans(l.Items), want)
	for _, token := range l.Items {
		children := j.project.Children(token)
		hull := [2]int{j.run(children[0])[0], j.run(children[len(children)-1])[1]}
		linedUp := func(end int) bool {
			return slices.ContainsFunc(j.layer("tok"), func(p *oracle.Item) bool { return j.run(p)[end] == hull[end] })
		}
		over := j.prefix + "term.xml"
		if linedUp(0) && linedUp(1) {
			over = j.prefix + "tok.xml"
		}
		for _, child := range children {
			testkit.Equal(j, "what "+token.ID+" of "+l.Name+" is over", child.Layer.Name, over)
		}
	}
}
