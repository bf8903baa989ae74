package main_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// binary is the command, built once for the tests here, which run it as a process.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "tokmerge-test")
	if err == nil {
		binary = filepath.Join(dir, "tokmerge")
		if runtime.GOOS == "windows" {
			binary += ".exe"
		}
		err = exec.Command("go", "build", "-o", binary, ".").Run()
	}
	if err != nil {
		fmt.Println("cannot build the command:", err)
		os.Exit(1)
	}
	defer os.RemoveAll(dir)
	m.Run()
}

// command prepares a program to run in a folder, with tokmerge on its PATH.
func command(dir, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"))
	return cmd
}

// output returns the standard output of a program that must succeed.
func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", cmd, err, out, stderr.String())
	}
	return string(out)
}

func TestCompletion(t *testing.T) {
	const bash = `eval "$(tokmerge completion bash)"; COMP_WORDS=(%s); ` +
		`COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _tokmerge; echo "${COMPREPLY[*]}"`
	for shell, complete := range map[string]func(line string) string{
		"bash": func(line string) string { return fmt.Sprintf(bash, line) },
		"fish": func(line string) string {
			return "tokmerge completion fish | source; complete -C '" + line + "' | cut -f1"
		},
		"zsh": func(line string) string { // which calls the function for bash through an adapter
			return `eval "$(tokmerge completion zsh)"; compadd() { print -r -- ${(M)@:#$words[-1]*} }; ` +
				`words=(` + line + `); CURRENT=$#words; ${=_comps[tokmerge]}; true`
		},
	} {
		t.Run(shell, func(t *testing.T) {
			for line, want := range map[string]string{
				"tokmerge spl": "split", "tokmerge merge a --keep": "--keep-going", "tokmerge export a --to ht": "html",
			} {
				cmd := command(t.TempDir(), testkit.Program(t, shell), "-c", complete(line))
				cmd.Env = append(cmd.Env, "HOME="+t.TempDir())
				testkit.Equal(t, line, strings.TrimSpace(output(t, cmd)), want)
			}
		})
	}
}
