package cli_test

import (
	"context"
	"errors"
	"flag"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tokmerge/tokmerge/cli"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

var update = flag.Bool("update", false, "write the expected files of the scripts anew")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"tokmerge": func() { os.Exit(cli.Run(context.Background(), os.Args[1:], os.Stdout, os.Stderr)) },
	})
}

// TestScripts runs each file in testdata/script in a folder that holds the example.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		UpdateScripts:       *update,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(env.WorkDir, os.DirFS(testkit.Path("testdata/example")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARGUMENT... runs tokmerge.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("tokmerge", args[1:]...)); ok {
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("the exit code is %d", code)
				}
			},
			// same FOLDER FOLDER compares all bytes.
			"same": func(ts *testscript.TestScript, negated bool, args []string) {
				a, b := testkit.ReadTree(t, ts.MkAbs(args[0])), testkit.ReadTree(t, ts.MkAbs(args[1]))
				if maps.Equal(a, b) == negated {
					ts.Fatalf("the folders compare so:\n%s", cmp.Diff(a, b))
				}
			},
			// copy FOLDER NEW copies a folder.
			"copy": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
			},
			// replace FILE OLD NEW changes one place.
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				before, after, ok := strings.Cut(ts.ReadFile(args[0]), args[1])
				if !ok {
					ts.Fatalf("there is no such place")
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(before+args[2]+after), 0o666))
			},
			// clean fails if a run has left a hidden folder.
			"clean": func(ts *testscript.TestScript, _ bool, _ []string) {
				if left, _ := filepath.Glob(ts.MkAbs(".tokmerge-*")); left != nil {
					ts.Fatalf("%v is left", left)
				}
			},
		},
	})
}
