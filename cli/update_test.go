package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

func TestFrozenProjectsAreMigratedByAnUpdate(t *testing.T) {
	folders, err := filepath.Glob(testkit.Path("testdata/format[12]/projects/*"))
	testkit.Check(t, err)
	for _, folder := range folders {
		if filepath.Base(folder) == "integrated" {
			continue
		}
		project, back := filepath.Join(t.TempDir(), "p"), t.TempDir()
		testkit.Contains(t, run(t, "update", filepath.Join(folder, "merged.zip"), "-o", project), "has been migrated")
		for name, content := range testkit.ReadTree(t, project) {
			if filepath.Base(name) == "tokmerge.json" && (!strings.HasPrefix(content, `{"format":3,`) ||
				strings.Contains(content, `"migrated"`)) {
				t.Errorf("%s of %s is not migrated", name, folder)
			}
		}
		run(t, "verify", project)
		run(t, "split", project, "-o", back)
		got, want := testkit.ReadTree(t, back), testkit.ReadTree(t, filepath.Join(folder, "split"))
		delete(got, "tupp/tupp.xml") // Its layout follows the spacing of a text, which format 1 made otherwise.
		delete(want, "tupp/tupp.xml")
		testkit.Equal(t, "the sources of "+folder, got, want)
	}
}

// asFormat2 makes a project look like one that has not recorded how it was merged.
func asFormat2(t *testing.T, project string, recorded ...string) {
	t.Helper()
	files := testkit.ReadTree(t, project)
	for name := range files {
		if filepath.Base(name) != "tokmerge.json" {
			continue
		}
		files.Replace(t, name, `"format":3`, `"format":2`)
		for _, key := range recorded {
			files[name] = strings.ReplaceAll(files[name], key, "")
		}
		if strings.Contains(files[name], `"given"`) || strings.Contains(files[name], `"choices"`) {
			t.Fatalf("%s still has a choice: %s", name, files[name])
		}
	}
	files.Write(t, project)
}

func TestTheChoicesOfAnOlderMergeAreWorkedOut(t *testing.T) {
	dir := testkit.Files{
		"a.vrt":    "<text id=\"x\">\nCaf\xe9\tNN\nshut\tVB\n</text>\n<text id=\"y\">\nWe\tPRP\nleft\tVB\n</text>\n",
		"b.vrt":    "<text id=\"x\">\nCafé\tp\nshut\tq\n</text>\n<text id=\"y\">\nWe\tp\nleft\tq\n</text>\n",
		"b2/b.vrt": "<text id=\"x\">\nCafé\tp\nshut\tp\n</text>\n<text id=\"y\">\nWe\tp\nleft\tq\n</text>\n",
		"t/x.txt":  "Café  shut!", "t/y.txt": "We left.",
	}.Write(t, t.TempDir())
	t.Chdir(dir)
	flags := strings.Fields("--encoding a=latin1 --columns b=mood --tokens b --documents marked --text t")
	project := merged(t, append([]string{"a.vrt", "b.vrt"}, flags...)...)
	asFormat2(t, project, `"choices":{"tokens":"b","documents":"marked"},`, `"given":{"encoding":"latin1"},`,
		`"given":{"columns":["mood"]},`, `,"given":true`)
	run(t, "update", project, "b=b2/b.vrt")
	fresh := merged(t, append([]string{"a.vrt", "b2/b.vrt"}, flags...)...)
	testkit.Equal(t, "the project", testkit.ReadTree(t, project), testkit.ReadTree(t, fresh))
}

func TestALayerOfABundleFollowsItsDocument(t *testing.T) {
	sample.Each(t, 2, func(t *testing.T, r *sample.Random) {
		m := &model{Random: r, t: t}
		spans, tags := &modelSource{label: "spans", tool: tools[3]}, &modelSource{label: "tags", tool: tools[2]}
		for i := range 60 {
			spans.runs = append(spans.runs, toolRun{m.newStory(), 0})
			tags.runs = append([]toolRun{{m.stories[i], 1}}, tags.runs...)
		}
		project := merged(t, spans.write(t, spans.runs, "spans"), tags.write(t, tags.runs, "tags"))
		mine := sample.List("mark", "note", "tags.doc.tok.xml", sample.Mark("m", "#tok_500"))
		testkit.Check(t, os.WriteFile(filepath.Join(project, "bundle-1", "mine.note.xml"), []byte(mine), 0o666))
		why := sample.List("feat", "why", "mine.note.xml", sample.Feat("#m", "odd"))
		testkit.Check(t, os.WriteFile(filepath.Join(project, "bundle-1", "mine.why.xml"), []byte(why), 0o666))
		want := run(t, "query", project, `why="odd"`)

		// A fresh merge would now have the documents in the other order.
		spans.label = "more"
		run(t, "update", project, "--drop", "spans", spans.write(t, spans.runs[3:], "more"))
		document := func(match string) string {
			return fmt.Sprint(strings.Split(match, "\t")[0], strings.Split(match, "\t")[3])
		}
		testkit.Equal(t, "the document and the word", document(run(t, "query", project, `why="odd"`)), document(want))
		run(t, "verify", project)
	})
}

