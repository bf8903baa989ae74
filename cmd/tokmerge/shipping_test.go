package main_test

import (
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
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
	testkit.Equal(t, "the source", testkit.ReadTree(t, filepath.Join(dir, "back", "tnt")),
		testkit.ReadTree(t, filepath.Join(dir, "tnt")))
}

func TestInstallFromAClone(t *testing.T) {
	if _, err := os.Stat(testkit.Path(".git")); err != nil {
		t.Skip("this needs the project as a git repository")
	}
	clone, bin := t.TempDir(), t.TempDir()
	output(t, command(clone, testkit.Program(t, "git"), "clone", "--quiet",
		"file://"+filepath.ToSlash(testkit.Path("")), "."))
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
	testkit.Equal(t, "the checksums", files["SHA256SUMS"],
		fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(files[name+".tar.gz"])), name))
	output(t, command(dist, "tar", "-xzf", name+".tar.gz"))
	program := filepath.Join(dist, name, "tokmerge")
	testkit.Equal(t, "the version", output(t, command(dist, program, "--version")), "tokmerge version v9.9.9\n")
	built, err := buildinfo.ReadFile(program)
	testkit.Check(t, err)
	for _, module := range append(built.Deps, &debug.Module{Path: "go"}) {
		if len(testkit.ReadTree(t, filepath.Join(dist, name, "licences", module.Path))) == 0 {
			t.Errorf("the archive lacks the licence of %s", module.Path)
		}
	}
	doesTheMainJob(t, program)
}

// runModule builds a program as a module of its own, and runs it beside the example.
func runModule(t *testing.T, program string) string {
	t.Helper()
	const module = "github.com/tokmerge/tokmerge"
	files := testkit.ReadTree(t, testkit.Path("testdata/example"))
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(testkit.Path(name))
		testkit.Check(t, err)
		files[name] = string(data)
	}
	files.Replace(t, "go.mod", module, "user")
	files["go.mod"] += fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, testkit.Path(""))
	files["main.go"] = program
	return output(t, command(files.Write(t, t.TempDir()), "go", "run", "."))
}

func TestTheProgramInTheDocs(t *testing.T) {
	page := pages(t)[testkit.Path("docs/library.md")]
	testkit.Equal(t, "the output", runModule(t, blocks(page, "go")[0]), blocks(page, "text")[0])
}

func TestAProgramWrittenForTheFirstRelease(t *testing.T) {
	files := testkit.ReadTree(t, "testdata/first-release")
	testkit.Equal(t, "the output", runModule(t, files["main.go"]), files["output.txt"])
}

func TestTheReferenceNamesNoInternalPackage(t *testing.T) {
	internal := output(t, command(testkit.Path(""), "go", "list", "-f", "{{.Name}}", "./internal/..."))
	named := regexp.MustCompile(`[^\w.](` + strings.Join(strings.Fields(internal), "|") + `)\.[A-Z]\w*`)
	for _, name := range strings.Fields("paula merge split format query cli") {
		reference := output(t, command(testkit.Path(""), "go", "doc", "-all", "./"+name))
		testkit.Equal(t, "internal names in "+name, named.FindAllString(reference, -1), nil)
	}
}
