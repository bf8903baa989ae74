package cli_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// This file merges random corpora. Every token is tagged with the id of its story, so an export shows what was
// paired with what.

// A story is a document's sentences of words.
type story struct {
	id        string
	sentences [][]string
}

func randomSentence(r *sample.Random) []string {
	words := make([]string, 3+r.IntN(6))
	for k := range words {
		for range 2 + r.IntN(2) {
			words[k] += sample.Pick(r, "an", "ber", "co", "di", "fa", "gin", "ho", "ju", "ka", "lo", "mé", "nu")
		}
	}
	return append(words, ".")
}

// randomStories returns stories of which some have one opening, and some differ from another in one word.
func randomStories(r *sample.Random, count int) []story {
	opening := [][]string{randomSentence(r), randomSentence(r)}
	stories := make([]story, count)
	for i := range stories {
		s := story{id: fmt.Sprintf("K%03d", i)}
		switch {
		case i > 0 && r.OneIn(5):
			s.sentences = slices.Clone(stories[r.IntN(i)].sentences)
			last := len(s.sentences) - 1
			s.sentences[last] = slices.Clone(s.sentences[last])
			s.sentences[last][1] = fmt.Sprint("xyzzy", i)
		case r.OneIn(3):
			s.sentences = append(slices.Clone(opening), randomSentence(r))
		default:
			for range 1 + r.IntN(3) {
				s.sentences = append(s.sentences, randomSentence(r))
			}
		}
		stories[i] = s
	}
	return stories
}

// A layout is a way of writing stories.
type layout struct {
	extension, head string
	story           func(s story, named bool) string
	marks           bool // it shows where a story begins
}

// rows writes a row for each word, whose first is an entity.
func rows(s story, row func(number int, word, tag string) string, before, after string) string {
	var b strings.Builder
	for _, words := range s.sentences {
		b.WriteString(before)
		for k, word := range words {
			b.WriteString(row(k+1, word, map[bool]string{true: "I-PER", false: "O"}[k == 0]))
		}
		b.WriteString(after)
	}
	return b.String()
}

func ifNamed(named bool, text string) string { return map[bool]string{true: text}[named] }

func asJSON[T any](value T) string {
	data, _ := json.Marshal(value)
	return string(data)
}

var layouts = []layout{
	{extension: ".conllu", marks: true, story: func(s story, named bool) string {
		return "# newdoc" + ifNamed(named, " id = "+s.id) + "\n" + rows(s, func(n int, word, _ string) string {
			return fmt.Sprintf("%d\t%s\t_\tX\t%s\t_\t%d\tdep\t_\t%s\n", n, word, s.id, min(n-1, 1),
				map[bool]string{true: "SpaceAfter=No", false: "_"}[n == 3])
		}, "# text_en = a story\n", "\n")
	}},
	{extension: ".vrt", marks: true, story: func(s story, named bool) string {
		return "<text" + ifNamed(named, ` id="`+s.id+`"`) + ">\n" + rows(s, func(_ int, word, _ string) string {
			return word + "\t" + s.id + "\t" + word + "\n"
		}, "<s>\n", "</s>\n") + "</text>\n"
	}},
	{extension: ".conll", marks: true, story: func(s story, _ bool) string {
		return "-DOCSTART- -X- -X- O\n\n" + rows(s, func(_ int, word, tag string) string {
			return word + " " + s.id + " O " + tag + "\n"
		}, "", "\n")
	}},
	{extension: ".tsv", head: "word\tpos\tner\n", story: func(s story, _ bool) string {
		return rows(s, func(n int, word, tag string) string {
			if n == 2 {
				return word[:1] + "\t" + s.id + "\tO\n" + word[1:] + "\t" + s.id + "\tO\n"
			}
			return word + "\t" + s.id + "\t" + tag + "\n"
		}, "", "\n")
	}},
	{extension: ".jsonl", marks: true, story: func(s story, named bool) string {
		words := slices.Concat(s.sentences...)
		return "{" + ifNamed(named, `"id":"`+s.id+`",`) + `"tokens":` + asJSON(words) + `,"pos_tags":` +
			asJSON(slices.Repeat([]string{s.id}, len(words))) + "}\n"
	}},
	{extension: ".json", marks: true, story: func(s story, named bool) string {
		words := slices.Concat(s.sentences...)
		text := " " + strings.ReplaceAll(strings.Join(words, " "), " .", ".") + "\n"
		return fmt.Sprintf(
			`{%s"text":%s,"label":[[1,%d,%q]]}`+"\n",
			ifNamed(named, `"doc_id":"`+s.id+`",`),
			asJSON(text),
			1+len([]rune(words[0])),
			s.id,
		)
	}},
}

