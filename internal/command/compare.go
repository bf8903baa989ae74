package command

import (
	"context"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/merge"
)

// Compare compares the sources of a merged project. Given several inputs, it merges them in memory, and
// compares each with the first.
func (r *Run) Compare(
	ctx context.Context, inputs input.Inputs, texts *input.RawTexts, pairings []compare.Pairing,
) (*compare.Tally, error) {
	first := inputs[0]
	options := compare.Options{Labels: inputs.Labels(), Pairings: pairings}
	if len(inputs) == 1 && first.Merged == nil {
		return nil, fault.InFile(first.Path(), "%v; to score a system, name the reference and then the system",
			project.ErrNotMerged)
	}
	if len(options.Labels) < 2 {
		return nil, fault.InFile(first.Path(), "this project has only one source, so there is nothing to compare")
	}
	for _, p := range pairings {
		for _, name := range p {
			if err := project.CheckChoice(name.Label, options.Labels); err != nil {
				return nil, err
			}
		}
	}
	all := new(compare.Tally)
	var err error
	if len(inputs) == 1 {
		err = Graphs(ctx, r, first, func(g *graph.Graph) (*compare.Tally, error) {
			return compare.Count(g, g.Document, options), nil
		}, func(_ string, one *compare.Tally) error {
			all.Add(one)
			return nil
		})
	} else {
		options.References = len(first.Labels())
		err = r.mergeAndCount(ctx, inputs, texts, options, all)
	}
	if err != nil {
		return nil, err
	}
	if all.Inferred != nil {
		r.Warn(fault.InFile(first.Path(), "this project is integrated, so the tokens of %s are taken to be those "+
			"that have its features", strings.Join(all.Inferred, ", ")).AsWarning())
	}
	return all, all.Check(pairings)
}

func (r *Run) mergeAndCount(
	ctx context.Context, inputs input.Inputs, texts *input.RawTexts, options compare.Options, all *compare.Tally,
) error {
	plan, err := r.plan(ctx, inputs, texts, true)
	defer plan.close()
	if err != nil {
		return err
	}
	for _, in := range inputs {
		r.WarnAll(in.Warnings)
	}
	groups := slices.DeleteFunc(plan.Groups, func(g *input.Group) bool { return !g.Document })
	m := merger{
		Options: merge.Options{Offsets: r.Unit, Tokens: plan.tokens}, single: len(groups) == 1,
		transient: true, progress: r.Progress,
	}
	return batch.Each(ctx, r.Pool, groups, func(group *input.Group) (*compare.Tally, fault.Problems, error) {
		result, warnings, err := m.mergeGroup(group)
		if err != nil {
			return nil, warnings, err
		}
		g, err := graph.New((*standoff.Document)(result.Document), graph.Plain{})
		if err != nil {
			return nil, warnings, group.Units[0].Locate(err)
		}
		g.Document = group.Names()[0]
		tally := new(compare.Tally)
		for g := range g.Documents {
			tally.Add(compare.Count(g, g.Document, options))
		}
		return tally, warnings, nil
	}, func(_ *input.Group, one *compare.Tally) error {
		all.Add(one)
		return nil
	})
}
