package command

import (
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
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// This file tells what --force may replace: only files that the command at hand can show that it
// wrote. Each function returns the first other file that it finds below old, or "".

// firstOther returns the first file below old that ours does not accept, given its name from old on.
func firstOther(old string, ours func(name string) bool) (other string) {
	tree := os.DirFS(old)
	_ = fs.WalkDir(tree, ".", func(name string, d fs.DirEntry, err error) error { // it returns only SkipAll
		if err == nil && (d.IsDir() || d.Name() == ".DS_Store" || d.Type().IsRegular() && ours(name)) {
			return nil
		}
		other = name
		return fs.SkipAll
	})
	return other
}

// notOfProject accepts the files that the manifest or the annoSet of their folder lists.
func notOfProject(old, _ string) string {
	listed := map[string]map[string]bool{} // by folder
	return firstOther(old, func(name string) bool {
		dir := path.Dir(name)
		if listed[dir] == nil {
			listed[dir] = listedFiles(filepath.Join(old, dir))
		}
		return listed[dir][path.Base(name)]
	})
}

func listedFiles(dir string) map[string]bool {
	data, _ := os.ReadFile(filepath.Join(dir, project.ManifestName)) // no file is no manifest
	manifest, err := project.ParseManifest(data)
	if err != nil {
		return map[string]bool{}
	}
	listed := manifest.SourceFiles()
	for _, name := range slices.Concat(manifest.DTDs, manifest.Others, []string{project.ManifestName}) {
		listed[name] = true
	}
	data, _ = os.ReadFile(filepath.Join(dir, project.AnnoSetName))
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
	return firstOther(old, func(name string) bool {
		_, known := k.names.Load(name)
		return known && path.Base(name) != project.ManifestName || exists(filepath.Join(fresh, name))
	})
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

// notAnExport accepts a file that begins as exports do. In a folder, the fresh output must also have
// a file for the same document.
func notAnExport(old, fresh string) string {
	if info, err := os.Stat(old); err != nil || !info.IsDir() {
		if resemblesExport(old) {
			return ""
		}
		return "."
	}
	documents := map[string]bool{}
	if fresh != "" {
		firstOther(fresh, func(name string) bool {
			documents[strings.TrimSuffix(name, path.Ext(name))] = true
			return true
		})
	}
	return firstOther(old, func(name string) bool {
		paired := fresh == "" || name == page.IndexName || documents[strings.TrimSuffix(name, path.Ext(name))]
		return paired && resemblesExport(filepath.Join(old, name))
	})
}

func resemblesExport(name string) bool {
	f, err := os.Open(name)
	if err != nil {
		return false
	}
	defer f.Close()
	start, err := io.ReadAll(io.LimitReader(f, 64<<10))
	return err == nil && export.Resembles(string(start))
}
