package cli_test

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// This file tests which documents an input replaces. A document is written as "ID:TEXT:TAG", where TEXT stands for some
// words of its own. In capitals, it stands for the same words with a typo.

func wordsOf(text string) []string {
	if len(text) > 1 {
		return []string{text}
	}
	if small := strings.ToLower(text); small != text {
		words := wordsOf(small)
		words[1] += "x"
		return words
	}
	seed := fnv.New64()
	_, _ = seed.Write([]byte(text))
	r := &sample.Random{Rand: rand.New(rand.NewPCG(seed.Sum64(), 1))}
	return append(randomSentence(r), randomSentence(r)...)
}

// written returns files whose documents are spelled out in the format of their extension.
func written(files testkit.Files) testkit.Files {
	all := testkit.Files{}
	for name, documents := range files {
		all[name] = ""
		for document := range strings.FieldsSeq(documents) {
			parts := strings.Split(document, ":")
			id, words, tag := parts[0], wordsOf(parts[1]), parts[2]
			rows := strings.Join(words, "\t"+tag+"\t<unknown>\n") + "\t" + tag + "\t<unknown>\n"
			switch {
			case strings.HasSuffix(name, ".jsonl"):
				const record = `{"id":%q,"text":%q,"label":[[0,%d,%q]]}` + "\n"
				all[name] += fmt.Sprintf(record, id, strings.Join(words, " "), len([]rune(words[0])), tag)
			case id == "":
				all[name] += rows + "\n"
			default:
				all[name] += "# newdoc id = " + id + "\n" + rows + "\n"
			}
		}
	}
	return all
}

