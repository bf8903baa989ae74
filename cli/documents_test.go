package cli_test

import (
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// A story is a document's sentences of words.
type story struct {
	id        string
	sentences [][]string
}

func randomStories(r *sample.Random) []story {
	stories := make([]story, 2+r.IntN(6))
	for i := range stories {
		stories[i].id = fmt.Sprint("story", i)
		for range 1 + r.IntN(5) {
			words := make([]string, 3+r.IntN(6))
			for k := range words {
				for range 2 + r.IntN(2) {
					words[k] += sample.Pick(r, "an", "ber", "co", "di", "fa", "gin", "ho", "ju", "ka", "lo", "mé", "nu")
				}
			}
			stories[i].sentences = append(stories[i].sentences, words)
		}
	}
	return stories
}

// treebank has the first word of each sentence as the head of the others.
func treebank(stories []story, mark func(story) string) string {
	var b strings.Builder
	for _, s := range stories {
		b.WriteString(mark(s))
		for _, words := range s.sentences {
			for k, word := range words {
				fmt.Fprintf(&b, "%d\t%s\t_\tX\t_\t_\t%d\tdep\t_\t_\n", k+1, word, min(k, 1))
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}

// tagged cuts the second word of each sentence in two, and marks it as an entity.
func tagged(stories []story, mark func(story) string) string {
	var b strings.Builder
	for _, s := range stories {
		b.WriteString(mark(s))
		for _, words := range s.sentences {
			fmt.Fprintf(&b, "%s\tO\n%s\tB-X\n%s\tI-X\n", words[0], words[1][:1], words[1][1:])
			b.WriteString(strings.Join(words[2:], "\tO\n") + "\tO\n\n")
		}
	}
	return b.String()
}

func TestDocumentsInAnyOrderAndPartsOfAnySize(t *testing.T) {
	byID := func(s story) string { return "# newdoc id = " + s.id + "\n" }
	sample.Each(t, 25, func(t *testing.T, r *sample.Random) {
		first := randomStories(r)
		second := slices.Clone(first)
		mark, mode := func(story) string { return "" }, strconv.Itoa(1+r.IntN(30))
		if !r.OneIn(3) {
			mark = sample.Pick(r, byID, func(story) string { return "-DOCSTART-\tO\n\n" })
			r.Shuffle(len(second), func(i, k int) { second[i], second[k] = second[k], second[i] })
			second = second[:max(2, len(second)-r.IntN(3))]
			mode = sample.Pick(r, mode, "auto", "marked")
		}
		want := 0
		for _, s := range second {
			want += len(s.sentences)
		}
		if mark(first[0]) != "" && r.OneIn(2) {
			second = append(second, story{"again", second[0].sentences})
		}
		files := testkit.Files{"a.conllu": treebank(first, byID), "b.tsv": tagged(second, mark)}
		dir := files.Write(t, t.TempDir())
		project := filepath.Join(t.TempDir(), sample.Pick(r, "merged", "merged.zip"))
		run(t, "merge", filepath.Join(dir, "a.conllu"), filepath.Join(dir, "b.tsv"), "--documents", mode, "-o", project)

		back := t.TempDir()
		run(t, "split", project, "-o", back)
		testkit.Equal(t, "the sources", testkit.ReadTree(t, back), testkit.Files{
			"a/a.conllu": files["a.conllu"], "b/b.tsv": files["b.tsv"],
		})
		count := run(t, "query", project, `a:tok ->dep a:tok _=_ b:label="X" & #1 .a #2`, "--count")
		testkit.Equal(t, "the entities on a word, with --documents "+mode, count, fmt.Sprintln(want))
	})
}

func TestAPartDoesNotEndBetweenSignsThatTheSourcesPartDifferently(t *testing.T) {
	dir := testkit.Files{
		"a.tsv": "Moths\tN\nfly\tV\n.\tP\n:)\tP\n\nBats\tN\ndo\tV\n.\tP\n\nOwls\tN\nwatch\tV\n",
		"b.tsv": "Moths\tN\nfly\tV\n.\tP\n\n:)\tP\nBats\tN\ndo\tV\n.\tP\n\nOwls\tN\nwatch\tV\n",
	}.Write(t, t.TempDir())
	project := merged(t, filepath.Join(dir, "a.tsv"), filepath.Join(dir, "b.tsv"), "--documents", "2", "--min-aligned",
		"1")
	testkit.Equal(t, "the parts", run(t, "query", project, `"Owls"`, "--context", "0"), "part-2\t0-4\t\tOwls\t\n")
}

func TestADocumentTooLargeForMemory(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	rows := strings.Repeat("moths\tNNS\nfly\tVBP\n\n", 450_000)
	name := filepath.Join(testkit.Files{"a.tsv": rows}.Write(t, t.TempDir()), "a.tsv")
	_, refusal := exits(t, 2, "query", name, "tok", "--count", "--documents", "file")
	testkit.Contains(t, refusal, "too large for one merge; cut it with --documents")
	count, warning := exits(t, 0, "query", name, "tok", "--count")
	testkit.Equal(t, "the tokens", count, "900000\n")
	testkit.Contains(t, warning, "cut into parts")
}
