//go:build unix

package main_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// withRerun returns a workplace with a corpus c, which has the first documents of b cut otherwise.
func withRerun(t *testing.T, count int) (dir string, old testkit.Files) {
	t.Helper()
	dir, old = workplace(t)
	for i := range count {
		sample.Cut(strings.Repeat("[do][esn't] ", 100)).Write(t, filepath.Join(dir, "c", fmt.Sprint(i)))
	}
	return dir, old
}

// killWhen starts an update, and kills it once a path exists in its hidden folder. It reports whether it was in time.
func killWhen(t *testing.T, dir, path string, args ...string) bool {
	t.Helper()
	cmd, done := command(dir, binary, args...), make(chan int, 1)
	testkit.Check(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // The exit code tells all.
		done <- cmd.ProcessState.ExitCode()
	}()
	for len(done) == 0 {
		if found, _ := filepath.Glob(filepath.Join(dir, ".tokmerge-*", path)); found != nil {
			_ = cmd.Process.Kill() // It may just have ended.
			break
		}
		time.Sleep(50 * time.Microsecond)
	}
	return <-done < 0
}

func TestAKilledUpdateLeavesOneWholeProject(t *testing.T) {
	for _, count := range []int{1, documents / 2} {
		dir, old := withRerun(t, count)
		project, killed := filepath.Join(dir, "out"), 0
		output(t, command(dir, binary, "update", "out", "b=c", "-o", "fresh"))
		fresh := testkit.ReadTree(t, filepath.Join(dir, "fresh"))
		for _, moment := range []string{"new", "aside*/b", "new/out/0", "twin", "twin/*", "twin/9/tokmerge.json"} {
			for _, stage := range leftOver(dir) {
				testkit.Check(t, os.RemoveAll(stage))
			}
			if killWhen(t, dir, moment, "update", "out", "b=c") {
				killed++
			}
			got := testkit.ReadTree(t, project)
			if !maps.Equal(got, old) && !maps.Equal(got, fresh) {
				t.Fatalf("killed at %s, the project is neither the old nor the new", moment)
			}
			if maps.Equal(got, fresh) {
				output(t, command(dir, binary, "update", "out", "b=b"))
			}
		}
		if killed == 0 {
			t.Fatal("every run was over before it could be killed")
		}
		output(t, command(dir, binary, "update", "out", "b=c"))
		testkit.Equal(t, "the project after the next run", testkit.ReadTree(t, project), fresh)
	}
}

func TestAFailedUpdateLeavesTheOldProject(t *testing.T) {
	dir, _ := withRerun(t, 2)
	output(t, command(dir, binary, "merge", "a", "b", "-o", "out.zip"))
	old := testkit.ReadTree(t, dir)
	for _, args := range []string{"out b=c", "out --drop a", "out.zip b=c"} {
		out, err := command(dir, "sh", "-c", "trap '' XFSZ; ulimit -f 8; exec tokmerge update "+args).CombinedOutput()
		if exit, _ := errors.AsType[*exec.ExitError](err); exit == nil || exit.ExitCode() != 2 {
			t.Fatalf("%s ends with %v: %s", args, err, out)
		}
		testkit.Contains(t, string(out), "cannot write: file too large")
	}
	testkit.Equal(t, "the files", testkit.ReadTree(t, dir), old)
}

func TestUpdatesAtOnceAllTakeEffect(t *testing.T) {
	dir, _ := withRerun(t, documents)
	output(t, command(dir, binary, "merge", "a", "b", "-o", "out.zip"))
	for _, project := range []string{"out", "out.zip"} {
		var runs []*exec.Cmd
		for _, change := range []string{"b=c", "--drop=a", "d=a"} {
			runs = append(runs, command(dir, binary, "update", project, change))
			testkit.Check(t, runs[len(runs)-1].Start())
		}
		for _, run := range runs {
			testkit.Check(t, run.Wait())
		}
		output(t, command(dir, binary, "merge", "b=c", "d=a", "-o", filepath.Join("fresh", project)))
	}
	got := testkit.ReadTree(t, dir)
	for name, want := range testkit.ReadTree(t, filepath.Join(dir, "fresh")) {
		testkit.Equal(t, name, got[name], want)
	}
	testkit.Equal(t, "what is left", leftOver(dir), nil)
}

func TestAShellInTheProjectSeesTheUpdate(t *testing.T) {
	dir, _ := withRerun(t, 2)
	const script = "cd out && tokmerge update . b=../c && cat ./tokmerge.json"
	testkit.Contains(t, output(t, command(dir, "sh", "-c", script)), `"labels":["a","b"]`)
}
