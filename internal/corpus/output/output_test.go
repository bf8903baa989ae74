package output_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func document(files testkit.Files) *standoff.Document {
	var all []standoff.File
	for name, data := range files {
		all = append(all, standoff.File{Name: name, Data: []byte(data)})
	}
	return standoff.NewDocument(nil, all)
}

func TestNothingShowsUntilItIsPublished(t *testing.T) {
	dir := t.TempDir()
	out, err := output.Begin(filepath.Join(dir, "deep", "out"), output.Options{})
	testkit.Check(t, err)
	testkit.Check(t, out.Write(t.Context(), "a", "b", document(testkit.Files{"x": "1", "/y": "2"})))
	if _, err := os.Stat(filepath.Join(dir, "deep", "out")); err == nil {
		t.Fatal("the output is there before it is published")
	}
	testkit.Check(t, out.Publish(t.Context()))
	out.Discard()
	testkit.Equal(t, "the files", testkit.ReadTree(t, dir), testkit.Files{"deep/out/a/b/x": "1", "deep/out/a/y": "2"})
}

func TestADiscardedOutputLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	out, err := output.Begin(filepath.Join(dir, "deep", "out"), output.Options{})
	testkit.Check(t, err)
	testkit.Fails(t, out.Write(t.Context(), "", "", document(testkit.Files{"../x": ""})), "leads outside")
	out.Discard()
	left, err := os.ReadDir(dir)
	testkit.Check(t, err)
	testkit.Equal(t, "what is left", len(left), 0)
}

func TestAForeignFileStopsTheReplacement(t *testing.T) {
	old := testkit.Files{"sub/thesis.docx": "mine"}
	dir := old.Write(t, t.TempDir())
	out, err := output.Begin(dir, output.Options{Force: true, Kind: output.Receipts{Format: "split"}})
	testkit.Check(t, err)
	defer out.Discard()
	testkit.Fails(t, out.Publish(t.Context()), "sub/thesis.docx", "--force")
	testkit.Equal(t, "the files", testkit.ReadTree(t, dir), old)
}
