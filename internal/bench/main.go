// Bench measures tokmerge beside its peers, and prints ratios from one run. docs/performance.md has
// the method and the figures.
//
//	go run ./internal/bench [-corpus A,B] [-taggers A,B] [-parses A,B] [-project A,B,...] [-only PARTS] [-rounds N]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

type bench struct {
	dir, binary string
	rounds      int
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	corpus := flag.String("corpus", "", "two PAULA corpora of one text, as `A,B`, in place of made-up ones")
	taggers := flag.String("taggers", "", "two taggers' files, as `A,B`, in place of made-up ones")
	project := flag.String("project", "", "the `INPUTS` of a merge, with commas between, to time the other commands on")
	parses := flag.String("parses", "", "a reference and a system in CoNLL-U, as `A,B`, for the part scores")
	records := flag.String("records", "", "two files of records, as `A,B` with entities in A, in place of made-up ones")
	moreRecords := flag.String("more-records", "", "two files of ten times as many records, as `A,B`")
	query := flag.String("query", `pos=/N.*/ . pos & tok _o_ #2`, "the `QUERY` to time")
	only := flag.String("only", "corpus,document,taggers,commands,scaling,pieces,respelled,spans,zip,update",
		"the `PARTS` to run; there are also scores, records and large")
	rounds := flag.Int("rounds", 5, "take the median of `N` runs")
	flag.Parse()

	b := &bench{rounds: max(1, *rounds)}
	b.dir, err = os.MkdirTemp("", "tokmerge-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	b.binary = b.path("tokmerge")
	if out, err := exec.Command("go", "build", "-o", b.binary,
		"github.com/tokmerge/tokmerge/cmd/tokmerge").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	parts := map[string]func() error{
		"corpus":    func() error { return b.corpus(*corpus) },
		"document":  b.document,
		"taggers":   func() error { return b.taggers(*taggers) },
		"commands":  func() error { return b.commands(*project, *query) },
		"pieces":    b.pieces,
		"respelled": b.respelled,
		"spans":     b.spans,
		"zip":       b.zip,
		"update":    b.update,
		"records":   func() error { return b.records(*records, *moreRecords) },
		"large":     b.large,
		"scores":    func() error { return b.scores(*parses) },
		"scaling":   func() error { return b.scaling(*query) },
	}
	for name := range strings.SplitSeq(*only, ",") {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q", name)
		}
		if err := parts[name](); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// tokmerge returns the job for a command. One that writes gets its output as the last argument.
func (b *bench) tokmerge(name, output string, args ...string) job {
	if output != "" {
		output = b.path(output)
		args = append(slices.Clone(args), "-o", output)
	}
	return job{name, append([]string{b.binary}, args...), output}
}

// onText returns the job of merging one file on its raw text.
func (b *bench) onText(name, file, text string) job {
	return b.tokmerge(name, "merged", "merge", b.path(file), "--text", b.path(text))
}

// given returns the pair that a flag names, or else makes one.
func given(flag string, made func() (pair, error)) (pair, error) {
	if flag == "" {
		return made()
	}
	a, b, ok := strings.Cut(flag, ",")
	if !ok {
		return pair{}, fmt.Errorf("%q is not two paths with a comma between", flag)
	}
	return pair{a, b}, nil
}

// table measures jobs, and prints each with its ratio to the one at index base.
func (b *bench) table(title string, base int, jobs []job) ([]cost, error) {
	costs, err := measure(b.rounds, jobs...)
	if err != nil {
		return nil, err
	}
	fmt.Printf("\n%s\n", title)
	for i, c := range costs {
		fmt.Printf("  %-16s %v  %6.2f × %s\n", jobs[i].name, c, c.over(costs[base]), jobs[base].name)
	}
	return costs, nil
}

// against runs a peer once, since it takes long.
func (b *bench) against(name, variable string, p pair, ours cost) error {
	j, named := peer(name, variable, p, b.path("peer"))
	if !named {
		fmt.Printf("  %-16s not run: %s is not set\n", name, variable)
		return nil
	}
	c, err := j.run()
	if err == nil {
		fmt.Printf("  %-16s %v  %6.0f × merge\n", name, c, c.over(ours))
	}
	return err
}
