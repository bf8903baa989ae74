package cli_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/cli"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// A brittleWriter panics at its first use.
type brittleWriter struct {
	text strings.Builder
	used bool
}

func (w *brittleWriter) Write(b []byte) (int, error) {
	if !w.used {
		w.used = true
		panic("out of order")
	}
	return w.text.Write(b)
}

func TestAPanicIsReportedAsADefect(t *testing.T) {
	files := testkit.Files{"a/x.tsv": "Ada\tX\n", "a/y.tsv": "Lin\tX\n", "b/x.tsv": "Ada\tY\n"}
	t.Chdir(files.Write(t, t.TempDir()))
	var stderr brittleWriter // the warning about y comes while the output is being written
	testkit.Equal(t, "the exit code", cli.Run(t.Context(), strings.Fields("merge a b -o out"), io.Discard, &stderr), 2)
	testkit.Contains(t, stderr.text.String(), "defect", "out of order at cli/defect_test.go")
	testkit.Equal(t, "the lines", strings.Count(stderr.text.String(), "\n"), 1)
	left, err := filepath.Glob("*")
	testkit.Check(t, err)
	testkit.Equal(t, "what is left", left, []string{"a", "b"})
}
