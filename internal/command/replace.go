package command

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/export"
	"github.com/tokmerge/tokmerge/internal/export/page"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// This file tells what --force may replace: only files that the command at hand can show that it
// wrote. Each function returns the first other file that it finds below old, or "".

// inTree calls do with the files of a folder or a zip. Anything else is itself the other file.
func inTree(name string, do func(fs.FS) string) string {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return do(os.DirFS(name))
	}
	archive, err := zip.OpenReader(name)
	if err != nil {
		return "."
	}
	defer archive.Close()
	return do(archive)
}

// firstOther returns the first file of a tree that ours does not accept.
func firstOther(tree fs.FS, ours func(name string) bool) (other string) {
	_ = fs.WalkDir(tree, ".", func(name string, d fs.DirEntry, err error) error { // it returns only SkipAll
		if err == nil && (d.IsDir() || d.Name() == ".DS_Store" || d.Type().IsRegular() && ours(name)) {
			return nil
		}
		other = name
		return fs.SkipAll
	})
	return other
}

// namesIn returns the files of a folder or a zip, as rename calls them.
func namesIn(output string, rename func(string) string) map[string]bool {
	names := map[string]bool{}
	inTree(output, func(tree fs.FS) string {
		return firstOther(tree, func(name string) bool {
			names[rename(name)] = true
			return true
		})
	})
	return names
}

// notOfProject accepts the files that the manifest or the annoSet of their folder lists.
func notOfProject(old, _ string) string {
	return inTree(old, func(tree fs.FS) string {
		listed := map[string]map[string]bool{} // by folder
		return firstOther(tree, func(name string) bool {
			dir := path.Dir(name)
			if listed[dir] == nil {
				listed[dir] = listedFiles(tree, dir)
			}
			return listed[dir][path.Base(name)]
		})
	})
}

func listedFiles(tree fs.FS, dir string) map[string]bool {
	data, _ := fs.ReadFile(tree, path.Join(dir, project.ManifestName)) // no file is no manifest
	manifest, err := project.ParseManifest(data)
	if err != nil {
		return map[string]bool{}
	}
	listed := manifest.SourceFiles()
	for _, name := range slices.Concat(manifest.DTDs, manifest.Others, []string{project.ManifestName}) {
		listed[name] = true
	}
	data, _ = fs.ReadFile(tree, path.Join(dir, project.AnnoSetName))
	if annoSet, err := standoff.Parse(project.AnnoSetName, string(data)); err == nil {
		listed[project.AnnoSetName] = true
		for i := range annoSet.Items().All() {
			listed[annoSet.Items().Get(i, standoff.Href)] = true
		}
	}
	return listed
}

// knownFiles are the names that a run with other flags would write. They are gathered as the input is
// read, so they can be asked for only once the fresh output is there.
type knownFiles struct{ names sync.Map }

func (k *knownFiles) add(dir string, names ...string) {
	for _, name := range names {
		k.names.Store(path.Join(dir, name), true)
	}
}

func (k *knownFiles) addSources(manifest *project.Manifest) {
	for _, source := range manifest.Sources {
		dir := path.Join(source.Label, source.Path)
		if source.Import != nil {
			k.add(dir, source.Import.Names()...)
		}
		for _, f := range source.Files {
			if path.IsAbs(f.Name) {
				k.add(source.Label, f.Name)
			} else if source.Import == nil {
				k.add(dir, f.Name)
			}
		}
	}
}

// foreign accepts the known files, and those that the fresh output has too.
func (k *knownFiles) foreign(old, fresh string) string {
	if fresh == "" {
		return ""
	}
	written := namesIn(fresh, path.Clean)
	return inTree(old, func(tree fs.FS) string {
		return firstOther(tree, func(name string) bool {
			_, known := k.names.Load(name)
			return known && path.Base(name) != project.ManifestName || written[name]
		})
	})
}

// notAnExport accepts a file that begins as exports do, or a text that is the same as the fresh one. In a
// folder, the fresh output must also have a file for the same document.
func notAnExport(format *export.Format) output.Foreign {
	return func(old, fresh string) string {
		ours := func(name string) bool {
			file := filepath.Join(old, name)
			if format.Name == "text" || format.Paired && filepath.Ext(file) != format.Extension {
				return fresh == "" || sameContent(file, filepath.Join(fresh, name))
			}
			start, err := startOf(file)
			return err == nil && format.Resembles(start)
		}
		if info, err := os.Stat(old); err != nil || !info.IsDir() {
			if ours(".") {
				return ""
			}
			return "."
		}
		stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
		documents := namesIn(fresh, stem)
		return firstOther(os.DirFS(old), func(name string) bool {
			paired := fresh == "" || name == page.IndexName || documents[stem(name)]
			return paired && ours(name)
		})
	}
}

func startOf(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	start, err := io.ReadAll(io.LimitReader(f, 64<<10))
	return string(start), err
}

func sameContent(a, b string) bool {
	x, err := os.ReadFile(a)
	if err != nil {
		return false
	}
	y, err := os.ReadFile(b)
	return err == nil && bytes.Equal(x, y)
}
