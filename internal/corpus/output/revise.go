package output

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// This file changes some files of a folder, all at once, and leaves the others as they are.

// IsAt reports whether two paths lead to the same folder or file.
func IsAt(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// A revision is the files in which a folder is to change. Their paths have slashes, and start at the folder.
type revision struct {
	from        string // This folder has the files to put.
	put, remove []string
}

// Revise publishes an output that has only some files of the folder at its target. superseded names the old files that
// those stand for: one that the output lacks is removed. A file whose bytes stay the same is not touched.
//
// No system changes several files at once. So Revise makes a twin of the smallest folder that has all changes, out of
// hard links, changes that, and exchanges the two. The caller must hold the target.
func (o *Output) Revise(ctx context.Context, superseded map[string]bool) error {
	r, err := o.compare(superseded)
	if err != nil || len(r.put)+len(r.remove) == 0 {
		return err
	}
	if err := o.checkNoLinks(slices.Concat(r.put, r.remove)); err != nil {
		return err
	}
	top := r.narrow(o.target)
	original, twin := filepath.Join(o.target, top), filepath.Join(o.stage, "twin")
	if err := linkTree(ctx, original, twin); err != nil {
		return o.failed(err)
	}
	if err := r.applyTo(twin); err != nil {
		return o.failed(err)
	}
	hold, err := tryToHold(twin) // It may stand in the target's place for a while.
	if err != nil {
		return o.failed(err)
	}
	defer hold.Close()
	if err := ctx.Err(); err != nil {
		return err
	}
	if exchange(twin, original) != nil {
		return o.failed(o.replaceInTwoSteps(twin, original))
	}
	// The change is made. The original now follows suit out of sight and takes its place again, so that a shell or an
	// editor that has it open is not left in a folder that is gone. If that fails, the twin stays.
	if r.applyTo(twin) == nil {
		_ = exchange(twin, original)
	}
	return nil
}

// compare finds the files that are new, changed or gone.
func (o *Output) compare(superseded map[string]bool) (*revision, error) {
	r := &revision{from: o.Path()}
	var written []string
	err := fs.WalkDir(os.DirFS(r.from), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			written = append(written, name)
		}
		return err
	})
	if err != nil {
		return nil, o.failed(err)
	}
	old, fresh := OpenTree(o.target), OpenTree(r.from)
	same := make([]bool, len(written))
	parallel.Each(len(written), func(i int) { same[i] = sameBytes(old.at(written[i]), fresh.at(written[i])) })
	stays := make(map[string]bool, len(written))
	for i, name := range written {
		stays[name] = true
		if same[i] {
			continue
		}
		info, err := os.Lstat(old.at(name).onDisk)
		if err == nil && !info.IsDir() && !superseded[name] {
			return nil, ErrInTheWay(path.Join(filepath.ToSlash(o.name), name))
		}
		r.put = append(r.put, name)
	}
	for name := range superseded {
		if !stays[name] {
			r.remove = append(r.remove, name)
		}
	}
	return r, nil
}

// checkNoLinks fails if a file lies behind a symbolic link, where it could not change at once with the others.
func (o *Output) checkNoLinks(names []string) error {
	checked := map[string]bool{".": true}
	for _, name := range names {
		for dir := path.Dir(name); !checked[dir]; dir = path.Dir(dir) {
			checked[dir] = true
			if info, err := os.Lstat(filepath.Join(o.target, dir)); err == nil && info.Mode()&fs.ModeSymlink != 0 {
				return fault.InFile(path.Join(filepath.ToSlash(o.name), dir), "this is a symbolic link, and what lies "+
					"behind it cannot change in place; name an output with -o")
			}
		}
	}
	return nil
}

// ErrInTheWay returns the error for a file of the user's that has the name of one to be written.
func ErrInTheWay(place string) error {
	return fault.InFile(place, "this belongs to no source, and a file of the project needs its name; rename it")
}

// narrow returns the deepest folder of the target that holds all changes, and makes the paths start there.
func (r *revision) narrow(target string) (top string) {
	all := slices.Concat(r.put, r.remove)
	top = path.Dir(all[0])
	isOutside := func(name string) bool { return !strings.HasPrefix(name, top+"/") }
	isFolder := func(name string) bool {
		info, err := os.Lstat(filepath.Join(target, name))
		return err == nil && info.IsDir()
	}
	for top != "." && (slices.ContainsFunc(all, isOutside) || !isFolder(top)) {
		top = path.Dir(top)
	}
	if top == "." {
		return top
	}
	r.from = filepath.Join(r.from, top)
	for _, names := range [][]string{r.put, r.remove} {
		for i := range names {
			names[i] = names[i][len(top)+1:]
		}
	}
	return top
}

// applyTo changes a folder that nobody sees. It never writes into a file, since the twin shares those.
func (r *revision) applyTo(dir string) error {
	for _, name := range r.remove {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, name := range r.remove {
		// A folder goes with its last file.
		for above := path.Dir(name); above != "." && os.Remove(filepath.Join(dir, above)) == nil; {
			above = path.Dir(above)
		}
	}
	return parallel.Try(len(r.put), func(i int) error {
		to := filepath.Join(dir, r.put[i])
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return err
		}
		if err := os.Remove(to); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return link(filepath.Join(r.from, r.put[i]), to)
	})
}

// linkTree makes a folder that has the very files of another, at any depth.
func linkTree(ctx context.Context, from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	if err := os.Mkdir(to, info.Mode().Perm()|0o700); err != nil {
		return err
	}
	return parallel.Try(len(entries), func(i int) error {
		from, to := filepath.Join(from, entries[i].Name()), filepath.Join(to, entries[i].Name())
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case entries[i].IsDir():
			return linkTree(ctx, from, to)
		case entries[i].Type()&fs.ModeSymlink != 0:
			target, err := os.Readlink(from)
			if err != nil {
				return err
			}
			return os.Symlink(target, to)
		}
		return link(from, to)
	})
}

// link gives a file a second name, or copies it on a disk that has no hard links.
func link(from, to string) error {
	failure := os.Link(from, to)
	if failure == nil {
		return nil
	}
	info, err := os.Stat(from)
	if err != nil || !info.Mode().IsRegular() {
		return failure
	}
	original, err := os.Open(from)
	if err != nil {
		return err
	}
	defer original.Close()
	copied, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(copied, original)
	if err := errors.Join(err, copied.Close()); err != nil {
		return err
	}
	return os.Chtimes(to, info.ModTime(), info.ModTime())
}
