package cli_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/cli"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// exits runs tokmerge within the test, and returns its standard output and error.
func exits(t testing.TB, code int, args ...string) (string, string) {
	t.Helper()
	var stdout, stderr strings.Builder
	if got := cli.Run(t.Context(), args, &stdout, &stderr); got != code {
		t.Fatalf("tokmerge %s exits %d, not %d:\n%.2000s%.2000s", strings.Join(args, " "), got, code, stdout.String(),
			stderr.String())
	}
	return stdout.String(), stderr.String()
}

func run(t testing.TB, args ...string) string {
	t.Helper()
	stdout, _ := exits(t, 0, args...)
	return stdout
}

func runJSON[T any](t testing.TB, args ...string) (result T) {
	t.Helper()
	testkit.Check(t, json.Unmarshal([]byte(run(t, append(args, "--json")...)), &result))
	return result
}

// merged runs a merge, and returns its output.
func merged(t testing.TB, args ...string) string {
	t.Helper()
	out := t.TempDir() + "/merged"
	run(t, append([]string{"merge", "-o", out}, args...)...)
	return out
}
