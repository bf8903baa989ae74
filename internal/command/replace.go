package command

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/codec/brat"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
)

// This file tells what --force may replace, and what it never may.

// pathsOf returns the paths that some inputs consist of. A file of brat's has its text beside it.
func pathsOf(inputs ...*input.Input) []string {
	paths := input.Inputs(inputs).Paths()
	for _, in := range inputs {
		if name := strings.TrimSuffix(in.Path(), ".gz"); in.Files.Single != "" && path.Ext(name) == brat.Extension {
			paths = append(paths, brat.TextName(name))
		}
	}
	return paths
}

// A mergedProject is the kind of output whose manifests list its files.
type mergedProject struct{}

func (mergedProject) Claim(string) {}

// Foreign accepts the files that the manifest or the annoSet of their folder lists.
func (mergedProject) Foreign(old, _ string) string {
	tree := output.OpenTree(old)
	defer tree.Close()
	if tree.FS == nil {
		return "."
	}
	listed := map[string]map[string]bool{} // by folder
	return tree.FirstOther(func(f output.File) bool {
		dir := path.Dir(f.Path)
		if listed[dir] == nil {
			listed[dir] = listedFiles(tree, dir)
		}
		return listed[dir][f.Name]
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

// sourceFiles are the tools' files that the documents of a run were made from. They are gathered as the
// documents are read.
type sourceFiles struct {
	mutex  sync.Mutex
	byName map[string][]sourceFile
}

// A sourceFile is known by the digest of a part: all of it, or the first piece of a file of lines that was cut.
type sourceFile struct {
	offset, size int64
	digest       string
}

func (s *sourceFiles) add(g *graph.Graph) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.byName == nil {
		s.byName = map[string][]sourceFile{}
	}
	note := func(name string, f sourceFile) { s.byName[name] = append(s.byName[name], f) }
	for _, source := range g.Sources {
		switch r := source.Record; {
		case r == nil:
		case r.IsCut() && r.Places().Sizes == nil:
			if r.SHA256 != "" {
				note(r.Name, sourceFile{0, math.MaxInt64, r.SHA256})
			}
		case r.Pieces != nil:
			if first := slices.Index(r.Pieces.Indexes, 0); first >= 0 {
				note(r.Name, sourceFile{r.Pieces.Offsets[first], r.Pieces.Sizes[first], r.Pieces.First})
			}
		case r.Piece == nil:
			note(r.Name, sourceFile{0, math.MaxInt64, r.SHA256})
			if r.Text != nil {
				note(r.Text.Name, sourceFile{0, math.MaxInt64, r.Text.SHA256})
			}
		case r.Piece.Index == 0:
			note(r.Name, sourceFile{r.Piece.Offset, r.Piece.Size, r.SHA256})
		}
	}
}

// has reports whether a file has the name and the content of a source.
func (s *sourceFiles) has(f output.File) bool {
	s.mutex.Lock()
	namesakes := s.byName[f.Name]
	s.mutex.Unlock()
	digests := map[[2]int64]string{} // since each folder of a corpus may have a file of this name
	return slices.ContainsFunc(namesakes, func(source sourceFile) bool {
		part := [2]int64{source.offset, source.size}
		if digests[part] == "" {
			digests[part] = f.Digest(source.offset, source.size)
		}
		return digests[part] == source.digest
	})
}
