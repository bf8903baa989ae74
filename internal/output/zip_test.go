package output_test

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestAZipSaysThatUnixMadeIt(t *testing.T) {
	name := filepath.Join(t.TempDir(), "out.zip")
	out, err := output.Begin(name, output.Options{})
	testkit.Check(t, err)
	defer out.Discard()
	testkit.Check(t, out.Write(t.Context(), "", "", document(testkit.Files{"bär": "1", "höhle/": ""})))
	testkit.Check(t, out.Publish())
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
