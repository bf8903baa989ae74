package cli_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// This file updates random corpora step by step. A model keeps the inputs that should result, and after each step the
// project must have the bytes that merging those gives.

// A run of a tool cuts and tags a story in its own way.
type toolRun struct {
	story
	number int
}

// tokens returns the sentences, with every so many words cut in two.
func (r toolRun) tokens() (sentences [][]string) {
	for _, words := range r.sentences {
		var tokens []string
		for i, word := range words {
			if (i+r.number)%4 == 0 && len(word) > 2 {
				tokens = append(tokens, word[:1], word[1:])
			} else {
				tokens = append(tokens, word)
			}
		}
		sentences = append(sentences, tokens)
	}
	return sentences
}

func (r toolRun) tag(token string) string { return []string{"NN", "VB", "JJ"}[(len(token)+r.number)%3] }

func (r toolRun) lines(before string, row func(int, string) string, after string) string {
	var b strings.Builder
	for _, tokens := range r.tokens() {
		b.WriteString(before)
		for i, token := range tokens {
			b.WriteString(row(i+1, token))
		}
		b.WriteString(after)
	}
	return b.String()
}

func (s story) text() string {
	return strings.ReplaceAll(strings.Join(slices.Concat(s.sentences...), " "), " .", ".")
}

// A tool writes a format. Its JSON and its trees do not come back in the layout that it gives them.
type tool struct {
	extension, head   string
	marks, keepsBytes bool
	write             func(toolRun) string
}

var tools = []tool{
	{extension: ".conllu", marks: true, keepsBytes: true, write: func(r toolRun) string {
		return "# newdoc id = " + r.id + "\n" + r.lines("", func(n int, token string) string {
			return fmt.Sprintf("%d\t%s\t_\tX\t%s\t_\t%d\tdep\t_\t_\n", n, token, r.tag(token), min(n-1, 1))
		}, "\n")
	}},
	{extension: ".vrt", marks: true, keepsBytes: true, write: func(r toolRun) string {
		row := func(_ int, token string) string { return token + "\t" + r.tag(token) + "\n" }
		return `<text id="` + r.id + "\">\n" + r.lines("<s>\n", row, "</s>\n") + "</text>\n"
	}},
	{extension: ".jsonl", marks: true, write: func(r toolRun) string {
		tokens := slices.Concat(r.tokens()...)
		var tags []string
		for _, token := range tokens {
			tags = append(tags, r.tag(token))
		}
		return fmt.Sprintf("{ \"id\":  %q, \"tokens\": %s, \"pos\": %s }\n", r.id, asJSON(tokens), asJSON(tags))
	}},
	{extension: ".json", marks: true, write: func(r toolRun) string {
		return fmt.Sprintf("{\"doc_id\":  %q, \"text\": %s, \"label\": [[0, %d, %q]]}\n", r.id, asJSON(r.text()),
			len([]rune(r.sentences[0][0])), r.tag(r.id))
	}},
	{extension: ".tsv", head: "word\tpos\n", keepsBytes: true, write: func(r toolRun) string {
		return r.lines("", func(_ int, token string) string { return token + "\t" + r.tag(token) + "\n" }, "\n")
	}},
	{extension: ".ptb", write: func(r toolRun) string {
		leaf := func(_ int, token string) string { return "\n  (" + r.tag(token) + "  " + token + ")" }
		return r.lines("(S", leaf, ")\n")
	}},
}

// A modelSource is an input as it should be.
type modelSource struct {
	label string
	tool
	inFolder bool
	runs     []toolRun
}

// write writes some runs as an input, and returns the argument for it.
func (s *modelSource) write(t *testing.T, runs []toolRun, name string) string {
	t.Helper()
	files := testkit.Files{}
	for _, r := range runs {
		own := name + s.extension
		if s.inFolder {
			own = r.id + s.extension
		}
		files[own] += ifNamed(files[own] == "", s.head) + s.tool.write(r)
	}
	path := files.Write(t, t.TempDir())
	if !s.inFolder {
		path = filepath.Join(path, name+s.extension)
	}
	return s.label + "=" + path
}

// A model is a corpus with the project that is kept up to date with it.
type model struct {
	*sample.Random
	t         *testing.T
	project   string
	inFolders bool
	inParts   bool
	flags     []string
	stories   []story
	sources   []*modelSource
	texts     testkit.Files // the raw texts, if any were given
	serial    int
}

func (m *model) newStory() story {
	m.serial++
	s := story{id: fmt.Sprintf("K%03d", m.serial)}
	for range 2 + m.IntN(2) {
		s.sentences = append(s.sentences, randomSentence(m.Random))
	}
	m.stories = append(m.stories, s)
	return s
}

func (m *model) newSource() *modelSource {
	m.serial++
	s := &modelSource{label: fmt.Sprint("s", m.serial), tool: sample.Pick(m.Random, tools...), inFolder: m.inFolders}
	isUnfit := func() bool {
		return !s.inFolder && !s.marks && (len(m.sources) < 2 || !s.keepsBytes) || m.inParts && !s.keepsBytes
	}
	for isUnfit() {
		s.tool = sample.Pick(m.Random, tools...)
	}
	for i, own := range m.stories {
		mayLack := s.marks && (m.inFolders || m.flags == nil) // A document that no source names can have no raw text.
		if i < 2 || !mayLack || !m.OneIn(8) {
			s.runs = append(s.runs, toolRun{own, m.IntN(4)})
		}
	}
	m.sources = append(m.sources, s)
	return s
}

