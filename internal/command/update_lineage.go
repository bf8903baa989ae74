package command

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
)

// This file traces the documents of a plan to those of the earlier project, by the bytes of their sources.

// A newDocument is a document of the plan.
type newDocument struct {
	group  *input.Group
	number int
	labels []string // of its sources
	// ancestors are the earlier documents that had any of it. There are several if the files are cut otherwise now.
	ancestors []*oldDocument
	// changes has the sources that are not as they were.
	changes map[string]input.Change
}

// A lineage leads from the documents of the plan to the earlier ones, and back.
type lineage struct {
	groups     map[*input.Group][]*newDocument
	successors map[*oldDocument][]*newDocument
	// heirs has the group that takes over from a folder, and earlier is its inverse.
	heirs   map[*oldFolder]*input.Group
	earlier map[*input.Group]*oldFolder
}

// trace finds the lineage of the plan. If that was made to fit the project, documents have kept their names.
func (p *pass) trace(byName bool) *lineage {
	l := &lineage{
		groups: map[*input.Group][]*newDocument{}, successors: map[*oldDocument][]*newDocument{},
		heirs: map[*oldFolder]*input.Group{}, earlier: map[*input.Group]*oldFolder{},
	}
	named := map[string]*oldDocument{}
	for _, f := range p.taken.folders {
		for _, d := range f.documents {
			named[d.name] = d
		}
	}
	for _, g := range p.plan.Groups {
		if !g.Document {
			continue
		}
		l.groups[g] = p.documentsOf(g)
		names := []string{g.Path}
		if g.IsBundle() {
			names = g.Names()
		}
		for i, d := range l.groups[g] {
			if namesake := named[names[i]]; byName && namesake != nil {
				d.ancestors = []*oldDocument{namesake}
			}
			for _, old := range d.ancestors {
				l.successors[old] = append(l.successors[old], d)
			}
		}
	}
	for _, f := range p.taken.folders {
		l.findHeir(f, p.hasEstate)
	}
	return l
}

// hasEstate reports whether a folder has something to hand down: added layers, or derived sources that stay.
func (p *pass) hasEstate(f *oldFolder) bool {
	return len(f.added) > 0 || slices.ContainsFunc(f.manifest.Labels(), p.isDerived)
}

// documentsOf returns the documents of a group. What a source keeps shows the ancestors exactly, and so what is
// replaced counts only where nothing is kept.
func (p *pass) documentsOf(g *input.Group) []*newDocument {
	documents := make([]*newDocument, g.Count())
	for i := range documents {
		documents[i] = &newDocument{group: g, number: i, changes: map[string]input.Change{}}
	}
	replaced := make([][]*oldDocument, len(documents))
	for _, u := range g.Units {
		source := p.source(u.Input.Options.Label)
		places, numbers := u.Places()
		for i, place := range places {
			d := documents[numbers[i]]
			d.labels = append(d.labels, source.label)
			for _, s := range source.stretchesOver(place) {
				ancestors := &d.ancestors
				if s.Change == input.Replacing {
					ancestors = &replaced[d.number]
				}
				if s.Change >= input.Replacing && d.changes[source.label] != input.Replacing {
					d.changes[source.label] = s.Change
				}
				for _, piece := range p.oldPieces(source, s, place) {
					if !slices.Contains(*ancestors, piece.document) {
						*ancestors = append(*ancestors, piece.document)
					}
				}
			}
		}
	}
	for i, d := range documents {
		if d.ancestors == nil {
			d.ancestors = replaced[i]
		}
	}
	return documents
}

func (s *stored) stretchesOver(place input.Place) []input.Stretch {
	file := s.Files[place.Path]
	if file == nil {
		return nil
	}
	return input.Overlapping(file.Stretches, place, func(s input.Stretch) input.Place { return s.Place })
}

// oldPieces returns what the old source had for the part of a stretch that lies in some place.
func (p *pass) oldPieces(source *resulting, s input.Stretch, place input.Place) []oldPiece {
	switch old := s.Old; {
	case s.Change == input.Added:
		return nil
	case s.Change == input.Replacing || place.Offset <= s.Offset && s.End() <= place.End():
		return p.taken.over(source.label, old)
	default:
		start, end := max(place.Offset, s.Offset), min(place.End(), s.End())
		old.Offset += start - s.Offset
		old.Size = min(end-start, s.Old.End()-old.Offset)
		return p.taken.over(source.label, old)
	}
}

// successor returns the one document that an earlier one has become, or nil.
func (l *lineage) successor(old *oldDocument) *newDocument {
	if all := l.successors[old]; len(all) == 1 && len(all[0].ancestors) == 1 {
		return all[0]
	}
	return nil
}

// ancestor returns the one earlier document that a document was, or nil.
func (l *lineage) ancestor(d *newDocument) *oldDocument {
	if len(d.ancestors) == 1 && l.successor(d.ancestors[0]) == d {
		return d.ancestors[0]
	}
	return nil
}

func (l *lineage) isGone(f *oldFolder) bool {
	return !slices.ContainsFunc(f.documents, func(d *oldDocument) bool { return l.successors[d] != nil })
}

// keepsTexts reports whether each given text of a folder has one document to go to, or none.
func (l *lineage) keepsTexts(f *oldFolder) bool {
	return !slices.ContainsFunc(f.documents, func(d *oldDocument) bool {
		return d.textIsGiven && l.successors[d] != nil && l.successor(d) == nil
	})
}

// staysTogether reports whether the documents of a folder that are left now lie in one group, in their order.
func (l *lineage) staysTogether(f *oldFolder) bool {
	var last *newDocument
	for _, old := range f.documents {
		d := l.successor(old)
		switch {
		case l.successors[old] == nil:
		case d == nil, last != nil && (d.group != last.group || d.number < last.number):
			return false
		default:
			last = d
		}
	}
	return true
}

// findHeir notes the group that takes over from a folder. Of several folders that go into one bundle, that is the first
// with something to hand down.
func (l *lineage) findHeir(f *oldFolder, hasEstate func(*oldFolder) bool) {
	if l.isGone(f) || !l.staysTogether(f) {
		return
	}
	at := slices.IndexFunc(f.documents, func(d *oldDocument) bool { return l.successors[d] != nil })
	g := l.successor(f.documents[at]).group
	if g.IsBundle() != f.unit.IsBundle() { // What is said of the whole folder would be said of other documents.
		return
	}
	if other := l.earlier[g]; other == nil || !hasEstate(other) && hasEstate(f) {
		delete(l.heirs, other)
		l.heirs[f], l.earlier[g] = g, f
	}
}
