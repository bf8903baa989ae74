package output_test

import (
	"archive/zip"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestAZipSaysThatUnixMadeIt(t *testing.T) {
	name := filepath.Join(t.TempDir(), "out.zip")
	out, err := output.Begin(name, output.Options{})
	testkit.Check(t, err)
	defer out.Discard()
	testkit.Check(t, out.Write(t.Context(), "", "", document(testkit.Files{"bär": "1", "höhle/": ""})))
	testkit.Check(t, out.Publish(t.Context()))
	archive, err := zip.OpenReader(name)
	testkit.Check(t, err)
	defer archive.Close()
	modes := map[string]fs.FileMode{}
	for _, f := range archive.File {
		const unix = 3
		testkit.Equal(t, "the system of "+f.Name, f.CreatorVersion>>8, unix)
		modes[f.Name] = f.Mode()
	}
	testkit.Equal(t, "the modes", modes, map[string]fs.FileMode{"bär": 0o644, "höhle/": fs.ModeDir | 0o755})
}

func TestWhatPacksTooWellIsWrittenOnceAndStored(t *testing.T) {
	name, want := filepath.Join(t.TempDir(), "out.zip"), strings.Repeat("O\t", 1<<20)
	out, err := output.Begin(name, output.Options{})
	testkit.Check(t, err)
	defer out.Discard()
	once := strings.NewReader(want)
	testkit.Check(t, out.WriteFile(t.Context(), "tags", func(w io.Writer) error {
		_, err := once.WriteTo(w)
		return err
	}))
	testkit.Check(t, out.Publish(t.Context()))
	archive, err := zip.OpenReader(name)
	testkit.Check(t, err)
	defer archive.Close()
	got, err := fs.ReadFile(archive, "tags")
	testkit.Check(t, err)
	testkit.Equal(t, "the method", archive.File[0].Method, zip.Store)
	testkit.Equal(t, "the same bytes", string(got) == want, true)
}
