package cli_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// testdata/format1/merged is a merge of the inputs beside it, as the first release wrote it. It has
// a source of each format and uses every key of a manifest that can be split. If this test fails,
// users' projects no longer open: mend the code or add a migration, and leave those files alone.
func TestAProjectOfFormat1OpensAndSplits(t *testing.T) {
	project, back := testkit.Path("testdata/format1/merged"), t.TempDir()
	inputs, err := filepath.Glob(testkit.Path("testdata/format1/inputs/*"))
	testkit.Check(t, err)
	testkit.Equal(t, "the number of inputs", len(inputs), 12)

	run(t, "check", project)
	run(t, "verify", project)
	run(t, append([]string{"verify", project}, inputs...)...)
	_, warnings := exits(t, 0, "split", project, "-o", back)
	testkit.Equal(t, "warnings", warnings, "")
	for _, input := range inputs {
		label := filepath.Base(input)
		if slices.Contains([]string{"mengel", "penn", "tiger", "tupp"}, label) { // these keep only their annotations
			testkit.Equal(t, label, asPAULA(t, filepath.Join(back, label)), asPAULA(t, input))
		} else {
			testkit.Equal(t, label, testkit.ReadTree(t, filepath.Join(back, label)), testkit.ReadTree(t, input))
		}
	}

	testkit.Equal(t, "matches", run(t, "query", project, `ud:xpos="VBZ" _o_ cwb:pos="NN"`, "--count"), "1\n")
	words := testkit.Files{"note.txt": "Zo\në\ndoesn't\ntrust\n🦋\n&\nold\nmoth\ns.\n"}.Write(t, t.TempDir())
	run(t, append([]string{"verify", merged(t, project, "words="+words)}, inputs...)...)
}

func asPAULA(t *testing.T, input string) testkit.Files {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	run(t, "export", input, "--to", "paula", "-o", out)
	return testkit.ReadTree(t, out)
}

// Each folder in testdata/formatN/projects has a project as a release wrote it, in merged.zip, and
// the bytes that the release split it into. An integrated project has no such bytes.
func TestFrozenProjectsSplitIntoTheSameBytesAndTakeAnotherSource(t *testing.T) {
	folders, err := filepath.Glob(testkit.Path("testdata/format*/projects/*"))
	testkit.Check(t, err)
	if len(folders) < 7 {
		t.Fatalf("there are only %d frozen projects", len(folders))
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			project := filepath.Join(folder, "merged.zip")
			run(t, "check", project)
			grown := merged(t, project, "again="+anotherSource(t, project))
			run(t, "check", grown)
			if filepath.Base(folder) == "integrated" {
				testkit.Equal(t, "matches", run(t, "query", project, `ud:lemma="fly" _=_ tree:pos`, "--count"), "1\n")
				return
			}
			want := testkit.ReadTree(t, filepath.Join(folder, "split"))
			for _, project := range []string{project, grown} {
				run(t, "verify", project)
				back := t.TempDir()
				_, warnings := exits(t, 0, "split", project, "-o", back)
				testkit.Equal(t, "warnings", warnings, "")
				testkit.Check(t, os.RemoveAll(filepath.Join(back, "again")))
				testkit.Equal(t, "the sources", testkit.ReadTree(t, back), want)
			}
		})
	}
}

// anotherSource returns the records that lie beside a project of bundles, which takes only files. For any
// other, it returns a PAULA source on its texts, whose tokens are its terms.
func anotherSource(t *testing.T, project string) string {
	t.Helper()
	records := filepath.Join(filepath.Dir(project), "again.jsonl")
	if _, err := os.Stat(records); err == nil {
		return records
	}
	out := filepath.Join(t.TempDir(), "again")
	run(t, "split", project, "--layer", "merged.term.xml", "-o", out)
	return out
}
