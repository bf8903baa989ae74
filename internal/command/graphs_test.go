package command

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// give writes some files, and opens those of them that are named. The one called "text" is the raw text.
func give(t *testing.T, files testkit.Files, names ...string) (given Given) {
	t.Helper()
	dir := files.Write(t, t.TempDir())
	var arguments []input.Argument
	var err error
	for _, name := range names {
		argument := input.Argument{Path: filepath.Join(dir, name)}
		if name != "text" {
			arguments = append(arguments, argument)
			continue
		}
		given.Texts, err = input.OpenTexts(t.Context(), argument)
		testkit.Check(t, err)
		t.Cleanup(given.Texts.Close)
	}
	given.Inputs, err = input.OpenAll(t.Context(), arguments)
	testkit.Check(t, err)
	t.Cleanup(given.Inputs.Close)
	given.Inputs.Introduce(given.Texts)
	return given
}

func newRun(warn func(fault.Problem)) *Run {
	return &Run{Pool: &batch.Pool{Jobs: 2, Warn: warn, Progress: func(int, int) {}}}
}

func ignore(fault.Problem) {}

func documentsFor(t *testing.T, given Given, warn func(fault.Problem)) *documents {
	t.Helper()
	r := newRun(warn)
	d, err := r.documentsOf(t.Context(), given)
	testkit.Check(t, err)
	t.Cleanup(d.close)
	return d
}

func passOver(t *testing.T, d *documents) (graphs []*graph.Graph) {
	t.Helper()
	itself := func(g *graph.Graph) (*graph.Graph, error) { return g, nil }
	testkit.Check(t, eachGraph(t.Context(), d, itself, func(_ string, g *graph.Graph) error {
		graphs = append(graphs, g)
		return nil
	}))
	return graphs
}

func contents(graphs []*graph.Graph) (all []string) {
	for _, g := range graphs {
		all = append(all, fmt.Sprint(g.Document, g.Body, g.Labels(), g.Terms))
	}
	return all
}

func TestASecondPassMergesOnlyWhatFoundNoRoomAndDoesNotWarn(t *testing.T) {
	files := testkit.Files{"b/1.txt": "Moths/NNS fly/VBP\n"}
	for _, name := range []string{"1", "2", "3"} {
		files["a/"+name+".txt"] = "Moths/N fly/V\n"
	}
	warnings := 0
	d := documentsFor(t, give(t, files, "a", "b"), func(fault.Problem) { warnings++ })
	d.expectSecondPass()
	all := passOver(t, d)
	testkit.Equal(t, "the warnings of the first pass", warnings, 2)
	for i, g := range passOver(t, d) {
		testkit.Equal(t, "whether a small document was kept", g == all[i], true)
	}

	warnings = 0
	d = documentsFor(t, give(t, files, "a", "b"), func(fault.Problem) { warnings++ })
	d.room = memoryOf(all[0])
	first, second := passOver(t, d), passOver(t, d)
	testkit.Equal(t, "the second pass", contents(second), contents(first))
	for i := range first {
		testkit.Equal(t, "whether a document was kept", first[i] == second[i], i == 0)
	}
	testkit.Equal(t, "the warnings of both passes", warnings, 2)
}

func TestPiecesOfAFileAndOfATextCanBeMergedTwice(t *testing.T) {
	for _, count := range []int{3, 60} { // The many go into a bundle.
		files := testkit.Files{}
		for i := range count {
			word := strings.Repeat("ha", i+1)
			files["a.jsonl"] += fmt.Sprintf(`{"tokens":["Moths","say",%q,"."],"tags":["B-X","O","O","O"]}`+"\n", word)
			files["text"] += "Moths say " + word + ".\n"
		}
		given := give(t, files, "a.jsonl", "text")
		r := newRun(ignore)
		r.Documents.Marked = true
		given.forScores = count > 3
		d, err := r.documentsOf(t.Context(), given)
		testkit.Check(t, err)
		first := passOver(t, d)
		testkit.Equal(t, "the documents", len(first), count)
		testkit.Equal(t, "the second pass", contents(passOver(t, d)), contents(first))
		d.close()
	}
}

func TestAMergeInMemoryKeepsTheLayoutOfAnEditionAndNothingForASplit(t *testing.T) {
	given := give(t, testkit.Files{
		"owl.xml": "<?xml version='1.0'?>\n" +
			"<TEI><text><p rend='x'>Owls<lb></lb> <!-- so -->hunt &#109;oths.</p></text></TEI>\n",
		"tags.txt": "Owls/NNS hunt/VBP moths/NNS ./.\n",
	}, "owl.xml", "tags.txt")
	g := passOver(t, documentsFor(t, given, ignore))[0]
	record := g.Source("owl").Record
	testkit.Equal(t, "the digest", record.SHA256, "")
	testkit.Equal(t, "the digests of the layers", len(g.Manifest.Source("owl").Layers), 0)

	path := filepath.Join(t.TempDir(), "merged")
	_, err := newRun(ignore).Merge(t.Context(), given.Inputs, MergeOptions{Output: path})
	testkit.Check(t, err)
	project, err := input.Open(t.Context(), input.Argument{Path: path})
	testkit.Check(t, err)
	defer project.Close()
	written := passOver(t, documentsFor(t, Given{Inputs: input.Inputs{project}}, ignore))[0]
	testkit.Equal(t, "the style", record.Style, written.Source("owl").Record.Style)
	if len(layoutOf(written, "owl")) == 0 {
		t.Fatal("the edition has no features of layout")
	}
	testkit.Equal(t, "the features of layout", layoutOf(g, "owl"), layoutOf(written, "owl"))
}

func layoutOf(g *graph.Graph, label string) (all []string) {
	for _, l := range g.Doc.Layers() {
		values := g.LayoutOf(label, l.Type)
		for i := 0; values != nil && i < len(values.IDs); i++ {
			all = append(all, fmt.Sprint(l.Type, values.IDs[i], values.At(i)))
		}
	}
	return all
}
