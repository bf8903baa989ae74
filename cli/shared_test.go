package cli_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/paula"
)

// The tests here run on published corpora and on real tools' output.

func data(t *testing.T, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, err := filepath.Glob(testkit.Shared(t, "data/"+pattern))
		if err != nil || found == nil {
			t.Fatalf("there is no %s", pattern)
		}
		paths = append(paths, found...)
	}
	return paths
}

// audited merges PAULA, and has an independent program check the merge, and the split be identical.
func audited(t *testing.T, tokens string, inputs ...string) string {
	t.Helper()
	var args []string
	for i, input := range inputs {
		args = append(args, fmt.Sprintf("s%d=%s", i, input))
	}
	project, back := merged(t, append(args, "--tokens", tokens)...), t.TempDir()
	audit := exec.Command(testkit.Program(t, "python3"), append([]string{
		"-B", testkit.Shared(t, "tools/audit.py"), "--tokens", tokens, project,
	}, args...)...)
	if out, err := audit.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	run(t, "split", project, "-o", back)
	for i, input := range inputs {
		testkit.Equal(t, input, testkit.ReadTree(t, filepath.Join(back, fmt.Sprint("s", i))),
			testkit.ReadTree(t, input))
	}
	return project
}

func TestDialects(t *testing.T) {
	for _, dir := range data(t, "dialects/*") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			t.Parallel()
			a, b := dir+"/original", dir+"/resegmented"
			project := audited(t, "s0", a, b)
			audited(t, "s0", a, a)
			testkit.Equal(t, "in steps", testkit.ReadTree(t, merged(t, project, "c="+a)),
				testkit.ReadTree(t, merged(t, "s0="+a, "s1="+b, "c="+a)))
			usable(t, project)
		})
	}
}

// usable runs the other commands on a project, and on what integration makes of it.
func usable(t *testing.T, project string) {
	t.Helper()
	integrated := t.TempDir()
	run(t, "integrate", project, "-o", integrated)
	for _, input := range []string{project, integrated} {
		run(t, "compare", input)
		for _, format := range strings.Fields("tsv html conllu ptb tiger inline tupp") {
			out := filepath.Join(t.TempDir(), "out")
			run(t, "export", input, "--to", format, "-o", out)
			if !slices.Contains([]string{"tsv", "html", "inline"}, format) {
				run(t, "check", out, "--format", format)
			}
		}
	}
}

func size(files testkit.Files) (n int) {
	for _, data := range files {
		n += len(data)
	}
	return n
}

func TestPairs(t *testing.T) {
	for _, language := range []string{"english", "japanese"} {
		for _, tokens := range []string{"s0", "s2", "terms", "maximal"} {
			t.Run(language+" "+tokens, func(t *testing.T) {
				t.Parallel()
				project := audited(t, tokens, data(t, "pairs/"+language+"/*")...)
				if tokens == "s0" {
					usable(t, project)
				}
				manifest := testkit.ReadTree(t, project)["tokmerge.json"]
				if all := size(testkit.ReadTree(t, data(t, "pairs/"+language)[0])); 100*len(manifest) > 3*all {
					t.Errorf("the manifest has %d bytes, and the input %d", len(manifest), all)
				}
			})
		}
	}
}

func TestKnownCounts(t *testing.T) {
	for pair, want := range map[[2]string][5]int{
		{"japanese/ipadic", "japanese/juman"}: {4439, 3433, 101, 368, 14},
		{"japanese/suw", "japanese/luw"}:      {4431, 3028, 0, 594, 0},
		{"english/gum", "english/wink"}:       {3943, 3908, 4, 10, 0},
		{"english/gum", "english/ucto"}:       {3953, 3856, 13, 25, 0},
	} {
		project := t.TempDir()
		terms := runJSON[struct{ Terms int }](t,
			append(append([]string{"merge"}, data(t, "pairs/"+pair[0], "pairs/"+pair[1])...), "-o", project)...).Terms
		r := runJSON[struct {
			Pairs []struct{ Regions map[string]int }
		}](t, "compare", project).Pairs[0].Regions
		testkit.Equal(t, fmt.Sprint(pair), [5]int{terms, r["1:1"], r["1:n"], r["n:1"], r["n:m"]}, want)
	}
}

