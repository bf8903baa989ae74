package split_test

import (
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

// A change is one edit to the files of a project.
type change struct {
	what  string
	layer string
	apply func(testkit.Files)
	shows string // a word that must then be in the source, if the edit has one
}

var (
	item       = regexp.MustCompile(`(?m)^ *<(?:feat|mark|rel|struct) .*(?:/>|</struct>)\n`)
	value      = regexp.MustCompile(`value="[^"]*"`)
	pointer    = regexp.MustCompile(`xlink:href="[^"]*"`)
	id         = regexp.MustCompile(` id="[^"]*"`)
	firstToken = regexp.MustCompile(`<struct id="([^"]*)"`)
	wordInText = regexp.MustCompile(`(?s)<body>(?:[^<]*?[^&#\w])??([A-Za-z])`)
)

// changesOf returns an edit of each kind that a layer can take. word is a value that no file has.
func changesOf(random *rand.Rand, name, layer, word string) []change {
	changes := []change{{what: "layer removed", layer: name, apply: func(f testkit.Files) { delete(f, name) }}}
	items := item.FindAllStringIndex(layer, -1)
	if items == nil {
		return changes
	}
	at := items[random.IntN(len(items))]
	own := layer[at[0]:at[1]]
	replace := func(what, with, shows string) {
		edited := layer[:at[0]] + with + layer[at[1]:]
		changes = append(changes, change{what, name, func(f testkit.Files) { f[name] = edited }, shows})
	}
	replace("item removed", "", "")
	if value.MatchString(own) {
		changed := value.ReplaceAllLiteralString(own, `value="`+word+`"`)
		replace("value changed", changed, word)
		replace("value added", own+changed, word)
	}
	other := items[random.IntN(len(items))]
	if target := pointer.FindString(layer[other[0]:other[1]]); target != "" && !strings.Contains(own, target) {
		moved := strings.Replace(own, pointer.FindString(own), target, 1)
		replace("item moved", moved, "")
		if !value.MatchString(own) {
			replace("item added", own+id.ReplaceAllStringFunc(moved, func(s string) string {
				return s[:len(s)-1] + `x"`
			}), "")
		}
	}
	return changes
}

func allChanges(random *rand.Rand, project testkit.Files, word string) []change {
	token := firstToken.FindStringSubmatch(project["a.doc.tok.xml"])[1]
	changes := []change{{"layer added", "a.mine.xml", func(f testkit.Files) {
		f["a.mine.xml"] = sample.List("feat", "mine", "a.doc.tok.xml", sample.Feat("#"+token, word))
	}, word}}
	text := project["merged.text.xml"]
	if at := wordInText.FindStringSubmatchIndex(text); at != nil {
		for what, with := range map[string]string{"letter changed": "ǂ", "letter added": text[at[2]:at[3]] + "ǂ"} {
			changes = append(changes, change{what, "merged.text.xml", func(f testkit.Files) {
				f["merged.text.xml"] = text[:at[2]] + with + text[at[3]:]
			}, "ǂ"})
		}
		slices.SortFunc(changes, func(a, b change) int { return strings.Compare(a.what, b.what) })
	}
	for _, name := range slices.Sorted(maps.Keys(project)) {
		if strings.HasPrefix(name, "a.") || strings.HasPrefix(name, "a_") {
			changes = append(changes, changesOf(random, name, project[name], word)...)
		}
	}
	return changes
}

// sampleProjects returns a project of each reader's sample, which has the label a.
func sampleProjects(t *testing.T) map[string]testkit.Files {
	t.Helper()
	dir := testkit.Path("internal/codec/testdata")
	projects := map[string]testkit.Files{}
	for want := range testkit.ReadTree(t, dir) {
		name, isSample := strings.CutSuffix(want, ".want")
		if !isSample {
			continue
		}
		doc, err := format.ReadFile(os.DirFS(dir), name, format.Options{})
		testkit.Check(t, err)
		result, err := merge.Merge([]merge.Source{{Label: "a", Document: doc}}, merge.Options{})
		testkit.Check(t, err)
		projects[name] = testkit.FilesOf(t, result.Document)
	}
	if len(projects) == 0 {
		t.Fatal("there are no samples")
	}
	return projects
}

// splitA returns the source a of a project, with the contents of its files joined, and the warnings.
func splitA(t *testing.T, project testkit.Files) (source, warnings string, err error) {
	t.Helper()
	result, err := split.Sources(project.Document(t), "a")
	if err != nil {
		return "", "", err
	}
	files := testkit.FilesOf(t, result.Sources[0].Document)
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(files)) {
		b.WriteString(files[name])
	}
	return b.String(), result.Warnings.Error(), nil
}

// comesOut reports whether some edits come out, and fails the test if they are lost in silence.
func comesOut(t *testing.T, project testkit.Files, before string, changes ...change) bool {
	t.Helper()
	edited := maps.Clone(project)
	for _, c := range changes {
		c.apply(edited)
	}
	first := changes[0]
	after, warnings, err := splitA(t, edited)
	// No file holds the place of a trace in the shared text, or a segment that nothing stands on.
	if after == before && (first.layer == "a.doc.tok.xml" || first.layer == "a.doc.seg.xml") {
		testkit.Contains(t, warnings, "it comes back as it was, since the edits change nothing that it says")
		return false
	}
	if proofs, err := split.Verify(edited.Document(t)); err == nil && proofs[0].Differences == nil {
		t.Errorf("%s, %s: Verify finds nothing", first.layer, first.what)
	}
	if err != nil {
		return false
	}
	for _, c := range changes {
		if after == before || !strings.Contains(after, c.shows) {
			t.Errorf("%s, %s: the edit is neither refused nor in\n%s", c.layer, c.what, after)
		}
	}
	return true
}

func TestEveryEditComesOutOrIsRefused(t *testing.T) {
	made, out := map[string]int{}, map[string]int{}
	count := func(what string, came bool) {
		made[what]++
		if came {
			out[what]++
		}
	}
	for name, project := range sampleProjects(t) {
		t.Run(name, func(t *testing.T) {
			before, _, err := splitA(t, project)
			testkit.Check(t, err)
			random := rand.New(rand.NewPCG(1, 2))
			seconds := slices.DeleteFunc(allChanges(random, project, "Qux"), func(c change) bool {
				return c.what != "value changed"
			})
			for _, c := range allChanges(random, project, "Zork") {
				count(c.what, comesOut(t, project, before, c))
				if c.what != "value changed" {
					continue
				}
				// An edit that comes out must not cover for one that does not.
				if second := seconds[random.IntN(len(seconds))]; second.layer != c.layer {
					count("two values changed", comesOut(t, project, before, c, second))
				}
			}
		})
	}
	for _, what := range slices.Sorted(maps.Keys(made)) {
		t.Logf("%s: %d made, %d came out", what, made[what], out[what])
	}
	// Refusing everything would keep the property too.
	for _, what := range []string{"value changed", "letter changed"} {
		if 2*out[what] < made[what] {
			t.Errorf("%s: only %d of %d came out", what, out[what], made[what])
		}
	}
}
