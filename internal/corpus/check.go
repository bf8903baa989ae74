package corpus

import (
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/load"
	"github.com/tokmerge/tokmerge/paula"
)

// Findings are the result of checking an input.
type Findings struct {
	OK        bool           `json:"ok"`
	Documents int            `json:"documents"`
	Problems  fault.Problems `json:"problems"`
}

// Check reads all of an input, and returns all that is wrong with it.
func (r *Run) Check(ctx context.Context, in *Input) (*Findings, error) {
	f := &Findings{Documents: len(in.Documents()), Problems: fault.Problems{}}
	r.warn(in.Warnings)
	if in.Merged != nil {
		f.Problems = append(f.Problems, in.missingFolders()...)
	}
	err := each(ctx, r, in.Units, r.check, func(_ *Unit, problems fault.Problems) error {
		f.Problems = append(f.Problems, problems...)
		return nil
	})
	f.OK = len(f.Problems) == 0
	return f, err
}

func (r *Run) check(u *Unit) (problems, warnings fault.Problems, err error) {
	if !u.Input.Tools {
		doc, damaged, err := load.ReadDamaged(u.Input.tree, u.folder)
		if err != nil {
			return nil, nil, err
		}
		// Whatever points into a damaged file would only repeat the news.
		problems = slices.DeleteFunc((*paula.Document)(doc).Check(r.Unit), func(p fault.Problem) bool { return p.Warning && damaged != nil })
		return fault.Under(u.Place(), append(damaged, problems...)), nil, nil
	}
	doc, _, warnings, err := u.read()
	if err != nil {
		return fault.From(err), nil, nil
	}
	if problems = (*paula.Document)(doc).Check(r.Unit); problems != nil {
		problems = u.locate(problems)
	}
	return problems, warnings, nil
}
