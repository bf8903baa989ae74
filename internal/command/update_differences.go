package command

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/merge"
)

// This file counts how each replaced source has changed, by merging its old and new files in memory.

func (p *pass) countDifferences(ctx context.Context) error {
	for _, source := range p.sources {
		counts := p.summary.source(source.label)
		if counts.Replaced == 0 {
			continue
		}
		counts.Differences = new(revise.Differences)
		if err := p.compare(ctx, source, counts); err != nil { // The update does not hang on these counts.
			counts.Differences, counts.Uncompared = new(revise.Differences), counts.Replaced
		}
		counts.Uncompared = min(counts.Uncompared, counts.Replaced)
		if counts.Uncompared > 0 {
			p.Warn(fault.Problem{Source: source.label, Warning: true, Message: fmt.Sprintf("in %d of the replaced "+
				"documents, the new tokens do not align with the old, and may be another text", counts.Uncompared)})
		}
	}
	return ctx.Err()
}

func (p *pass) compare(ctx context.Context, source *resulting, counts *UpdatedSource) error {
	inputs, err := p.openReplaced(ctx, source)
	if err != nil {
		return err
	}
	run := p.quiet()
	run.Unit = unitNamed(p.choices.Offsets)
	run.Documents = p.documents()
	documents, err := run.documentsOf(ctx, Given{Inputs: inputs, Align: merge.Fuzzy, forScores: true})
	if err != nil {
		return err
	}
	defer documents.close()
	return batch.Stream(ctx, run.Pool, documents.items, func(it *item) *revise.Differences {
		whole, _, err := it.resolve()
		if err != nil {
			return nil
		}
		sum := new(revise.Differences)
		for g := range whole.Documents {
			sum.Add(revise.Compare(g))
		}
		return sum
	}, func(it *item, d *revise.Differences) error {
		if d == nil {
			counts.Uncompared += it.count
		} else {
			counts.Differences.Add(*d)
		}
		return nil
	})
}

// openReplaced opens the old and the new files in which something was replaced. Files of quotes need another source for
// their text.
func (p *pass) openReplaced(ctx context.Context, source *resulting) (input.Inputs, error) {
	oldNames, newNames := map[string]bool{}, map[string]bool{}
	lacksText := false
	for name, file := range source.Files {
		for _, s := range file.Stretches {
			if s.Change != input.Replacing {
				continue
			}
			oldNames[s.Old.Path], newNames[name] = true, true
			record := p.taken.over(source.label, s.Old)[0].former.Source.Import
			lacksText = lacksText || record != nil && record.Style.Records.LacksText()
		}
	}
	old, oldErr := p.openSome(ctx, source.old, revise.OldLabel, oldNames)
	fresh, err := p.openSome(ctx, &source.stored, revise.NewLabel, newNames)
	if err := cmp.Or(oldErr, err); err != nil {
		return nil, err
	}
	inputs := input.Inputs{old, fresh}
	if other := slices.IndexFunc(p.sources, func(s *resulting) bool { return s != source }); lacksText && other >= 0 {
		lender, err := p.open(ctx, &p.sources[other].stored, "text")
		if err != nil {
			return nil, err
		}
		inputs = slices.Insert(inputs, 0, lender)
	}
	inputs.Introduce(nil)
	return inputs, nil
}

func (p *pass) openSome(ctx context.Context, s *stored, label string, names map[string]bool) (*input.Input, error) {
	in, err := p.open(ctx, s, label)
	if err != nil {
		return nil, err
	}
	in.Units = slices.DeleteFunc(in.Units, func(u *input.Unit) bool {
		return !u.Document || !names[cmp.Or(u.File, u.Path)]
	})
	return in, nil
}
