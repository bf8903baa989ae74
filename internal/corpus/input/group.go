package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// A Group is the units that make one folder of a merged project.
type Group struct {
	Path     string
	Document bool    // If it is false, the group is a folder of the corpus.
	Units    []*Unit // They are in the order of the inputs.
	// Strays are folders of an input's corpus that the merged corpus has no place for. Their files are stored with that
	// input's unit in this group.
	Strays []*Unit

	inputs Inputs
	rows   []*row    // There is one for each document. A bundle drops them once it does not need them.
	bundle *bundle   // It is nil unless the group is a bundle.
	texts  *RawTexts // It is nil unless the user gave raw texts.
	alone  bool      // This is the only document of the project.
}

// Has reports whether the group has a unit of an input.
func (g *Group) Has(in *Input) bool {
	return slices.ContainsFunc(g.Units, func(u *Unit) bool { return u.Input == in })
}

// Count returns the number of documents.
func (g *Group) Count() int {
	switch {
	case g.bundle != nil:
		return g.bundle.names.Len()
	case g.Document:
		return max(1, g.Units[0].bundled)
	}
	return 0
}

// Names returns what the documents of the group are called in results, or the name of a folder that has none.
func (g *Group) Names() []string {
	switch {
	case g.bundle != nil:
		return g.bundle.names.Slice()
	case g.Document:
		return []string{g.rows[0].name()}
	}
	return []string{g.Units[0].Name()}
}

func (g *Group) has(document, input int) bool {
	if g.bundle != nil {
		return g.bundle.has(document, input, g.inputs[input])
	}
	return g.rows[0].has(input)
}

// Unpaired returns a warning for each document that only some inputs have.
func (g *Group) Unpaired() (warnings fault.Problems) {
	if !g.Document {
		return nil
	}
	for document, name := range g.Names() {
		var holder *Input
		var lacking []string
		for i, in := range g.inputs {
			switch {
			case in.TextOnly:
			case g.has(document, i):
				holder = cmp.Or(holder, in)
			default:
				lacking = append(lacking, in.Files.Place(""))
			}
		}
		if lacking == nil {
			continue
		}
		u := g.Units[slices.IndexFunc(g.Units, func(u *Unit) bool { return u.Input == holder })]
		what := "this document"
		if u.piece != nil || g.bundle != nil {
			what = fmt.Sprintf("the document %q", name)
		}
		warnings = append(warnings, fault.InFile(u.Place(), "%s has no partner in %s, and is carried along", what,
			strings.Join(lacking, ", ")).AsWarning())
	}
	return warnings
}

// Texts returns the shared text for each document, or "" where the merge is to take it from the sources.
func (g *Group) Texts() (texts []string, warnings fault.Problems, err error) {
	texts = make([]string, g.Count())
	var problems fault.Problems
	for i, r := range g.rows {
		if g.texts == nil {
			if d := r.first(); d.unit.Input.TextOnly && d.hasGivenText() {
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

// groups turns the rows into groups, and replaces the units of each input of tools' files with those of the groups.
func (p *Planner) groups() ([]*Group, error) {
	p.rows = slices.DeleteFunc(p.rows, func(r *row) bool { return r.source().unit.Input.TextOnly })
	p.renumberPieces()
	groups, err := p.bundle()
	if err != nil {
		return nil, err
	}
	units := map[*Input][]*Unit{}
	for _, g := range groups {
		g.Document = true
		g.inputs, g.texts = p.Inputs, p.Texts
		g.alone = p.isAlone()
		if g.bundle != nil {
			g.pack()
		} else {
			g.findUnits()
		}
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
	p.documents, p.rows = nil, nil
	return groups, nil
}

// renumberPieces numbers the pieces of each file again, after its documents have been cut into parts.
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
	for d := range g.rows[0].sources {
		u := d.unit
		if d.isPiece() {
			u = u.partAt(g.Path)
		}
		if d.isPiece() && u.tool.pieces > 1 {
			u.piece = &d.piece
		}
		if !u.Input.TextOnly {
			g.Units = append(g.Units, u)
		}
	}
}
