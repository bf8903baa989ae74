package main_test

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// pages returns the Markdown of the project, by its path.
func pages(t *testing.T) testkit.Files {
	t.Helper()
	top, _ := filepath.Glob(testkit.Path("*.md"))
	docs, _ := filepath.Glob(testkit.Path("docs/*.md"))
	files := testkit.Files{}
	for _, name := range append(top, docs...) {
		data, err := os.ReadFile(name)
		testkit.Check(t, err)
		files[name] = strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	return files
}

// blocks returns the fenced blocks of a page that are in a language.
func blocks(page, language string) (all []string) {
	for _, m := range regexp.MustCompile("(?s)```"+language+"\r?\n(.*?)```").FindAllStringSubmatch(page, -1) {
		all = append(all, m[1])
	}
	return all
}

// In a console block, each line after a "$" is run, and must print what follows it.
func TestTheDocsShowWhatCommandsPrint(t *testing.T) {
	shell, run := testkit.Program(t, "bash"), 0
	for name, page := range pages(t) {
		dir := t.TempDir()
		testkit.ReadTree(t, testkit.Path("testdata/example")).Write(t, filepath.Join(dir, "testdata", "example"))
		for _, step := range strings.Split("\n"+strings.Join(blocks(page, "console"), ""), "\n$ ")[1:] {
			line, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", ""), "\n")
			got := output(t, command(dir, shell, "-o", "pipefail", "-c", strings.Replace(line, "go run ./cmd/tokmerge",
				"tokmerge", 1)))
			testkit.Equal(t, filepath.Base(name)+": "+line, strings.TrimRight(got, "\n"), strings.TrimRight(want, "\n"))
			run++
		}
	}
	if run == 0 {
		t.Fatal("the docs have no commands")
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for name, page := range pages(t) {
		page = regexp.MustCompile("`[^`\n]*`").ReplaceAllString(page, "") // Code may look like a link.
		for _, m := range regexp.MustCompile(`\]\(([^):# ]+)[)#]`).FindAllStringSubmatch(page, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(name), m[1]))
			testkit.Check(t, err)
		}
	}
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	manual := pages(t)[testkit.Path("docs/commands.md")]
	for _, name := range strings.Fields("merge update split verify check integrate compare export query") {
		help := output(t, command(".", binary, name, "--help"))
		testkit.Contains(t, manual, regexp.MustCompile(`--[a-z-]+`).FindAllString(help, -1)...)
	}
}

func TestPackagesImportOnlyDownTheTableOfTheArchitecture(t *testing.T) {
	const module = "github.com/tokmerge/tokmerge/"
	const frozen = module + "internal/store/restore"
	_, table, _ := strings.Cut(pages(t)[testkit.Path("docs/architecture.md")], "| Packages |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for i, line := range strings.Split(table, "\n")[2:] {
		for name := range strings.SplitSeq(strings.Split(line, "|")[1], ",") {
			rows[strings.Trim(name, " `")] = i
		}
	}
	row := func(imported string) int {
		name := strings.TrimPrefix(strings.TrimPrefix(imported, module), "internal/")
		for folder := name; folder != "."; folder = path.Dir(folder) {
			if row, listed := rows[folder]; listed {
				return row
			}
		}
		t.Fatalf("the table lacks %s", name)
		return 0
	}
	listing := output(t, command(".", "go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Imports " "}}`,
		module+"cli", module+"format", module+"query", module+"carry", module+"compare"))
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) && row(imported) < row(paths[0]) {
				t.Errorf("%s imports %s, which is above it", paths[0], imported)
			}
			if imported == frozen+"/sourceview" && paths[0] != frozen {
				t.Errorf("%s imports sourceview, which is only for the frozen writers", paths[0])
			}
		}
	}
}
