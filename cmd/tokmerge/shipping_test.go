package main_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// doesTheMainJob runs a binary in a folder that has nothing of the repository.
func doesTheMainJob(t *testing.T, program string) {
	t.Helper()
	dir := testkit.ReadTree(t, testkit.Path("testdata/example")).Write(t, t.TempDir())
	output(t, command(dir, program, "merge", "ptb", "tnt", "-o", "merged"))
	output(t, command(dir, program, "split", "merged", "-o", "back"))
	testkit.Equal(t, "the source", testkit.ReadTree(t, filepath.Join(dir, "back", "tnt")), testkit.ReadTree(t, filepath.Join(dir, "tnt")))
}

func TestInstallFromAClone(t *testing.T) {
	if _, err := os.Stat(testkit.Path(".git")); err != nil {
		t.Skip("this needs the project as a git repository")
	}
	clone, bin := t.TempDir(), t.TempDir()
	output(t, command(clone, testkit.Program(t, "git"), "clone", "--quiet", "file://"+filepath.ToSlash(testkit.Path("")), "."))
	install := command(clone, "go", "install", "./cmd/tokmerge")
	install.Env = append(install.Env, "GOBIN="+bin)
	output(t, install)
	testkit.Check(t, os.RemoveAll(clone))
	doesTheMainJob(t, filepath.Join(bin, filepath.Base(binary)))
}

func TestAReleaseArchive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the release script is for Linux and macOS")
	}
	dist, name := t.TempDir(), "tokmerge-v9.9.9-"+runtime.GOOS+"-"+runtime.GOARCH
	release := command(dist, testkit.Path("scripts/release"), "v9.9.9", dist)
	release.Env = append(release.Env, "TARGETS="+runtime.GOOS+"/"+runtime.GOARCH)
	output(t, release)
	files := testkit.ReadTree(t, dist)
	testkit.Equal(t, "the checksums", files["SHA256SUMS"], fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(files[name+".tar.gz"])), name))
	output(t, command(dist, "tar", "-xzf", name+".tar.gz"))
	program := filepath.Join(dist, name, "tokmerge")
	testkit.Equal(t, "the version", output(t, command(dist, program, "--version")), "tokmerge version v9.9.9\n")
	doesTheMainJob(t, program)
}

// The program in docs/library.md is built as a module of its own.
func TestAnotherModuleUsesTheLibrary(t *testing.T) {
	own := testkit.Files{}
	for _, name := range []string{"go.mod", "go.sum", "docs/library.md"} {
		data, err := os.ReadFile(testkit.Path(name))
		testkit.Check(t, err)
		own[name] = string(data)
	}
	const module = "github.com/tokmerge/tokmerge"
	dir := testkit.Files{
		"go.mod":  strings.Replace(own["go.mod"], module, "user", 1) + fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, testkit.Path("")),
		"go.sum":  own["go.sum"],
		"main.go": blocks(own["docs/library.md"], "go")[0],
	}.Write(t, t.TempDir())
	testkit.Equal(t, "the output", output(t, command(dir, "go", "run", ".")), blocks(own["docs/library.md"], "text")[0])
}
