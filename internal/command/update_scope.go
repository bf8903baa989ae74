package command

import (
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
)

// This file narrows an update to the folders that it touches. That gives what merging all would give only if each
// document is merged without regard to the others.

// prepareSome prepares an update of those folders, or returns errWiden.
func (u *updating) prepareSome(ctx context.Context) (*pass, error) {
	if !u.canNarrow() {
		return nil, errWiden
	}
	documents, ok := u.touchedDocuments(ctx)
	if !ok {
		return nil, errWiden
	}
	units := u.withFolders(documents)
	if len(units) == len(u.project.Units) {
		return nil, errWiden
	}
	return u.prepare(ctx, units, true)
}

func (u *updating) canNarrow() bool {
	root := u.project.Merged
	hasChange := u.given != nil || u.Drop != nil || u.Texts != nil
	sameChoices := u.Tokens == "" && u.choices.Offsets == root.Choices.Offsets &&
		u.choices.Documents == root.Choices.Documents
	isPlain := !root.Migrated && !root.Unnamed && !root.Parts && len(root.Bundles) == 0
	changesShape := func(in *input.Input) bool {
		label := in.Options.Label
		return u.drops(label) || u.isNew(label) && in.Files.Single != "" || u.index.ChangesOtherFiles(in)
	}
	return hasChange && sameChoices && isPlain && root.Folders != nil && u.project.MissingFolders() == nil &&
		!slices.ContainsFunc(u.given, changesShape)
}

func (u *updating) touchedDocuments(ctx context.Context) (documents []*input.Unit, ok bool) {
	for _, label := range u.Drop {
		documents = append(documents, u.index.With(label)...)
	}
	for _, in := range u.given {
		u.inheritFromIndex(in)
		touched, ok := u.index.Touched(ctx, in, u.Force)
		if !ok || touched == nil && u.isNew(in.Options.Label) {
			return nil, false
		}
		documents = append(documents, touched...)
	}
	if u.Texts != nil {
		touched, ok := u.index.TouchedByTexts(u.Texts)
		if !ok {
			return nil, false
		}
		documents = append(documents, touched...)
	}
	return documents, true
}

func (u *updating) inheritFromIndex(in *input.Input) {
	label := in.Options.Label
	if u.isNew(label) {
		return
	}
	in.Inherit(func(given *input.Unit) *spelling.Record {
		if unit := u.index.FirstWith(label, u.index.Named(given)); unit != nil {
			return u.index.Manifest(unit).Source(label).Import
		}
		return nil
	})
}

// withFolders returns some documents with the folders above them and those that the given inputs have other files for,
// in the order of the project.
func (u *updating) withFolders(documents []*input.Unit) []*input.Unit {
	byPath, wanted := map[string]*input.Unit{}, map[*input.Unit]bool{}
	for _, unit := range u.project.Units {
		byPath[unit.Path] = unit
	}
	var want func(path string)
	want = func(path string) {
		unit := byPath[path]
		if unit != nil && wanted[unit] {
			return
		}
		wanted[unit] = true
		if path != "" {
			want(input.Parent(path))
		}
		if unit == nil || unit.Document {
			return
		}
		// A source with other files here needs a document too, or it could not be opened as an input.
		for _, label := range u.index.Manifest(unit).Labels() {
			if first := u.index.FirstWith(label, documents); first != nil {
				want(first.Path)
			}
		}
	}
	want("")
	for _, unit := range documents {
		want(unit.Path)
	}
	for _, in := range u.given {
		for _, unit := range in.Units {
			want(input.Parent(unit.Path))
			if !unit.Document {
				want(unit.Path)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(u.project.Units), func(unit *input.Unit) bool { return !wanted[unit] })
}

// staying returns the folders that a pass leaves alone.
func (p *pass) staying() []*input.Unit {
	isTouched := map[*input.Unit]bool{}
	for _, unit := range p.units {
		isTouched[unit] = true
	}
	return slices.DeleteFunc(slices.Clone(p.project.Units), func(unit *input.Unit) bool {
		return isTouched[unit] || !unit.Folder.Merged
	})
}

// standsAlone reports whether the plan of a partial pass is what the plan of all documents would have for these.
func (p *pass) standsAlone() bool {
	if p.plan.Parts || p.plan.Unnamed || input.Collides(p.plan.Groups, p.staying()) {
		return false
	}
	if slices.ContainsFunc(p.sources, (*resulting).gainsPiece) { // It may have moved here from a file that stays.
		return false
	}
	for _, g := range p.plan.Groups {
		// Whether auto cuts a file, or stores its documents together, hangs on all documents.
		isCut := slices.ContainsFunc(g.Units, (*input.Unit).IsPiece)
		if g.Strays != nil || g.IsBundle() || isCut && !p.documents().Marked {
			return false
		}
	}
	return !slices.ContainsFunc(p.taken.folders, func(f *oldFolder) bool { return !p.lineage.staysTogether(f) })
}

// gainsPiece reports whether a file that the source had has a new document.
func (s *resulting) gainsPiece() bool {
	for name, file := range s.Files {
		isAdded := func(own input.Stretch) bool { return own.Change == input.Added }
		if s.old != nil && s.old.Files[name] != nil && slices.ContainsFunc(file.Stretches, isAdded) {
			return true
		}
	}
	return false
}