func (m *model) arguments() (arguments []string) {
	for _, s := range m.sources {
		arguments = append(arguments, s.write(m.t, s.runs, s.label))
	}
	return arguments
}

func (m *model) merge(to string) {
	arguments := slices.Concat([]string{"merge", "-o", to}, m.arguments(), m.flags)
	if m.texts != nil {
		arguments = append(arguments, "--text", m.texts.Write(m.t, m.t.TempDir()))
	}
	run(m.t, arguments...)
}

// Each of these changes the model, and returns the arguments that do the same to the project, or nil.

func (m *model) replaceAll() []string {
	s := sample.Pick(m.Random, m.sources...)
	if !s.inFolder && s.marks && m.OneIn(2) {
		m.Shuffle(len(s.runs), func(i, k int) { s.runs[i], s.runs[k] = s.runs[k], s.runs[i] })
	}
	for i := range s.runs {
		s.runs[i].number = m.IntN(4)
	}
	return []string{s.write(m.t, s.runs, s.label)}
}

func (m *model) replaceSome() []string {
	s := sample.Pick(m.Random, m.sources...)
	if !s.inFolder && (!s.keepsBytes || !s.marks) { // The other records of such a file have lost their layout.
		return nil
	}
	var runs []toolRun
	for _, i := range m.Perm(len(s.runs))[:1+m.IntN(min(2, len(s.runs)-1))] {
		s.runs[i].number++
		runs = append(runs, s.runs[i])
	}
	return []string{s.write(m.t, runs, "mended")}
}

func (m *model) addDocuments() (arguments []string) {
	stories := []story{m.newStory(), m.newStory()}
	for _, s := range m.sources {
		runs := []toolRun{{stories[0], m.IntN(4)}, {stories[1], m.IntN(4)}}
		s.runs = append(s.runs, runs...)
		if !s.inFolder && (!s.keepsBytes || !s.marks || m.OneIn(2)) {
			runs = s.runs
		}
		arguments = append(arguments, s.write(m.t, runs, s.label))
	}
	if m.texts != nil {
		arguments = append(arguments, m.giveTexts(stories, "")...)
	}
	return arguments
}

func (m *model) addSource() []string {
	s := m.newSource()
	return []string{s.write(m.t, s.runs, s.label)}
}

func (m *model) drop() []string {
	at := m.IntN(len(m.sources))
	rest := slices.Delete(slices.Clone(m.sources), at, at+1)
	label := m.sources[at].label
	if len(rest) < 2 || !rest[0].marks && !m.inFolders || slices.Contains(m.flags, label) {
		return nil
	}
	m.sources = rest
	return []string{"--drop", label}
}

func (m *model) giveTexts(stories []story, ending string) []string {
	given := testkit.Files{}
	for _, s := range stories {
		word := s.sentences[1][1]
		given[s.id+".txt"] = strings.Replace(s.text(), " "+word+" ", "  "+word+ending+" ", 1) + "\n"
		m.texts[s.id+".txt"] = given[s.id+".txt"]
	}
	return []string{"--text", given.Write(m.t, m.t.TempDir())}
}

func (m *model) correct() []string {
	if !m.inFolders && m.flags == nil || m.inParts { // Files in step are one document, and parts have no names.
		return nil
	}
	stories := m.stories[:1]
	if m.texts == nil {
		m.texts, stories = testkit.Files{}, m.stories
	}
	return m.giveTexts(stories, sample.Pick(m.Random, "s", "x", ""))
}

func newModel(t *testing.T, r *sample.Random, stories int) *model {
	t.Helper()
	m := &model{Random: r, t: t, inFolders: stories < 50 && r.OneIn(2)}
	m.project = filepath.Join(t.TempDir(), sample.Pick(r, "p", "p", "p.zip"))
	for range stories {
		m.newStory()
	}
	if !m.inFolders && stories < 50 && r.OneIn(2) {
		m.flags = []string{"--documents", "marked"}
		m.inParts = r.OneIn(2)
	}
	if m.inParts {
		m.flags[1] = "8"
	}
	m.newSource()
	second := m.newSource()
	if m.inFolders && r.OneIn(2) {
		m.flags = []string{"--tokens", sample.Pick(r, "terms", "maximal", second.label)}
	}
	m.merge(m.project)
	return m
}

// step makes a random change, and compares the project with a fresh merge.
func (m *model) step() {
	t := m.t
	var arguments []string
	for arguments == nil {
		arguments = sample.Pick(m.Random, m.replaceAll, m.replaceSome, m.addDocuments, m.addSource, m.drop, m.correct)()
	}
	t.Log(arguments)
	t.Log(run(t, append([]string{"update", m.project}, arguments...)...))
	fresh := filepath.Join(t.TempDir(), filepath.Base(m.project))
	m.merge(fresh)
	got, want := testkit.ReadTree(t, filepath.Dir(m.project)), testkit.ReadTree(t, filepath.Dir(fresh))
	testkit.Equal(t, "the project", got, want)
	run(t, append([]string{"verify", m.project}, m.arguments()...)...)
	if t.Failed() {
		t.FailNow()
	}
}

func TestAnUpdateGivesTheBytesOfAFreshMerge(t *testing.T) {
	sample.Each(t, 16, func(t *testing.T, r *sample.Random) {
		m := newModel(t, r, 3+r.IntN(3))
		for range 5 {
			m.step()
		}
	})
}

func TestAnUpdateOfBundlesGivesTheBytesOfAFreshMerge(t *testing.T) {
	sample.Each(t, 4, func(t *testing.T, r *sample.Random) {
		m := newModel(t, r, 50+r.IntN(8))
		for range 4 {
			m.step()
		}
	})
}