func TestPublishedDamage(t *testing.T) {
	damaged := data(t, "damaged/gum-5.1")[0]
	stdout, _ := exits(t, 1, "check", damaged)
	testkit.Contains(t, stdout, "14 errors")
	run(t, "verify", merged(t, "a="+damaged, "b="+damaged, "--keep-going"), "a="+damaged)
	_, stderr := exits(t, 2, "merge", damaged, data(t, "damaged/laula")[0], "-o", t.TempDir())
	testkit.Contains(t, stderr, "LAULA", "is truncated")
}

func TestAGUMDocumentAndItsCopyShrinkToOne(t *testing.T) {
	gum, integrated := data(t, "dialects/gum-5.1/original")[0], t.TempDir()
	run(t, "integrate", merged(t, "a="+gum, "b="+gum), "-o", integrated)
	for name, data := range testkit.ReadTree(t, integrated) {
		if name[0] == 'b' && name != "b.anno.xml" && (strings.Contains(data, "<mark ") || strings.Contains(data,
			"<struct ")) {
			t.Errorf("%s still has nodes", name)
		}
	}
}

func TestToolsOutput(t *testing.T) {
	const large = "taggers/english-large/"
	cases := map[string][]string{
		"seven":       data(t, large+"gold*", large+"*.tsv.gz", large+"*.txt.gz"),
		"no text":     data(t, large+"wink-nlp*", large+"ucto*"),
		"japanese":    data(t, "taggers/japanese/*.conllu.gz"),
		"mecab":       append(data(t, "taggers/japanese/*.mecab.gz"), "--text", data(t, "taggers/japanese/raw.txt")[0]),
		"gum's trees": data(t, "trees/gum/*"),
		"pcc":         append(data(t, "trees/pcc/xml"), "--text", data(t, "trees/pcc/txt")[0]),
		"treetagger": append(data(t, "taggers/treetagger/tagged.txt"), "--text",
			data(t, "taggers/treetagger/raw.txt")[0]),
	}
	for _, file := range data(t, "taggers/ud/*.gz", "taggers/ud/valid/*") {
		cases[filepath.Base(file)] = []string{"a=" + file, "b=" + file}
	}
	for name, args := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			project := merged(t, args...)
			if at := slices.Index(args, "--text"); at >= 0 {
				args = args[:at]
			}
			run(t, append([]string{"verify", project}, args...)...)
			if slices.Contains([]string{"seven", "no text", "japanese", "mecab"}, name) {
				fewAreEmpty(t, project)
			}
			if name == "gum's trees" {
				usable(t, project)
			}
		})
	}
}

func fewAreEmpty(t *testing.T, project string) {
	t.Helper()
	doc, err := paula.Read(project)
	testkit.Check(t, err)
	view, err := doc.View(0)
	testkit.Check(t, err)
	for _, label := range view.Sources() {
		tokens := view.SourceTokens(label)
		all := len(tokens)
		if empty := len(slices.DeleteFunc(tokens,
			func(n paula.Node) bool { return n.Text() != "" })); 1000*empty >= 15*all {
			t.Errorf("%d of the %d tokens of %s are empty", empty, all, label)
		}
	}
}

func TestATableOfSevenAnalyses(t *testing.T) {
	project := merged(t, data(t, "taggers/english/gold*", "taggers/english/*.tsv", "taggers/english/*.*.txt")...)
	usable(t, project)
	out := filepath.Join(t.TempDir(), "table.tsv")
	run(t, "export", project, "--to", "tsv", "-o", out)
	f, err := os.Open(out)
	testkit.Check(t, err)
	defer f.Close()
	r := csv.NewReader(f)
	r.Comma = '\t'
	rows, err := r.ReadAll()
	testkit.Check(t, err)
	testkit.Equal(t, "rows", fmt.Sprintln(len(rows)-1), run(t, "query", project, "tok", "--count"))
}
