package input

import (
	"context"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// This file finds the folders of a project that an update may touch, and reads as few of the others as it can.

// An Index finds the documents of a project by their paths.
type Index struct {
	project *Input
	within  map[string][]*Unit // It has the documents at or below each path.

	mutex     sync.Mutex
	manifests map[*Unit]*project.Manifest
}

// NewIndex returns the index of a project that has no bundles.
func NewIndex(in *Input) *Index {
	x := &Index{project: in, within: map[string][]*Unit{}, manifests: map[*Unit]*project.Manifest{}}
	for _, u := range in.Documents() {
		for dir := u.Path; dir != ""; dir = Parent(dir) {
			x.within[dir] = append(x.within[dir], u)
		}
	}
	return x
}

// Manifest returns the manifest of a folder, which is read once. It is empty if it cannot be read.
func (x *Index) Manifest(u *Unit) *project.Manifest {
	x.mutex.Lock()
	manifest := x.manifests[u]
	x.mutex.Unlock()
	if manifest != nil {
		return manifest
	}
	manifest = u.Manifest()
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.manifests[u] = manifest
	return manifest
}

// With returns the documents that have a source.
func (x *Index) With(label string) []*Unit {
	documents := x.project.Documents()
	parallel.Each(len(documents), func(i int) { x.Manifest(documents[i]) })
	return slices.DeleteFunc(documents, func(u *Unit) bool { return x.Manifest(u).Source(label) == nil })
}

// FirstWith returns the first document that has a source, or nil. It looks among some likely ones before all others.
func (x *Index) FirstWith(label string, likely []*Unit) *Unit {
	for _, units := range [][]*Unit{likely, x.project.Units} {
		for _, u := range units {
			if u.Document && x.Manifest(u).Source(label) != nil {
				return u
			}
		}
	}
	return nil
}

// Named returns the documents at or below the path that an input's document has.
func (x *Index) Named(given *Unit) []*Unit { return x.within[given.Name()] }

// pathOf returns the path that a source's document has in its input.
func pathOf(source *project.Source) string {
	if source.Import == nil {
		return source.Path
	}
	return path.Join(source.Path, stem(source.Import.Name))
}

// Touched returns the documents of the project that those of an input may pair with. Unless evenIfSame is set, it
// takes out of the input each document that the project already has as it is. It reports false if only a look at the
// whole project can tell.
func (x *Index) Touched(ctx context.Context, given *Input, evenIfSame bool) (touched []*Unit, ok bool) {
	label, documents := given.Options.Label, given.Documents()
	isNew := !slices.Contains(x.project.Labels(), label)
	found, same := make([][]*Unit, len(documents)), make([]bool, len(documents))
	parallel.Each(len(documents), func(i int) {
		named := x.Named(documents[i])
		if len(named) == 0 || isNew {
			found[i] = named
			return
		}
		source := x.Manifest(named[0]).Source(label)
		if source != nil && pathOf(source) == documents[i].Name() {
			found[i] = named
			same[i] = !evenIfSame && documents[i].isRecordedAs(source)
		}
	})
	var unnamed []*Unit
	isSame := map[*Unit]bool{}
	for i, u := range documents {
		switch {
		case same[i]:
			isSame[u] = true
		case found[i] == nil:
			unnamed = append(unnamed, u)
		default:
			touched = append(touched, found[i]...)
		}
	}
	given.Unchanged = isSame
	if unnamed == nil {
		return touched, true
	}
	partners, ok := x.search(ctx, label, unnamed)
	return append(touched, partners...), ok
}

// search finds partners for documents whose paths have none: by any form of their names, or by their texts.
func (x *Index) search(ctx context.Context, label string, given []*Unit) (partners []*Unit, ok bool) {
	if slices.ContainsFunc(given, (*Unit).HoldsDocuments) {
		return nil, false
	}
	byOwnName := map[string][]*Unit{}
	if slices.Contains(x.project.Labels(), label) {
		for _, u := range x.With(label) {
			name := fold(path.Base(pathOf(x.Manifest(u).Source(label))))
			byOwnName[name] = append(byOwnName[name], u)
		}
	}
	var rows []*row
	for _, u := range x.project.Documents() {
		d := &document{unit: u}
		rows = append(rows, &row{lead: d, documents: []*document{d}})
	}
	documents := make([]*document, len(given))
	for i, u := range given {
		documents[i] = &document{unit: u}
		partners = append(partners, x.Named(u)...)
		partners = append(partners, byOwnName[fold(path.Base(u.Name()))]...)
	}
	result := pairWithRows(ctx, rows, documents, false)
	for i, k := range result.Partners {
		if k != pairing.None {
			partners = append(partners, rows[k].lead.unit)
		}
		if named := result.Proposals[i].Known; named != pairing.None {
			partners = append(partners, rows[named].lead.unit)
		}
	}
	// A lone file that is no document of the project may be several of them.
	return partners, given[0].Input.Files.Single == "" || partners != nil
}

// isRecordedAs reports whether a whole document has the names and the bytes that a source was merged from, and is to
// be read as that was.
func (u *Unit) isRecordedAs(source *project.Source) bool {
	record := source.Import
	if record == nil || u.tool == nil {
		return record == nil && u.tool == nil && u.hasFiles(source.Files)
	}
	said := u.Input.Options.Given()
	isAlike := said.IsZero() || said.Equal(record.Given)
	if record.IsCut() || !isAlike || path.Base(u.unpackedName()) != record.Name || u.tool.digest() != record.SHA256 {
		return false
	}
	if record.Text == nil {
		return true
	}
	text, err := u.readBeside(record.Text.Name)
	return err == nil && spelling.Digest(text) == record.Text.SHA256
}

func (u *Unit) hasFiles(recorded []project.File) bool {
	digests := map[string]string{}
	for _, f := range recorded {
		if !path.IsAbs(f.Name) {
			digests[f.Name] = f.SHA256
		}
	}
	files, err := u.RawFiles(false)
	differs := func(f standoff.File) bool {
		digest, known := digests[f.Name]
		return !known || !strings.HasSuffix(f.Name, "/") && digest != spelling.Digest(alloc.String(f.Data))
	}
	return err == nil && len(files) == len(digests) && !slices.ContainsFunc(files, differs)
}

// ChangesOtherFiles reports whether an input would change those files of its source that are no documents.
func (x *Index) ChangesOtherFiles(given *Input) bool {
	recorded := map[string][]project.File{}
	for _, u := range x.project.Units {
		if u.Document {
			continue
		}
		if source := x.Manifest(u).Source(given.Options.Label); source != nil {
			recorded[u.Path] = source.Files
		}
	}
	for _, u := range given.Units {
		if !u.Document && !u.hasFiles(recorded[u.Path]) {
			return true
		}
		if !u.Document {
			delete(recorded, u.Path)
		}
	}
	// An input with all documents is the whole source, and so the files that it lacks go.
	return len(recorded) > 0 && len(given.Documents()) >= x.project.Count()
}

// unpackedName returns the path that a tool's file has when it is split from a project.
func (u *Unit) unpackedName() string {
	defer u.tool.use()()
	content, err := u.tool.open()
	if err != nil { // Reading the file will report the error.
		return u.File
	}
	return content.Name
}

// TouchedByTexts returns the documents for which there is a raw text that they do not have yet. It reports false if a
// text has the path of no document.
func (x *Index) TouchedByTexts(texts *RawTexts) (touched []*Unit, ok bool) {
	for _, name := range texts.files {
		named := x.within[path.Join(Parent(name), stem(path.Base(name)))]
		if len(named) != 1 {
			return nil, false
		}
		text, _, err := texts.load(name, nil)
		sums := x.Manifest(named[0]).Texts
		if err != nil || len(sums) == 0 || !sums[0].Given || sums[0].Digest != standoff.TextDigest(text) {
			touched = append(touched, named[0])
		}
	}
	return touched, true
}

// Collides reports whether a new folder would be, hold or lie in one of the documents that stay as they are.
func Collides(groups []*Group, staying []*Unit) bool {
	taken, above := map[string]bool{}, map[string]bool{}
	for _, u := range staying {
		taken[fold(u.Path)] = u.Document
		for dir := u.Path; dir != ""; dir = Parent(dir) {
			above[fold(dir)] = true
		}
	}
	return slices.ContainsFunc(groups, func(g *Group) bool {
		if _, exists := taken[fold(g.Path)]; exists || g.Document && (g.Path == "" || above[fold(g.Path)]) {
			return true
		}
		for dir := Parent(g.Path); dir != ""; dir = Parent(dir) {
			if taken[fold(dir)] {
				return true
			}
		}
		return false
	})
}
