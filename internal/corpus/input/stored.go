package input

import (
	"cmp"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// This file finds the documents of a merged project, which may be in parts or in bundles.

// A bundleMember is a document that a project has in a bundle.
type bundleMember struct {
	text    string
	given   bool // The user gave the text.
	sources int
}

// list returns the documents of the input. Each tool's file counts as one, and so does each bundle unless toPair is
// set.
func (in *Input) list(toPair bool) ([]*document, error) {
	units := in.Documents()
	found := make([][]*document, len(units))
	err := parallel.Try(len(units), func(i int) (err error) {
		found[i] = []*document{{unit: units[i]}}
		if toPair && units[i].IsBundle() {
			found[i], err = units[i].bundledDocuments()
		}
		return err
	})
	return slices.Concat(found...), err
}

func (in *Input) hasParts() bool { return in.Merged != nil && in.Merged.Parts }

func (in *Input) hasUnnamed() bool { return in.Merged != nil && in.Merged.Unnamed }

// namesParts reports whether an input has documents of its own for the parts of a project, as an export does.
func (in *Input) namesParts() bool {
	isPart := func(u *Unit) bool { return partName.MatchString(path.Base(u.Path)) }
	return !in.hasParts() && slices.ContainsFunc(in.Documents(), isPart)
}

// Names returns the names of all documents.
func (in *Input) Names() ([]string, error) {
	var names []string
	for _, u := range in.Documents() {
		if !u.IsBundle() {
			names = append(names, u.Name())
			continue
		}
		_, members, err := u.members()
		if err != nil {
			return nil, err
		}
		for _, m := range members {
			names = append(names, m.Name)
		}
	}
	return names, nil
}

// members returns the documents of a bundle. It reads only the files that list them.
func (u *Unit) members() (*project.Project, []project.Member, error) {
	doc, err := folder.ReadOnly(u.Input.Files, u.Folder, project.BundleFiles...)
	if err != nil {
		return nil, nil, err
	}
	p, err := project.Open(doc)
	if err != nil {
		return nil, nil, u.Locate(err)
	}
	members, err := p.Members()
	if members == nil && err == nil {
		err = fault.InFile(project.ManifestName, "the manifest is damaged: it does not say that this is a bundle")
	}
	return p, members, u.Locate(err).Err()
}

func (u *Unit) bundledDocuments() ([]*document, error) {
	p, members, err := u.members()
	if err != nil {
		return nil, err
	}
	documents := make([]*document, len(members))
	u.stored = make([]bundleMember, len(members))
	for i, m := range members {
		documents[i] = &document{unit: u, piece: piece{id: m.Name, index: i}}
		u.stored[i].text = m.Text.Of(p.Texts[0].Body)
		u.stored[i].given = m.Given
	}
	for _, source := range p.Manifest.Sources {
		if source.Import == nil || source.Import.Pieces == nil {
			continue
		}
		for _, number := range source.Import.Pieces.Documents {
			if 0 <= number && number < len(members) {
				u.stored[number].sources++
			}
		}
	}
	return documents, nil
}

// joinParts makes one document of the folders that are its parts.
func joinParts(folders []*document) (documents []*document) {
	wholes := map[[2]string]*document{}
	for _, d := range folders {
		name := partName.FindStringSubmatch(path.Base(d.unit.Path))
		if name == nil || d.unit.IsBundle() {
			documents = append(documents, d)
			continue
		}
		key := [2]string{Parent(d.unit.Path), name[1]}
		if wholes[key] == nil {
			wholes[key] = &document{unit: d.unit}
			documents = append(documents, wholes[key])
		}
		wholes[key].parts = append(wholes[key].parts, d)
	}
	return documents
}

// Manifest returns the manifest of a merged folder. If that cannot be read it returns an empty one, and merging the
// folder reports the error.
func (u *Unit) Manifest() *project.Manifest {
	data, _ := u.Input.Files.Read(path.Join(u.Path, project.ManifestName))
	manifest, err := project.ParseManifest(data)
	if err != nil {
		return new(project.Manifest)
	}
	return manifest
}

// restoreOrder puts the documents of a project into the order of the files that they were cut from, since
// order is evidence for pairing. Bundles have that order already.
func (in *Input) restoreOrder(documents []*document) {
	if len(documents) < 2 || len(in.Merged.Bundles) > 0 {
		return
	}
	type origin struct {
		source int
		file   string
		piece  int
	}
	origins := make([]origin, len(documents))
	parallel.Each(len(documents), func(i int) {
		sources := documents[i].unit.Manifest().Sources
		if len(sources) > 0 && sources[0].Import != nil && sources[0].Import.Piece != nil {
			first := sources[0]
			file := path.Join(first.Path, first.Import.Name)
			origins[i] = origin{slices.Index(in.Labels(), first.Label), file, first.Import.Piece.Index}
		}
	})
	byDocument := make(map[*document]origin, len(documents))
	for i, d := range documents {
		byDocument[d] = origins[i]
	}
	slices.SortStableFunc(documents, func(x, y *document) int {
		a, b := byDocument[x], byDocument[y]
		return cmp.Or(a.source-b.source, cmp.Compare(a.file, b.file), a.piece-b.piece)
	})
}

// hasGivenText reports whether the user gave the text of a project's document.
func (d *document) hasGivenText() bool {
	if d.unit.stored != nil {
		return d.unit.stored[d.index].given
	}
	return d.unit.Manifest().TextIsGiven()
}

// sources returns how many sources have the document.
func (d *document) sources() int {
	switch u := d.unit; {
	case u.stored != nil:
		return u.stored[d.index].sources
	case u.Folder.Merged:
		return len(u.Manifest().Sources)
	}
	return 1
}
