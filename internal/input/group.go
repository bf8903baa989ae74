package input

import (
	"cmp"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/fault"
)

// A Group is the units that make one folder of a merged project.
type Group struct {
	Path     string
	Document bool    // or else it is a folder of the corpus
	Units    []*Unit // in the order of the inputs
	// Strays are folders of an input's corpus that the merged one has no place for. Their files
	// travel with that input's unit here.
	Strays []*Unit

	inputs   Inputs
	rows     []*row // its document, or those of a bundle
	isBundle bool
	texts    *RawTexts // or nil
	alone    bool      // it is the only document
}

// Has reports whether the group has a unit of an input.
func (g *Group) Has(in *Input) bool {
	return slices.ContainsFunc(g.Units, func(u *Unit) bool { return u.Input == in })
}

// Count returns the number of documents.
func (g *Group) Count() int {
	if g.Document {
		return max(len(g.rows), g.Units[0].bundled)
	}
	return 0
}

// Names returns what the documents of the group are called in results, or the name of a folder that has none.
func (g *Group) Names() []string {
	if !g.Document {
		return []string{g.Units[0].Name()}
	}
	names := make([]string, len(g.rows))
	for i, r := range g.rows {
		names[i] = r.name()
	}
	return names
}

// Unpaired returns a warning for each document that only some inputs have.
func (g *Group) Unpaired() (warnings fault.Problems) {
	for _, r := range g.rows {
		lacking := ""
		for i, in := range g.inputs {
			if !r.has(i) && !in.TextOnly {
				lacking += ", " + in.Files.Place("")
			}
		}
		if lacking == "" {
			continue
		}
		d := r.source()
		warning := fault.InFile(d.place(), "this document has no partner in %s, and is carried along", lacking[2:])
		if d.isPiece() || d.unit.IsBundle() || r.isPart {
			warning = fault.InFile(d.place(), "the document %q has no partner in %s, and is carried along", r.name(),
				lacking[2:])
		}
		warnings = append(warnings, warning.AsWarning())
	}
	return warnings
}

// Texts returns the text that each document is to have, or "" where its sources are to give it.
func (g *Group) Texts() (texts []string, warnings fault.Problems, err error) {
	texts = make([]string, len(g.rows))
	var problems fault.Problems
	for i, r := range g.rows {
		if g.texts == nil {
			if d := r.first(); d.unit.Input.TextOnly {
				texts[i] = d.text()
			}
			continue
		}
		var own fault.Problems
		texts[i], own, err = g.texts.of(r, g.alone)
		warnings = append(warnings, own...)
		problems = append(problems, fault.InDocument(i, fault.From(err))...)
	}
	return texts, warnings, problems.Err()
}

// groups turns the rows into groups, and gives each input of tools' files the units of those.
func (p *Planner) groups() ([]*Group, error) {
	p.rows = slices.DeleteFunc(p.rows, func(r *row) bool { return r.source().unit.Input.TextOnly })
	p.renumberPieces()
	taken := takenPaths{}
	for _, r := range p.rows {
		if r.path != "" && r.first().unit.tool != nil {
			r.path = path.Join(Parent(r.path), safeName(path.Base(r.path)))
		}
		if r.path != "" {
			r.path = taken.claim(r.path)
		}
	}
	groups, err := p.bundle(taken)
	if err != nil {
		return nil, err
	}
	units := map[*Input][]*Unit{}
	for _, g := range groups {
		g.Document = true
		g.inputs, g.texts = p.Inputs, p.Texts
		g.alone = len(p.rows) == 1
		g.findUnits()
		for _, u := range g.Units {
			units[u.Input] = append(units[u.Input], u)
		}
	}
	for _, in := range p.Inputs {
		if in.Tools {
			others := slices.DeleteFunc(in.Units, func(u *Unit) bool { return u.Document })
			in.Units = slices.Concat(units[in], others)
		}
	}
	p.documents = nil
	return groups, nil
}

// renumberPieces numbers the pieces of each file anew, once its documents have been cut into parts.
func (p *Planner) renumberPieces() {
	if !slices.ContainsFunc(p.rows, func(r *row) bool { return r.isPart }) {
		return
	}
	files := map[*Unit][]*document{}
	for _, r := range p.rows {
		for d := range r.sources {
			files[d.unit] = append(files[d.unit], d)
		}
	}
	for _, pieces := range files {
		slices.SortFunc(pieces, func(a, b *document) int { return cmp.Compare(a.offset, b.offset) })
		numberPieces(pieces)
	}
}

func (g *Group) findUnits() {
	g.Units = nil
	for i, in := range g.inputs {
		at := slices.IndexFunc(g.rows, func(r *row) bool { return r.has(i) })
		if at < 0 || in.TextOnly {
			continue
		}
		d := g.rows[at].documents[i]
		u := d.unit
		if d.isPiece() {
			u = &Unit{Input: in, Path: g.Path, Document: true, File: u.File, tool: u.tool}
		}
		switch {
		case d.isPiece() && g.isBundle:
			u.share = &share{group: g, input: i}
		case d.isPiece() && u.tool.pieces > 1:
			u.piece = &d.piece
		}
		g.Units = append(g.Units, u)
	}
}