// A storySource is some stories as a file or a folder.
type storySource struct {
	label, path string
	stories     []story
	files       testkit.Files
	layout
}

func (s storySource) argument() string { return s.label + "=" + s.path }

func (s storySource) isJSON() bool { return strings.HasPrefix(s.extension, ".json") }

// newStorySource writes the stories in any order, and unless whole, leaves some out.
func newStorySource(
	t *testing.T,
	r *sample.Random,
	label string,
	l layout,
	all []story,
	whole, folder bool,
) storySource {
	t.Helper()
	s := storySource{label: label, layout: l, files: testkit.Files{}}
	s.stories = slices.DeleteFunc(slices.Clone(all), func(own story) bool {
		return !whole && own.id > all[1].id && r.OneIn(5)
	})
	r.Shuffle(len(s.stories), func(i, k int) { s.stories[i], s.stories[k] = s.stories[k], s.stories[i] })
	named, name := r.OneIn(2), label+l.extension
	for _, own := range s.stories {
		if folder {
			s.files[own.id+l.extension] = l.head + l.story(own, named)
		} else {
			s.files[name] += ifNamed(s.files[name] == "", l.head) + l.story(own, named)
		}
	}
	if !folder && !s.isJSON() && r.OneIn(2) {
		s.files[name] = "\uFEFF" + strings.ReplaceAll(strings.TrimRight(s.files[name], "\n"), "\n", "\r\n")
	}
	s.path = s.files.Write(t, t.TempDir())
	if !folder {
		s.path = filepath.Join(s.path, name)
	}
	return s
}

var storyID = regexp.MustCompile(`K\d{3}`)

// checkStories fails unless each source comes back, and each story is one document with all that have it.
func checkStories(t *testing.T, project string, sources ...storySource) {
	t.Helper()
	back, verify := t.TempDir(), []string{"verify", project}
	run(t, "split", project, "-o", back)
	want := map[string]string{}
	for _, s := range sources {
		testkit.Equal(t, "the source "+s.label, testkit.ReadTree(t, filepath.Join(back, s.label)), s.files)
		verify = append(verify, s.argument())
		for _, own := range s.stories {
			want[own.id] += s.label
		}
	}
	run(t, verify...)

	found := map[string]map[string]bool{} // by document: "LABEL ID"
	var header []string
	for line := range strings.Lines(run(t, "export", project, "--to", "tsv", "--tokens", "terms")) {
		cells := strings.Split(line, "\t")
		if header == nil {
			header = cells
			continue
		}
		document, _, _ := strings.Cut(cells[0], "/part-")
		document = strings.TrimRight(ifNamed(!strings.HasPrefix(document, "part-"), document), "/")
		if found[document] == nil {
			found[document] = map[string]bool{}
		}
		for k, cell := range cells[4:] {
			for _, id := range storyID.FindAllString(cell, -1) {
				found[document][header[4+k][:1]+" "+id] = true
			}
		}
	}
	got := map[string]string{}
	for document, keys := range found {
		sorted := slices.Sorted(maps.Keys(keys))
		id := sorted[0][2:]
		if got[id] != "" || slices.ContainsFunc(sorted, func(key string) bool { return key[2:] != id }) {
			t.Fatalf("the document %s has %q, and another has %s of %q", document, sorted, id, got[id])
		}
		for _, key := range sorted {
			got[id] += key[:1]
		}
	}
	testkit.Equal(t, "the sources of each story", got, want)
}

