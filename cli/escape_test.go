package cli_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestNamesDoNotSteerTheTerminal(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a name cannot hold a control character here")
	}
	const red = "\x1b[31m\u009b\r"
	t.Chdir(testkit.Files{"a/x.tsv": "Ada\tX\n", "b/x.tsv": "Ada\tY\n", "b/" + red + ".tsv": "Lin\tY\n"}.
		Write(t, t.TempDir()))
	summary, warning := exits(t, 0, "merge", "a", "b", "-o", red)
	_, failure := exits(t, 2, "check", red+"gone")
	for _, text := range []string{summary, warning, failure} {
		testkit.Contains(t, text, "␛[31m\uFFFD␍")
		testkit.Equal(t, "a control character in "+text, strings.ContainsAny(text, "\x1b\u009b\r"), false)
	}
}

func TestJSONKeepsControlCharacters(t *testing.T) {
	dir := testkit.Files{"a.tsv": "A\u009bda\tX\n"}.Write(t, t.TempDir())
	testkit.Contains(t, run(t, "query", dir+"/a.tsv", "tok", "--json"), "A\u009bda")
}
