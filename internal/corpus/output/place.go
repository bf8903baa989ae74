package output

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file checks where an output goes.

func exists(name string) bool {
	_, err := os.Lstat(name)
	return !errors.Is(err, fs.ErrNotExist)
}

// resolve returns an absolute path without symbolic links. The last names of the path need not exist.
func resolve(name string) (string, error) {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		if !filepath.IsAbs(resolved) {
			cwd, err := os.Getwd()
			if err == nil {
				cwd, err = filepath.EvalSymlinks(cwd)
			}
			return filepath.Join(cwd, resolved), err
		}
		return resolved, nil
	} else if !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	dir, base := filepath.Split(strings.TrimRight(filepath.FromSlash(name), string(filepath.Separator)))
	if dir == "" {
		dir = "."
	}
	if dir == name {
		return "", fs.ErrNotExist
	}
	dir, err := resolve(dir)
	return filepath.Join(dir, base), err
}

// within reports whether inner is outer or lies in it. It compares files instead of names, since a disk may ignore
// case.
func within(inner, outer string) bool {
	outerInfo, err := os.Stat(outer)
	for ; err == nil; inner = filepath.Dir(inner) {
		if info, err := os.Stat(inner); err == nil && os.SameFile(info, outerInfo) {
			return true
		}
		if inner == filepath.Dir(inner) {
			break
		}
	}
	return false
}

func (o *Output) checkOverlap(input string) error {
	if !exists(input) { // The input is standard input.
		return nil
	}
	if info, err := os.Stat(input); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil
	}
	resolved, err := resolve(input)
	if err != nil {
		return o.failed(err)
	}
	switch inside, holds := within(o.target, resolved), within(resolved, o.target); {
	case inside && holds:
		return fault.InFile(o.name, "the output is the input %s; choose another place", input)
	case inside:
		return fault.InFile(o.name, "the output lies inside the input %s; choose another place", input)
	case holds:
		return fault.InFile(o.name, "the output holds the input %s; choose another place", input)
	}
	return nil
}

// replaces reports whether there is something at the target. It fails if that may not be replaced.
func (o *Output) replaces(fresh string) (bool, error) {
	info, err := os.Lstat(o.target)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, o.failed(err)
	}
	if o.options.InPlace {
		return true, nil
	}
	switch entries, err := os.ReadDir(o.target); {
	case !o.options.File && err == nil && len(entries) == 0:
	case !o.options.Force:
		return false, fault.InFile(o.name, "this exists already; choose another place, or replace it with --force")
	case o.options.File && !info.Mode().IsRegular(), !o.options.File && !info.IsDir():
		return false, o.cannotReplace(".")
	default:
		if name := o.options.Kind.Foreign(o.target, fresh); name != "" {
			return false, o.cannotReplace(name)
		}
	}
	return true, nil
}

func (o *Output) cannotReplace(name string) error {
	return fault.InFile(path.Join(filepath.ToSlash(o.name), name),
		"--force replaces only what this command wrote in this format, and never a source; this is something "+
			"else, or was edited; move it away, or choose another place")
}