// randomSources returns a first source that marks all stories, and others.
func randomSources(t *testing.T, r *sample.Random, stories []story) []storySource {
	t.Helper()
	marking := slices.DeleteFunc(slices.Clone(layouts), func(l layout) bool { return !l.marks })
	return []storySource{
		newStorySource(t, r, "a", sample.Pick(r, marking...), stories, true, false),
		newStorySource(t, r, "b", sample.Pick(r, layouts...), stories, r.OneIn(2), false),
		newStorySource(t, r, "c", sample.Pick(r, layouts...), stories, r.OneIn(2), r.OneIn(3)),
	}
}

func TestRandomCorporaPairAndComeBack(t *testing.T) {
	sample.Each(t, 30, func(t *testing.T, r *sample.Random) {
		s := randomSources(t, r, randomStories(r, 3+r.IntN(8)))
		mode := "marked"
		if !slices.ContainsFunc(s, storySource.isJSON) && r.OneIn(2) {
			mode = fmt.Sprint(1 + r.IntN(20))
		}
		atOnce := merged(t, s[0].argument(), s[1].argument(), s[2].argument(), "--documents", mode)
		checkStories(t, atOnce, s...)
		first := filepath.Join(t.TempDir(), "first.zip")
		run(t, "merge", s[0].argument(), s[1].argument(), "--documents", mode, "-o", first)
		checkStories(t, merged(t, first, s[2].argument()), s...)
	})
}

// nodeIDs matches what tells a node's place in its file, which is another in a bundle.
var nodeIDs = regexp.MustCompile(`_\d+|\be\d+`)

func TestABundleGivesWhatAFolderForEachDocumentGives(t *testing.T) {
	sample.Each(t, 8, func(t *testing.T, r *sample.Random) {
		s := randomSources(t, r, randomStories(r, 55))
		folders := merged(t, s[0].argument(), s[1].argument(), "--documents", "marked")
		bundled := merged(t, s[0].argument(), s[1].argument())
		testkit.Contains(t, testkit.ReadTree(t, bundled)["tokmerge.json"], `"bundles":{"bundle-1":55}`)
		checkStories(t, bundled, s[:2]...)
		run(t, "check", bundled)

		for _, command := range [][]string{
			{"export", "--to", "tsv", "--tokens", "b"}, {"export", "--to", "jsonl", "--tokens", "b"},
			{"export", "--to", "conllu"}, {"export", "--to", "text"}, {"export", "--to", "bio", "--tokens", "maximal"},
			{"query", `a:tok . b:tok & #1 .* #3 & a:tok="."`}, {"query", `b:tok`, "--frequency", "#1:annis:doc"},
			{"query", `a:tok="." . a:tok`, "--context", "3"},
		} {
			lines := func(project string) []string {
				out := run(t, slices.Insert(slices.Clone(command), 1, project)...)
				return slices.Sorted(strings.Lines(nodeIDs.ReplaceAllString(out, "")))
			}
			testkit.Equal(t, strings.Join(command, " "), lines(bundled), lines(folders))
		}
		type comparison struct {
			Documents int
			Pairs     []struct{ Scores, Regions, Features json.RawMessage }
		}
		want := runJSON[comparison](t, "compare", folders)
		testkit.Equal(t, "the scores", runJSON[comparison](t, "compare", bundled), want)
		testkit.Equal(
			t,
			"those of the inputs",
			runJSON[comparison](t, "compare", s[0].argument(), s[1].argument()),
			want,
		)

		checkStories(t, merged(t, bundled, s[2].argument()), s...)
	})
}
