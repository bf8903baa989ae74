package command

import (
	"context"
	"errors"
	"strings"

	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/input"
)

// Compare compares the sources of a merged project.
func (r *Run) Compare(ctx context.Context, in *input.Input, pairings []compare.Pairing) (*compare.Tally, error) {
	if err := in.RequireMerged(); err != nil {
		return nil, err
	}
	if len(in.Labels()) < 2 {
		return nil, fault.InFile(in.Path(), "this project has only one source, so there is nothing to compare")
	}
	for _, p := range pairings {
		if err := errors.Join(in.CheckLabel(p[0].Label), in.CheckLabel(p[1].Label)); err != nil {
			return nil, err
		}
	}
	all := new(compare.Tally)
	err := Graphs(ctx, r, in, func(u *input.Unit, g *graph.Graph) (*compare.Tally, error) {
		return compare.Count(g, u.Name(), pairings), nil
	}, func(_ *input.Unit, one *compare.Tally) error {
		all.Add(one)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if all.Inferred != nil {
		r.Warn(fault.InFile(in.Path(), "this project is integrated, so the tokens of %s are taken to be those that have its features",
			strings.Join(all.Inferred, ", ")).AsWarning())
	}
	return all, all.Check(pairings)
}
