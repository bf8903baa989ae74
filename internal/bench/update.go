package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"
)

// update replaces one document of many. The jobs take turns, so each undoes the one before, and has a change to make.
func (b *bench) update() error {
	const documents, words = 1000, 500
	p, rerun := pair{b.path("update/a"), b.path("update/b")}, b.path("update/rerun")
	var errs []error
	for i := range documents {
		t, name := newText(words, uint64(i)), fmt.Sprintf("%04d.tsv", i)
		errs = append(errs, t.writeColumns(filepath.Join(p[0], name), 0), t.writeColumns(filepath.Join(p[1], name), 1))
		if i == documents/2 {
			errs = append(errs, t.writeColumns(filepath.Join(rerun, name), 0))
		}
	}
	_, err := b.tokmerge("merge", "update/project", "merge", p[0], p[1]).run()
	if err := errors.Join(append(errs, err)...); err != nil {
		return err
	}
	project, began := b.path("update/project"), time.Now()
	_, err = b.table("One document of 1,000 replaced", 0, []job{
		b.tokmerge("merge", "merged", "merge", p[0], p[1]),
		b.tokmerge("given that one", "", "update", project, "b="+rerun),
		b.tokmerge("given all", "", "update", project, "b="+p[1]),
	})
	if err != nil {
		return err
	}
	written, all, err := filesSince(project, began)
	fmt.Printf("  %d of its %d files were written\n", written, all)
	return err
}

// filesSince counts the files of a folder, and those that have been written since some time.
func filesSince(dir string, since time.Time) (written, all int, _ error) {
	err := filepath.WalkDir(dir, func(_ string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		info, err := d.Info()
		all++
		if err == nil && info.ModTime().After(since) {
			written++
		}
		return err
	})
	return written, all, err
}
