package corpus

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/export"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/xpointer"
)

// This file tells what --force may replace: only what the command at hand could have written.

// allFiles reports whether keep accepts every file below dir, and there is nothing but files and
// folders. It gets each file's folder on disk, and its name.
func allFiles(dir string, keep func(folder, name string) bool) bool {
	return filepath.WalkDir(dir, func(p string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && d.Name() != ".DS_Store" && (!d.Type().IsRegular() || !keep(filepath.Dir(p), d.Name())) {
			return fs.ErrInvalid
		}
		return err
	}) == nil
}

// isMerged reports whether dir is a merged project to which nothing but layers was added.
func isMerged(dir, _ string) bool {
	var at string
	var manifest *project.Manifest
	return allFiles(dir, func(folder, name string) bool {
		if folder != at {
			data, _ := os.ReadFile(filepath.Join(folder, project.ManifestName)) // no file is no manifest
			manifest, _ = project.ParseManifest(data)
			at = folder
		}
		return manifest != nil && (xpointer.IsXML(name) || manifest.Supplied(name) || manifest.Integrated ||
			slices.ContainsFunc(manifest.Sources, func(s project.Source) bool {
				return slices.ContainsFunc(s.Files, func(f project.File) bool { return f.As == name })
			}))
	})
}

// isLike reports whether an old output is of a kind with the fresh one: each of its files has a
// namesake there, or is a layer or DTD of a document that both have. A merged project is not.
func isLike(old, fresh string) bool {
	return fresh == "" || allFiles(old, func(folder, name string) bool {
		rel, _ := filepath.Rel(old, folder)
		if _, err := os.Lstat(filepath.Join(fresh, rel, name)); err == nil {
			return true
		}
		entries, _ := os.ReadDir(folder)
		shared := slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
			_, err := os.Lstat(filepath.Join(fresh, rel, e.Name()))
			return err == nil && strings.HasSuffix(e.Name(), "text.xml")
		})
		return shared && (xpointer.IsXML(name) || strings.HasSuffix(name, ".dtd"))
	})
}

// isSplitOf returns a test for an old output that holds nothing but folders named for labels.
func isSplitOf(labels []string) func(old, _ string) bool {
	return func(old, _ string) bool {
		entries, err := os.ReadDir(old)
		return err == nil && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
			return e.Name() != ".DS_Store" && (!e.IsDir() || !slices.Contains(labels, e.Name()))
		})
	}
}

// isExport reports whether old is a file, or a folder of files, that begin as exports do.
func isExport(old, _ string) bool {
	return allFiles(old, func(folder, name string) bool {
		f, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			return false
		}
		defer f.Close()
		start, err := io.ReadAll(io.LimitReader(f, 64<<10))
		return err == nil && export.Resembles(string(start))
	})
}
