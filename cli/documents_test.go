package cli_test

import (
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestAPartDoesNotEndBetweenSignsThatTheSourcesPartDifferently(t *testing.T) {
	dir := testkit.Files{
		"a.tsv": "Moths\tN\nfly\tV\n.\tP\n:)\tP\n\nBats\tN\ndo\tV\n.\tP\n\nOwls\tN\nwatch\tV\n",
		"b.tsv": "Moths\tN\nfly\tV\n.\tP\n\n:)\tP\nBats\tN\ndo\tV\n.\tP\n\nOwls\tN\nwatch\tV\n",
	}.Write(t, t.TempDir())
	project := merged(t, filepath.Join(dir, "a.tsv"), filepath.Join(dir, "b.tsv"), "--documents", "2", "--min-aligned",
		"1")
	testkit.Equal(t, "the parts", run(t, "query", project, `"Owls"`, "--context", "0"), "part-2\t0-4\t\tOwls\t\n")
}

func TestADocumentTooLargeForMemory(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	rows := strings.Repeat("moths\tNNS\nfly\tVBP\n\n", 450_000)
	name := filepath.Join(testkit.Files{"a.tsv": rows}.Write(t, t.TempDir()), "a.tsv")
	_, refusal := exits(t, 2, "query", name, "tok", "--count", "--documents", "file")
	testkit.Contains(t, refusal, "too large for one merge; cut it with --documents")
	count, warning := exits(t, 0, "query", name, "tok", "--count")
	testkit.Equal(t, "the tokens", count, "900000\n")
	testkit.Contains(t, warning, "cut into parts")
}
