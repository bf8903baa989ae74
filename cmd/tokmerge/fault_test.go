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
	"syscall"
	"testing"
	"time"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

const documents = 40

// workplace returns a folder with the corpora a and b, and a merge of them in out.
func workplace(t *testing.T) (dir string, old testkit.Files) {
	t.Helper()
	dir = t.TempDir()
	for i := range documents {
		sample.Cut(strings.Repeat("[does][n't] ", 100)).Write(t, filepath.Join(dir, "a", fmt.Sprint(i)))
		sample.Cut(strings.Repeat("[doesn]['][t] ", 100)).Write(t, filepath.Join(dir, "b", fmt.Sprint(i)))
	}
	output(t, command(dir, binary, "merge", "a", "b", "-o", "out"))
	return dir, testkit.ReadTree(t, filepath.Join(dir, "out"))
}

// replacing is a merge that gives other bytes than the one in out.
var replacing = []string{"merge", "a", "b", "--tokens", "b", "--verify", "--force", "-o", "out"}

// signalWhen starts a merge, and sends it a signal once it has begun so many documents.
func signalWhen(t *testing.T, dir string, begun int, signal os.Signal) (code int) {
	t.Helper()
	cmd, done := command(dir, binary, replacing...), make(chan int, 1)
	testkit.Check(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // the exit code tells all
		done <- cmd.ProcessState.ExitCode()
	}()
	for len(done) == 0 {
		if folders, _ := filepath.Glob(filepath.Join(dir, ".tokmerge-*/new/out/*")); len(folders) >= begun {
			_ = cmd.Process.Signal(signal) // it may just have ended
			break
		}
		time.Sleep(100 * time.Microsecond)
	}
	return <-done
}

func leftOver(dir string) []string {
	left, _ := filepath.Glob(filepath.Join(dir, ".tokmerge-*"))
	return left
}

func TestAKilledRunLeavesOneWholeOutput(t *testing.T) {
	dir, old := workplace(t)
	output(t, command(dir, binary, append(replacing, "-o", "fresh")...))
	fresh, killed := testkit.ReadTree(t, filepath.Join(dir, "fresh")), 0
	for begun := 0; begun <= documents+1; begun += 1 + begun/4 {
		if signalWhen(t, dir, begun, os.Kill) < 0 {
			killed++
		}
		if got := testkit.ReadTree(t, filepath.Join(dir, "out")); !maps.Equal(got, old) && !maps.Equal(got, fresh) {
			t.Fatalf("killed after %d documents, the output is neither the old nor the new", begun)
		}
	}
	if killed == 0 {
		t.Fatal("every run was over before it could be killed")
	}
	output(t, command(dir, binary, replacing...))
	testkit.Equal(t, "the output of the next run", testkit.ReadTree(t, filepath.Join(dir, "out")), fresh)
	for _, stage := range leftOver(dir) { // one killed before its first write is empty, and stays
		testkit.Equal(t, "what the next run left", testkit.ReadTree(t, stage), testkit.Files{})
	}
}

func TestAnInterruptCleansUp(t *testing.T) {
	for range 10 { // on a busy machine the run may be over before the signal comes
		dir, old := workplace(t)
		if code := signalWhen(t, dir, 2, syscall.SIGINT); code != 0 {
			testkit.Equal(t, "the exit code", code, 130)
			testkit.Equal(t, "the output", testkit.ReadTree(t, filepath.Join(dir, "out")), old)
			testkit.Equal(t, "what is left", leftOver(dir), nil)
			return
		}
	}
	t.Fatal("no run was interrupted")
}

func TestAFailedWriteLeavesTheOldOutput(t *testing.T) {
	dir, old := workplace(t)
	for _, args := range []string{
		strings.Join(replacing, " "), "split out -o back", "export out --to tsv -o table.tsv",
	} {
		out, err := command(dir, "sh", "-c", "trap '' XFSZ; ulimit -f 8; exec tokmerge "+args).CombinedOutput()
		exit, _ := errors.AsType[*exec.ExitError](err)
		if exit == nil || exit.ExitCode() != 2 {
			t.Fatalf("%s ends with %v: %s", args, err, out)
		}
		testkit.Contains(t, string(out), "cannot write: file too large")
	}
	testkit.Equal(t, "the output", testkit.ReadTree(t, filepath.Join(dir, "out")), old)
	entries, err := os.ReadDir(dir)
	testkit.Check(t, err)
	testkit.Equal(t, "the number of things in the folder", len(entries), len([]string{"a", "b", "out"}))
}

// A reader that opened a named pipe would wait for ever, so passing shows that none did.
func TestNoDTDOrEntityIsLoaded(t *testing.T) {
	dir := t.TempDir()
	testkit.Check(t, syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o666))
	files := sample.Cut("[a]")
	for name := range files {
		files.Replace(t, name, "<paula ", `<!DOCTYPE paula SYSTEM "../pipe" [<!ENTITY % p SYSTEM "../pipe"> %p; `+
			`<!ENTITY e SYSTEM "../pipe">]><paula `)
	}
	files.Replace(t, "d.tok.xml", "//body", "/paula/body").Replace(t, "d.tok_pos.xml", `"#t1"`, `"../pipe#t1"`).Write(t,
		filepath.Join(dir, "a"))
	testkit.Contains(t, output(t, command(dir, binary, "merge", "x=a", "y=a", "--verify", "-o", "out")), "y: ok")

	files.Replace(t, "d.text.xml", ">a<", ">&e;<").Write(t, filepath.Join(dir, "a"))
	out, _ := command(dir, binary, "check", "a").Output()
	testkit.Contains(t, string(out), "&e; is neither")
}