func TestWhichDocumentsAnInputReplaces(t *testing.T) {
	for name, c := range map[string]struct {
		files         testkit.Files // The sources are a and b, and the new inputs lie in n.
		merge, update string
		want          testkit.Files // It is what split then gives of a.
		warning       string
	}{
		"a short text does not replace another with its id": {
			files: testkit.Files{"a.jsonl": "d1:p:X d2:q:X", "b.jsonl": "d1:p:X d2:q:X",
				"n/c.jsonl": "d1:anber:Y d2:r:Y"},
			merge: "a.jsonl b.jsonl", update: "a=n/c.jsonl b=n/c.jsonl",
			want:    testkit.Files{"a.jsonl": "d1:p:X d2:q:X", "c.jsonl": "d1:anber:Y d2:r:Y"},
			warning: `"d1" has the name of a document`,
		},
		"ids that have proved themselves replace another text": {
			files: testkit.Files{
				"a.jsonl": "1:p:X 2:q:X 3:r:X 4:s:X", "b.jsonl": "1:p:X 2:q:X 3:r:X 4:s:X",
				"n/c.jsonl": "1:p:Y 2:q:Y 3:t:Y",
			},
			merge: "a.jsonl b.jsonl", update: "a=n/c.jsonl b=n/c.jsonl",
			want: testkit.Files{"a.jsonl": "1:p:Y 2:q:Y 3:t:Y 4:s:X"},
		},
		"a new id does not replace its text": {
			files: testkit.Files{"a.jsonl": "1:p:X 2:q:X", "b.jsonl": "1:p:X 2:q:X", "n/c.jsonl": "9:p:Y"},
			merge: "a.jsonl b.jsonl", update: "a=n/c.jsonl",
			want:    testkit.Files{"a.jsonl": "1:p:X 2:q:X", "c.jsonl": "9:p:Y"},
			warning: `"9" has the text of "1"`,
		},
		"a renamed file replaces its text": {
			files: testkit.Files{"a/x.tsv": ":p:X", "a/y.tsv": ":q:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X",
				"n/z.tsv": ":p:Y"},
			merge: "a b", update: "a=n",
			want: testkit.Files{"z.tsv": ":p:Y", "y.tsv": ":q:X"}, warning: `"z" replaces "x"`,
		},
		"but not if all tools bring it": {
			files: testkit.Files{"a/x.tsv": ":p:X", "a/y.tsv": ":q:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X",
				"n/z.tsv": ":p:Y"},
			merge: "a b", update: "a=n b=n",
			want: testkit.Files{"x.tsv": ":p:X", "y.tsv": ":q:X", "z.tsv": ":p:Y"}, warning: "so it is added",
		},
		"a batch without marks is appended like its partner": {
			files: testkit.Files{
				"a.tsv": ":p:X :q:X", "b.tsv": "1:p:X 2:q:X", "n/a.tsv": ":r:Y :s:Y", "n/b.tsv": "3:r:Y 4:s:Y",
			},
			merge: "a.tsv b.tsv", update: "n/a.tsv n/b.tsv", want: testkit.Files{"a.tsv": ":p:X :q:X :r:Y :s:Y"},
		},
		"a file without marks still pairs when a batch joins it": {
			files: testkit.Files{
				"a.tsv": ":p:X :q:X", "b.tsv": "1:p:X 2:q:X", "n/a/c.tsv": ":r:Y :s:Y", "n/b/c.tsv": "3:r:Y 4:s:Y",
			},
			merge: "a.tsv b.tsv", update: "n/a n/b", want: testkit.Files{"a.tsv": ":p:X :q:X", "c.tsv": ":r:Y :s:Y"},
		},
		"lone files still pair when a document joins them": {
			files: testkit.Files{"a.tsv": ":p:X", "b.tsv": ":p:X", "n/c.tsv": ":q:Y"},
			merge: "a.tsv b.tsv", update: "a=n b=n", want: testkit.Files{"a.tsv": ":p:X", "c.tsv": ":q:Y"},
		},
		"one document goes into a file that only its partner marks": {
			files: testkit.Files{"a.tsv": ":p:X :q:X :r:X", "b.tsv": "1:p:X 2:q:X 3:r:X", "n/c.tsv": ":q:Y"},
			merge: "a.tsv b.tsv", update: "a=n/c.tsv", want: testkit.Files{"a.tsv": ":p:X :q:Y :r:X"},
		},
		"one file goes into several": {
			files: testkit.Files{
				"a/x.tsv": "x:p:X", "a/y.tsv": "y:q:X", "a/z.tsv": "z:r:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X",
				"b/z.tsv": ":r:X", "n/c.tsv": "x:p:Y y:q:Y",
			},
			merge: "a b", update: "a=n/c.tsv", want: testkit.Files{"x.tsv": "x:p:Y", "y.tsv": "y:q:Y",
				"z.tsv": "z:r:X"},
		},
		"a file of the same name keeps what it lacks": {
			files: testkit.Files{
				"a/x.tsv": "1:p:X 2:q:X", "a/y.tsv": "3:r:X", "b/x.tsv": "1:p:X 2:q:X", "b/y.tsv": "3:r:X",
				"n/x.tsv": "2:q:Y", "n/y.tsv": "4:s:Y",
			},
			merge: "a b", update: "a=n b=n", want: testkit.Files{"x.tsv": "1:p:X 2:q:Y", "y.tsv": "3:r:X 4:s:Y"},
		},
		"a document that has moved is not doubled": {
			files: testkit.Files{
				"a/x.tsv": "1:p:X 2:q:X", "a/y.tsv": "3:r:X 4:s:X", "b/x.tsv": "1:p:X 2:q:X",
				"b/y.tsv": "3:r:X 4:s:X",
				"n/x.tsv": "1:p:X 2:q:X 3:r:Y",
			},
			merge: "a b --documents marked", update: "a=n",
			want: testkit.Files{"x.tsv": "1:p:X 2:q:X", "y.tsv": "3:r:Y 4:s:X"},
		},
		"a file of one record gets another": {
			files: testkit.Files{
				"a/x.jsonl": "d1:p:X", "a/y.jsonl": "d2:q:X", "b/x.jsonl": "d1:p:X", "b/y.jsonl": "d2:q:X",
				"n/y.jsonl": "d3:r:Y",
			},
			merge: "a b", update: "a=n b=n", want: testkit.Files{"x.jsonl": "d1:p:X", "y.jsonl": "d2:q:X d3:r:Y"},
		},
		"a copy of a corrected document stays": {
			files: testkit.Files{"a.tsv": "1:p:X 2:p:X", "b.tsv": "1:p:X 2:p:X", "n/a.tsv": "2:P:Y"},
			merge: "a.tsv b.tsv", update: "n/a.tsv", want: testkit.Files{"a.tsv": "1:p:X 2:P:Y"}, warning: "respelled",
		},
		"a second document may have the text of the first": {
			files: testkit.Files{"a/x.tsv": ":p:X", "b/x.tsv": ":p:X", "n/y.tsv": ":p:Y"},
			merge: "a b", update: "a=n b=n", want: testkit.Files{"x.tsv": ":p:X",
				"y.tsv": ":p:Y"}, warning: "so it is added",
		},
		"a record does not go into another file for its text alone": {
			files: testkit.Files{
				"a/x.jsonl": "1:p:X 2:q:X", "a/y.jsonl": "1:r:X 2:s:X", "b/x.jsonl": "1:p:X 2:q:X",
				"b/y.jsonl": "1:r:X 2:s:X",
				"n/x.jsonl": "1:p:X 2:q:X 3:t:Y 4:r:Y 5:u:Y", "n/README.md": "",
			},
			merge: "a b", update: "a=n b=n",
			want: testkit.Files{"x.jsonl": "1:p:X 2:q:X 3:t:Y 4:r:Y 5:u:Y", "y.jsonl": "1:r:X 2:s:X",
				"README.md": ""},
			warning: "carried along",
		},
		"where files are cut, another text under the same name is appended": {
			files: testkit.Files{
				"a/x.tsv": ":p:X :q:X", "a/y.tsv": ":r:X", "b/x.tsv": "1:p:X 2:q:X", "b/y.tsv": "3:r:X",
				"n/a/y.tsv": ":s:Y", "n/b/y.tsv": "4:s:Y",
			},
			merge: "a b --documents marked", update: "n/a n/b",
			want:    testkit.Files{"x.tsv": ":p:X :q:X", "y.tsv": ":r:X :s:Y"},
			warning: "but another text",
		},
		"in a folder too, a partner shows the documents of a file": {
			files: testkit.Files{
				"a/x.tsv": ":p:X :q:X :r:X", "a/y.tsv": ":s:X", "b/x.tsv": "1:p:X 2:q:X 3:r:X", "b/y.tsv": "4:s:X",
				"n/x.tsv": ":q:Y",
			},
			merge: "a b", update: "a=n", want: testkit.Files{"x.tsv": ":p:X :q:Y :r:X", "y.tsv": ":s:X"},
		},
		"a file that lacks only a small part of its namesake does not replace that": {
			files: testkit.Files{
				"a/x.tsv": ":p:X :q:X :r:X :s:X", "a/y.tsv": ":t:X",
				"b/x.tsv": "1:p:X 2:q:X 3:r:X 4:s:X", "b/y.tsv": "5:t:X",
				"n/x.tsv": ":q:Y :r:Y :s:Y",
			},
			merge: "a b", update: "a=n", want: testkit.Files{"x.tsv": ":p:X :q:Y :r:Y :s:Y", "y.tsv": ":t:X"},
		},
		"a new README is written": {
			files: testkit.Files{
				"a/x.tsv": ":p:X", "a/y.tsv": ":q:X", "b/x.tsv": ":p:X", "b/y.tsv": ":q:X", "n/x.tsv": ":p:X",
				"n/README.md": "",
			},
			merge: "a b", update: "a=n", want: testkit.Files{"x.tsv": ":p:X", "y.tsv": ":q:X", "README.md": ""},
			warning: "carried along",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(written(c.files).Write(t, t.TempDir()))
			run(t, strings.Fields("merge -o p "+c.merge)...)
			_, warnings := exits(t, 0, strings.Fields("update p "+c.update)...)
			run(t, "split", "p", "-o", "back")
			testkit.Equal(t, "the source", testkit.ReadTree(t, "back/a"), written(c.want))
			testkit.Contains(t, warnings, c.warning)
			if c.warning == "" {
				testkit.Equal(t, "the warnings", warnings, "")
			}
		})
	}
}

