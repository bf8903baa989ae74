package input

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/parallel"
)

// Documents says what a document is, where a tool's file may hold several. The zero value is "auto".
type Documents struct {
	Files  bool // a file is one
	Marked bool // each that a file marks is one
	Part   int  // and a longer one is cut into parts of about so many tokens, if this is not 0
}

// ParseDocuments reads "auto", "file", "marked" or a number.
func ParseDocuments(mode string) (Documents, error) {
	n, err := strconv.Atoi(mode)
	switch {
	case mode == "auto" || mode == "":
		return Documents{}, nil
	case mode == "file":
		return Documents{Files: true}, nil
	case mode == "marked":
		return Documents{Marked: true}, nil
	case err == nil && n > 0:
		return Documents{Marked: true, Part: n}, nil
	}
	return Documents{}, fmt.Errorf("unknown --documents %q; there are auto, file, marked, and a number of tokens", mode)
}

// A Planner decides what the documents of some inputs are, and which are of one text.
type Planner struct {
	Documents
	Inputs Inputs
	Texts  *RawTexts // or nil
	Pool   *batch.Pool

	groups []*Group
	cut    bool // some file was
}

// Plan returns the folders of the merged project, in order, and so the root first. The units of the
// inputs are then those of the groups.
func (p *Planner) Plan(ctx context.Context) ([]*Group, error) {
	for _, step := range []func(context.Context) error{p.pairFiles, p.cutMarked, p.cutUnmarked, p.cutLong, p.cutText} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	for _, in := range p.Inputs {
		in.numberPieces()
	}
	if err := checkPaired(p.Inputs, p.groups); err != nil {
		return nil, err
	}
	settlePaths(p.groups)
	return addFolders(p.groups, p.Inputs)
}

func (p *Planner) pairFiles(context.Context) (err error) {
	p.groups, err = pair(p.Inputs)
	return err
}

// cutMarked cuts files at their marks where that is asked for, or needed, and pairs all anew.
func (p *Planner) cutMarked(ctx context.Context) error {
	if p.Files {
		return nil
	}
	chosen := make([][]*Unit, len(p.groups))
	err := parallel.Try(len(p.groups), func(i int) (err error) {
		chosen[i], err = p.toCut(ctx, p.groups[i])
		return err
	})
	files := slices.Concat(chosen...)
	if err != nil || len(files) == 0 {
		return err
	}
	for _, u := range files {
		for i, document := range u.tool.documents {
			document.Path = path.Join(u.Path,
				safeName(cmp.Or(document.piece.id, numbered("doc", i, len(u.tool.documents)))))
		}
	}
	replace(files, func(u *Unit) []*Unit { return u.tool.documents })
	if err := p.pairFiles(ctx); err != nil {
		return err
	}
	p.cut = true
	for _, u := range files {
		if err := checkIDs(u.tool.documents); err != nil {
			return err
		}
	}
	return nil
}

// toCut returns the files of a group that are to be cut at their marks.
func (p *Planner) toCut(ctx context.Context, g *Group) ([]*Unit, error) {
	tools := slices.DeleteFunc(slices.Clone(g.Units), func(u *Unit) bool { return u.tool == nil })
	if slices.ContainsFunc(p.Inputs, func(in *Input) bool { return in.Merged != nil && in.Merged.Parts }) {
		return nil, nil // the parts of that project say where they end
	}
	lacksPartner := len(g.Units) == 1 && len(p.Inputs) > 1 && p.hasFreePartner(g)
	wanted := p.Marked || lacksPartner || p.isTooLarge(g)
	if !wanted {
		if len(tools) < 2 {
			return nil, nil
		}
		tools = slices.DeleteFunc(tools, func(u *Unit) bool {
			defer u.tool.rest()
			return !u.tool.mayMark()
		})
		if len(tools) < 2 {
			return nil, nil
		}
	}
	err := parallel.Try(len(tools), func(i int) error {
		_, err := tools[i].tool.marked(ctx)
		return err
	})
	tools = slices.DeleteFunc(tools, func(u *Unit) bool { return u.tool.documents == nil })
	differs := func(u *Unit) bool { return !inStep(tools[0].tool.documents, u.tool.documents) }
	if err != nil || wanted || slices.ContainsFunc(tools, differs) && !sameTextAnyway(tools) {
		return tools, err
	}
	return nil, nil
}

// hasFreePartner reports whether another input has a document that this group's input has no partner for.
func (p *Planner) hasFreePartner(g *Group) bool {
	return slices.ContainsFunc(p.groups, func(other *Group) bool { return !other.Has(g.Units[0].Input) })
}

// replace puts pieces in the place of some units in their inputs.
func replace(units []*Unit, pieces func(*Unit) []*Unit) {
	replaced := map[*Unit]bool{}
	inputs := map[*Input]bool{}
	for _, u := range units {
		replaced[u], inputs[u.Input] = true, true
	}
	for in := range inputs {
		var all []*Unit
		for _, u := range in.Units {
			if replaced[u] {
				all = append(all, pieces(u)...)
			} else {
				all = append(all, u)
			}
		}
		in.Units = all
	}
}

// numberPieces tells each piece its place among those of its file.
func (in *Input) numberPieces() {
	for _, u := range in.Units {
		if u.piece != nil {
			u.piece.Index = len(u.tool.pieces)
			u.tool.pieces = append(u.tool.pieces, u)
		}
	}
	for _, u := range in.Units {
		if u.piece != nil {
			u.piece.Count = len(u.tool.pieces)
		}
	}
}

// cutText cuts a raw text of one file where the documents end.
func (p *Planner) cutText(ctx context.Context) error {
	if p.Texts == nil || !p.cut || len(p.Texts.files) != 1 {
		return nil
	}
	if err := takeFingerprints(leadsOf(p.groups)); err != nil {
		return err
	}
	return p.Texts.cutAlong(ctx, p.groups)
}
