package cli_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// This file tests what an update keeps of sources that it only takes out and merges again.

// updatesLikeMerge merges some files, updates the project, and compares it with another merge.
func updatesLikeMerge(t *testing.T, files testkit.Files, first, update, fresh string) {
	t.Helper()
	t.Chdir(files.Write(t, t.TempDir()))
	run(t, strings.Fields("merge -o p "+first)...)
	run(t, strings.Fields("update p "+update)...)
	run(t, strings.Fields("merge -o fresh "+fresh)...)
	testkit.Equal(t, "the project", testkit.ReadTree(t, "p"), testkit.ReadTree(t, "fresh"))
}

// paulaCorpus returns the files of PAULA documents, which are given by their folders and their bracketed texts.
func paulaCorpus(documents testkit.Files) testkit.Files {
	files := testkit.Files{}
	for folder, text := range documents {
		for name, content := range sample.Cut(text) {
			files[folder+"/"+name] = content
		}
	}
	return files
}

func with(files, more testkit.Files) testkit.Files {
	files = maps.Clone(files)
	maps.Copy(files, more)
	return files
}

func TestAnUpdateKeepsWhatReadingAgainWouldChange(t *testing.T) {
	const rows = "Ada\tNNP\nleft\tVBD\n"
	two := testkit.Files{"b.tsv": rows, "c.tsv": rows}
	stories := written(testkit.Files{"b.tsv": "1:p:X 2:q:X", "c.tsv": "1:p:Y 2:q:Y"})
	tree := func(text string) string {
		return "(S\n  (X  " + strings.Join(wordsOf(text), ")\n  (X  ") + "))\n"
	}
	for name, c := range map[string]struct {
		files testkit.Files
		a     string
	}{
		"the order of attributes": {
			with(two, testkit.Files{"a.xml": `<p z="1" y="2"><w y="3" x="4">Ada</w> <w x="5" z="6">left</w></p>`}),
			"a.xml",
		},
		"what a file loses": {
			with(two, testkit.Files{"a.xml": "<p><w>Ada</w> <!-- lost --><w>left</w></p>"}), "a.xml",
		},
		"the places of trees in their file": {
			with(stories, testkit.Files{"a.ptb": tree("p") + tree("q")}), "a.ptb --documents marked",
		},
		"a damaged layer": {
			with(paulaCorpus(testkit.Files{"a": "[Ada] [left]"}), with(two, testkit.Files{"a/d.bad.xml": "<paula"})),
			"a --keep-going",
		},
		"other words": {
			with(paulaCorpus(testkit.Files{"a": "[Adda] [left]"}), with(two, testkit.Files{"t.txt": "Ada left"})),
			"a --align fuzzy --text t.txt",
		},
	} {
		t.Run(name, func(t *testing.T) { updatesLikeMerge(t, c.files, "b.tsv c.tsv "+c.a, "--drop c", "b.tsv "+c.a) })
	}
}

func TestAnUpdateOfSomeFoldersLooksBeyondThemWhereItMust(t *testing.T) {
	t.Run("a name that a folder has already", func(t *testing.T) {
		files := written(testkit.Files{
			"a/x.tsv": ":p:X", "a/y.tsv": ":q:X", "a/z.tsv": ":r:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X",
			"n/y/new.tsv": ":t:X",
		})
		for _, name := range []string{"x.tsv", "y.tsv", "z.tsv"} {
			files["all/"+name] = files["a/"+name]
		}
		files["all/y/new.tsv"] = files["n/y/new.tsv"]
		updatesLikeMerge(t, files, "a b", "a=n", "a=all b")
	})
	t.Run("a document that is renamed like another", func(t *testing.T) {
		files := written(testkit.Files{"a/x.tsv": ":p:X", "b/y.tsv": ":p:X", "c/v.tsv": ":p:X", "c/y.tsv": ":q:X"})
		updatesLikeMerge(t, files, "a b c", "--drop a", "b c")
	})
	t.Run("a file that is now cut", func(t *testing.T) {
		files := written(testkit.Files{
			"a/x.tsv": "1:p:X 2:q:X", "a/y.tsv": ":r:X", "b/x.tsv": "1:p:X 2:q:X", "b/y.tsv": ":r:X",
			"n/x.tsv": "2:q:X 1:p:X", "all/x.tsv": "2:q:X 1:p:X", "all/y.tsv": ":r:X",
		})
		updatesLikeMerge(t, files, "a b", "b=n", "a b=all")
	})
}