func TestWhatAnInputMayNotDo(t *testing.T) {
	t.Chdir(written(testkit.Files{
		"a.tsv": "1:p:X 2:q:X", "b.tsv": "2:q:X 1:p:X", "empty.tsv": "", "n/a.tsv": ":r:Y 4:s:Y 5:t:Y",
	}).Write(t, t.TempDir()))
	run(t, "merge", "a.tsv", "b.tsv", "-o", "p")
	refusals := map[string]string{"a=empty.tsv": "is empty", "n/a.tsv": "marks where each document begins"}
	for input, says := range refusals {
		_, message := exits(t, 2, "update", "p", input)
		testkit.Contains(t, message, says)
	}
}

func TestASourceThatSharesNoDocumentIsDropped(t *testing.T) {
	t.Chdir(written(testkit.Files{
		"a/x.tsv": ":p:X", "a/y.tsv": ":q:X", "b/x.tsv": ":p:X", "c/y.tsv": ":q:X",
	}).Write(t, t.TempDir()))
	run(t, "merge", "a", "b", "c", "-o", "p")
	run(t, "update", "p", "--drop", "a")
	run(t, "update", "p", "--drop", "c")
	testkit.Equal(t, "the sources", run(t, "verify", "p"), "b: ok, the same bytes (1 file, against the manifest)\n")
}

func TestForceDoesNotHideAnEditThatStays(t *testing.T) {
	t.Chdir(written(testkit.Files{
		"a.tsv": "1:p:X 2:q:X", "b.tsv": "1:p:X 2:q:X", "c.tsv": "2:q:Y",
	}).Write(t, t.TempDir()))
	run(t, "merge", "a.tsv", "b.tsv", "-o", "p")
	project := testkit.ReadTree(t, "p")
	project["a.doc.tok_pos.xml"] = strings.Replace(project["a.doc.tok_pos.xml"], `"X"`, `"MINE"`, 1)
	project.Write(t, "p")
	_, message := exits(t, 2, "update", "p", "a=c.tsv")
	testkit.Contains(t, message, "nothing tells in which of its documents")
	run(t, "update", "p", "a=c.tsv", "--force")
	verdict, _ := exits(t, 1, "verify", "p")
	testkit.Contains(t, verdict, "a.doc.tok_pos.xml changed")
}
