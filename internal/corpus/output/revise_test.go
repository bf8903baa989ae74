package output_test

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func revise(t *testing.T, dir string, files testkit.Files, superseded ...string) error {
	t.Helper()
	out, err := output.Begin(dir, output.Options{InPlace: true})
	testkit.Check(t, err)
	defer out.Discard()
	testkit.Check(t, out.Write(t.Context(), "", "", document(files)))
	names := map[string]bool{}
	for _, name := range superseded {
		names[name] = true
	}
	return out.Revise(t.Context(), names)
}

func identity(t *testing.T, name string) os.FileInfo {
	t.Helper()
	info, err := os.Stat(name)
	testkit.Check(t, err)
	return info
}

func TestARevisionTouchesOnlyWhatChanges(t *testing.T) {
	parent := t.TempDir()
	dir := testkit.Files{"root": "1", "a/same": "2", "a/x": "3", "b/x": "4", "c/x": "5", "mine": "6"}.Write(t,
		filepath.Join(parent, "p"))
	before := map[string]os.FileInfo{}
	for _, name := range []string{".", "a", "a/same", "c", "c/x"} {
		before[name] = identity(t, filepath.Join(dir, name))
	}
	testkit.Check(t, revise(t, dir, testkit.Files{"root": "new", "a/same": "2", "a/x": "new", "d/x": "new"},
		"root", "a/same", "a/x", "b/x"))
	testkit.Equal(t, "the files", testkit.ReadTree(t, parent), testkit.Files{
		"p/root": "new", "p/a/same": "2", "p/a/x": "new", "p/c/x": "5", "p/d/x": "new", "p/mine": "6",
	})
	for name, info := range before {
		testkit.Equal(t, "whether "+name+" is the same", os.SameFile(info, identity(t, filepath.Join(dir, name))), true)
	}
}

func TestARevisionOfOneFolderLooksAtNoOther(t *testing.T) {
	dir := testkit.Files{"a/x": "1", "ab/x": "2"}.Write(t, filepath.Join(t.TempDir(), "p"))
	out, err := output.Begin(dir, output.Options{InPlace: true})
	testkit.Check(t, err)
	defer out.Discard()
	testkit.Check(t, out.Write(t.Context(), "", "a", document(testkit.Files{"x": "new"})))
	testkit.Check(t, out.Revise(t.Context(), map[string]bool{"a/x": true}))
	twins, _ := filepath.Glob(filepath.Join(dir, "..", ".tokmerge-*", "twin", "ab"))
	testkit.Equal(t, "the twins of other folders", twins, nil)
	testkit.Equal(t, "the files", testkit.ReadTree(t, dir), testkit.Files{"a/x": "new", "ab/x": "2"})
}

func TestARevisionKeepsAFileThatIsInItsWay(t *testing.T) {
	old := testkit.Files{"x": "1", "README": "mine"}
	dir := old.Write(t, filepath.Join(t.TempDir(), "p"))
	testkit.Fails(t, revise(t, dir, testkit.Files{"x": "2", "README": "theirs"}, "x"), "README", "rename it")
	testkit.Equal(t, "the files", testkit.ReadTree(t, dir), old)
}

func TestOneRunHoldsAnOutputAtATime(t *testing.T) {
	dir := t.TempDir()
	first, err := output.Hold(t.Context(), dir, func() { t.Error("the first run waits") })
	testkit.Check(t, err)
	ctx, giveUp := context.WithCancel(t.Context())
	_, err = output.Hold(ctx, dir, giveUp)
	testkit.Fails(t, err, "canceled")

	second, err := output.Hold(t.Context(), dir, func() { testkit.Check(t, first.Close()) })
	testkit.Check(t, err)
	testkit.Check(t, second.Close())
}

func TestARevisionDoesNotWriteThroughALink(t *testing.T) {
	parent := testkit.Files{"p/root": "1", "elsewhere/x": "2"}.Write(t, t.TempDir())
	if os.Symlink(filepath.Join(parent, "elsewhere"), filepath.Join(parent, "p", "a")) != nil {
		t.Skip("this system has no symbolic links")
	}
	testkit.Fails(t, revise(t, filepath.Join(parent, "p"), testkit.Files{"a/x": "new"}, "a/x"), "symbolic link")
}