func TestRecordsThatAreOnlyLaidOutOtherwiseAreLeftAlone(t *testing.T) {
	t.Chdir(testkit.Files{
		"a.json": `[{"id": "x", "tokens": ["Caf\u00e9"], "pos": ["N"]}, {"id": "y", "tokens": ["Go"], "pos": ["V"]}]`,
		"b.json": `[{"id": "x", "tokens": ["Caf\u00e9"], "pos": ["N"]}, {"id": "y", "tokens": ["Go"], "pos": ["X"]}]`,
		"z.json": `[{"id": "y", "tokens": ["Go"], "pos": ["Z"]}]`,
	}.Write(t, t.TempDir()))
	project := merged(t, "a.json", "b.json", "--documents", "marked")
	testkit.Contains(t, run(t, "update", project, "a=b.json"), "1 document replaced, 0 added, 1 left alone")
	run(t, "update", project, "b=z.json")
	run(t, "split", project, "-o", "back")
	testkit.Equal(t, "the file", strings.Join(strings.Fields(testkit.ReadTree(t, "back")["b/b.json"]), ""),
		`[{"id":"x","tokens":["Café"],"pos":["N"]},{"id":"y","tokens":["Go"],"pos":["Z"]}]`)
	run(t, "verify", project, "a=b.json", "b=back/b/b.json")
}

func TestDocumentsWithLayersOfTheUsersAreNotPutIntoABundle(t *testing.T) {
	sample.Each(t, 1, func(t *testing.T, r *sample.Random) {
		m := &model{Random: r, t: t}
		a, b := &modelSource{label: "a", tool: tools[0]}, &modelSource{label: "b", tool: tools[1]}
		for i := range 60 {
			a.runs = append(a.runs, toolRun{m.newStory(), 0})
			b.runs = append([]toolRun{{m.stories[i], 1}}, b.runs...)
		}
		project := merged(t, a.write(t, a.runs[:40], "a"), b.write(t, b.runs[20:], "b"))
		genre := sample.List("feat", "genre", "merged.anno.xml", sample.Feat("#anno_1", "news"))
		testkit.Files{"K005/mine.xml": genre}.Write(t, project)
		want := run(t, "query", project, `tok & meta::genre="news"`, "--count")
		run(t, "update", project, a.write(t, a.runs, "a"), b.write(t, b.runs, "b"))
		testkit.Equal(t, "the matches", run(t, "query", project, `tok & meta::genre="news"`, "--count"), want)
	})
}

func TestWhatATableGaveStaysUpToDateInABundleThatGrows(t *testing.T) {
	sample.Each(t, 1, func(t *testing.T, r *sample.Random) {
		m := &model{Random: r, t: t}
		a, b := &modelSource{label: "a", tool: tools[0]}, &modelSource{label: "b", tool: tools[1]}
		for i := range 55 {
			a.runs = append(a.runs, toolRun{m.newStory(), 0})
			b.runs = append([]toolRun{{m.stories[i], 1}}, b.runs...)
		}
		t.Chdir(
			testkit.Files{"t.tsv": "document\t1_id\t1_sense\nK001\ta.doc.tok.xml#tok_2\tmine\n"}.Write(t, t.TempDir()),
		)
		project := merged(t, a.write(t, a.runs, "a"), b.write(t, b.runs, "b"))
		run(t, "derive", project, "--as", "senses", "--table", "t.tsv", "-o", "p")
		want := run(t, "query", "p", `senses:sense="mine"`)
		run(t, "update", "p", b.write(t, append(b.runs, toolRun{m.newStory(), 1}), "b"))
		run(t, "check", "p")
		testkit.Equal(t, "the match", run(t, "query", "p", `senses:sense="mine"`), want)
	})
}
