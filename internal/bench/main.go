// Bench measures tokmerge beside its peers, and prints ratios from one run. docs/performance.md has
// the method and the figures.
//
//	go run ./internal/bench [-corpus A,B] [-taggers A,B] [-project A,B,...] [-only PARTS] [-rounds N]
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
	query := flag.String("query", `pos=/N.*/ . pos & tok _o_ #2`, "the `QUERY` to time")
	only := flag.String("only", "corpus,document,taggers,commands,scaling", "the `PARTS` to run")
	rounds := flag.Int("rounds", 5, "take the median of `N` runs")
	flag.Parse()

	b := &bench{rounds: max(1, *rounds)}
	if b.dir, err = os.MkdirTemp("", "tokmerge-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	b.binary = b.path("tokmerge")
	if out, err := exec.Command("go", "build", "-o", b.binary, "github.com/tokmerge/tokmerge/cmd/tokmerge").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	parts := map[string]func() error{
		"corpus":   func() error { return b.corpus(*corpus) },
		"document": b.document,
		"taggers":  func() error { return b.taggers(*taggers) },
		"commands": func() error { return b.commands(*project, *query) },
		"scaling":  func() error { return b.scaling(*query) },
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

// paula times the main job, and returns what merging cost and the size of the input.
func (b *bench) paula(title string, p pair) (cost, int64, error) {
	files, size, err := p.xmlFiles()
	if err != nil {
		return cost{}, 0, err
	}
	merged := b.path("merged")
	jobs := []job{
		b.tokmerge("merge", "merged", "merge", "a="+p[0], "b="+p[1]),
		b.tokmerge("split", "split", "split", merged),
		b.tokmerge("verify", "", "verify", merged),
		{"cp -r", []string{"sh", "-c", `mkdir "$0" && cp -r "$1" "$0/a" && cp -r "$2" "$0/b"`, b.path("copy"), p[0], p[1]}, b.path("copy")},
	}
	if _, err := exec.LookPath("xmllint"); err == nil {
		jobs = append(jobs, job{"xmllint", append([]string{"xmllint", "--stream", "--noout"}, files...), ""})
	}
	costs, err := b.table(fmt.Sprintf("%s: %d MB in %d XML files", title, size/1e6, len(files)), len(jobs)-1, jobs)
	if err != nil {
		return cost{}, 0, err
	}
	return costs[0], size, nil
}

func (b *bench) corpus(flag string) error {
	p, err := given(flag, func() (pair, error) { return paulaPair(b.path("corpus"), 120, 1000) })
	if err != nil {
		return err
	}
	merge, _, err := b.paula("A corpus", p)
	if err != nil {
		return err
	}
	return b.against("Pepper", "TOKMERGE_PEPPER", p, merge)
}

func (b *bench) document() error {
	p, err := paulaPair(b.path("document"), 0, 950_000)
	if err != nil {
		return err
	}
	merge, size, err := b.paula("One document of a million tokens a side", p)
	if err == nil {
		fmt.Printf("  merge needs %.1f times the input in memory\n", float64(merge.memory)/float64(size))
	}
	return errors.Join(err, os.RemoveAll(b.path("document")))
}

const taggerWords = 63_000

func (b *bench) taggers(flag string) error {
	p, err := given(flag, func() (pair, error) { return taggerPair(b.path("taggers"), taggerWords) })
	if err != nil {
		return err
	}
	costs, err := b.table("Two taggers' files", 0, []job{b.tokmerge("merge", "merged", "merge", "a="+p[0], "b="+p[1])})
	if err != nil {
		return err
	}
	fmt.Printf("  merge needs %d bytes a word, if there are %d\n", costs[0].memory/taggerWords, taggerWords)
	return b.against("CoNLL-Merge", "TOKMERGE_CONLL_MERGE", p, costs[0])
}

// everyCommand returns merge, check and all other commands on what merge writes.
func (b *bench) everyCommand(inputs []string, query string) []job {
	merged := b.path("merged")
	jobs := []job{
		b.tokmerge("merge", "merged", append([]string{"merge"}, inputs...)...),
		b.tokmerge("check", "", "check", merged),
		b.tokmerge("query", "", "query", merged, query, "--count"),
		b.tokmerge("split", "out", "split", merged),
		b.tokmerge("verify", "", "verify", merged),
		b.tokmerge("integrate", "out", "integrate", merged),
		b.tokmerge("compare", "", "compare", merged),
	}
	for _, format := range strings.Fields("tsv csv html conllu ptb tiger inline tupp") {
		jobs = append(jobs, b.tokmerge("export "+format, "out", "export", merged, "--to", format))
	}
	return jobs
}

func (b *bench) commands(flag, query string) error {
	inputs := strings.Split(flag, ",")
	if flag == "" {
		p, err := taggerPair(b.path("taggers"), taggerWords)
		if inputs = p[:]; err != nil {
			return err
		}
	}
	costs, err := b.table("Every command on one project", 0, b.everyCommand(inputs, query))
	if err == nil {
		fmt.Printf("  the query takes %.2f × check\n", costs[2].over(costs[1]))
	}
	return err
}

func (b *bench) scaling(query string) error {
	shapes := []struct {
		title string
		make  func(dir string, scale int) (pair, error)
	}{
		{"tokens of two taggers", func(dir string, scale int) (pair, error) { return taggerPair(dir, 40_000*scale) }},
		{"documents of a corpus", func(dir string, scale int) (pair, error) { return paulaPair(dir, 30*scale, 300) }},
	}
	for i, shape := range shapes {
		var costs [2][]cost
		var jobs []job
		for k, scale := range []int{1, 10} {
			p, err := shape.make(b.path(fmt.Sprint("scale", i, k)), scale)
			if err != nil {
				return err
			}
			jobs = b.everyCommand(p[:], query)
			if costs[k], err = measure(b.rounds, jobs...); err != nil {
				return err
			}
		}
		fmt.Printf("\nTen times the %s\n", shape.title)
		for k, j := range jobs {
			small, large := costs[0][k], costs[1][k]
			fmt.Printf("  %-16s %7.3f s → %7.3f s  %5.1f × the time  %4d MiB → %4d MiB\n",
				j.name, small.wall.Seconds(), large.wall.Seconds(), large.over(small), small.memory>>20, large.memory>>20)
		}
	}
	return nil
}