func TestAnInputIsReadLikeTheFilesThatItJoins(t *testing.T) {
	t.Run("not in another encoding", func(t *testing.T) {
		files := testkit.Files{"a.tsv": "Café\tNN\n", "b.tsv": "Caf\xe9\tNN\n"}
		updatesLikeMerge(t, files, "a.tsv b.tsv --encoding b=latin1", "b=a.tsv", "a.tsv b=a.tsv")
	})
	t.Run("as labelled, though it has no label", func(t *testing.T) {
		files := written(testkit.Files{"a/x.tsv": ":Ada:X", "a/y.tsv": ":Bob:X", "a/z.tsv": ":Cyd:X"})
		labelled := testkit.Files{"b/x.txt": "<PER>Ada</PER>", "b/y.txt": "<PER>Bob</PER>",
			"b/z.txt": "<PER>Cyd</PER>"}
		all := testkit.Files{
			"n/y.txt":   "Bob",
			"all/x.txt": "<PER>Ada</PER>",
			"all/y.txt": "Bob",
			"all/z.txt": "<PER>Cyd</PER>",
		}
		updatesLikeMerge(t, with(files, with(labelled, all)), "a b", "b=n", "a b=all")
	})
}

func TestATextWithThePathOfADocumentIsNoOthers(t *testing.T) {
	files := written(
		testkit.Files{"a/1/x.tsv": ":Ada:X", "a/2/x.tsv": ":Bob:X", "b/1/x.tsv": ":Ada:X", "b/2/x.tsv": ":Bob:X"},
	)
	t.Chdir(with(files, testkit.Files{"t/1/x.txt": "Ada!"}).Write(t, t.TempDir()))
	run(t, "merge", "a", "b", "-o", "p")
	testkit.Contains(t, run(t, "update", "p", "--text", "t", "--tokens", "b"), "changed in 1 document")
}

func TestWhatStopsAnUpdateOfACorpus(t *testing.T) {
	t.Chdir(with(written(testkit.Files{"a/x.tsv": ":p:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X"}), testkit.Files{
		"a/z.tsv": "word\tner\nAda\tB-PER\nleft\tO\n", "b/z.tsv": "Ada\tX\nleft\tX\n",
	}).Write(t, t.TempDir()))
	run(t, "merge", "a", "b", "-o", "p")
	testkit.Files{
		"y/mine.xml": sample.List("mark", "note", "merged.term.xml", sample.Mark("m", "#term_1")),
	}.Write(
		t,
		"p",
	)
	_, message := exits(t, 2, "update", "p", "--drop", "b")
	testkit.Contains(t, message, "p/y: no source has this document any more, so it goes, with mine.xml")

	testkit.ReadTree(t, "p").Replace(t, "z/a_ner.doc.span_label.xml", "PER", "ORG").Write(t, "p")
	_, message = exits(t, 2, "update", "p", "--drop", "b", "--force")
	testkit.Contains(t, message, "would not come out")
}

func TestQuotesAreComparedOnTheTextOfAnotherSource(t *testing.T) {
	quotes := func(class string) string { return `[{"text":"Ada","label":"` + class + `"}]` }
	t.Chdir(
		testkit.Files{
			"a.tsv":  "So\tRB\nAda\tNNP\n",
			"b.json": quotes("PER"),
			"c.json": quotes("ORG"),
		}.Write(
			t,
			t.TempDir(),
		),
	)
	run(t, "merge", "a.tsv", "b.json", "-o", "p")
	testkit.Contains(t, run(t, "update", "p", "b=c.json"), "0 tokens and 1 value differ")
}

func TestAnOlderProjectKeepsItsPartsAndItsUnit(t *testing.T) {
	files := written(testkit.Files{"a.tsv": ":p:X :q:X :r:X", "b.tsv": ":p:X :q:X :r:X"})
	for name := range files {
		files[name] = "🦋\tX\t<unknown>\n" + files[name]
	}
	t.Chdir(files.Write(t, t.TempDir()))
	project := merged(t, "a.tsv", "b.tsv", "--documents", "5", "--offsets", "utf16")
	want := testkit.ReadTree(t, project)
	asFormat2(t, project, `"choices":{"offsets":"utf16","documents":"5"},`)
	run(t, "update", project)
	want.Replace(t, "tokmerge.json", `,"documents":"5"`, "")
	testkit.Equal(t, "the project", testkit.ReadTree(t, project), want)
}

// A project has no offsets of records, since an update could not keep those. So verify finds them by their numbers.
func TestVerifyFindsTheRecordsOfSeveralAnnotators(t *testing.T) {
	t.Chdir(testkit.Files{"a.jsonl": `{"text":"Ada ran","label":[[0,3,"PER"]],"annotator":1}
{"text":"Ada ran","label":[[0,3,"ORG"]],"annotator":2}
{"text":"Bo sat down","label":[[0,2,"PER"]],"annotator":1}
`}.Write(t, t.TempDir()))
	run(t, "merge", "a=a.jsonl", "b=a.jsonl", "--documents", "marked", "-o", "p")
	report, _ := exits(t, 0, "verify", "p", "a=a.jsonl")
	testkit.Contains(t, report, "the same annotations")
}
