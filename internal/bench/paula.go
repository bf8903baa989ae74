package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
)

// This file has the parts on PAULA.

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
		{
			"cp -r", []string{
				"sh", "-c", `mkdir "$0" && cp -r "$1" "$0/a" && cp -r "$2" "$0/b"`, b.path("copy"), p[0], p[1],
			}, b.path("copy"),
		},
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
