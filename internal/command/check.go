package command

import (
	"context"
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/folder"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/public"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// Findings are the result of checking an input.
type Findings struct {
	OK        bool           `json:"ok"`
	Documents int            `json:"documents"`
	Problems  fault.Problems `json:"problems"`
}

// Check reads all of an input, and returns all that is wrong with it.
func (r *Run) Check(ctx context.Context, in *input.Input) (*Findings, error) {
	f := &Findings{Documents: in.Count(), Problems: fault.Problems{}}
	r.WarnAll(in.Warnings)
	if in.Merged != nil {
		f.Problems = append(f.Problems, in.MissingFolders()...)
	}
	err := batch.Each(ctx, r.Pool, in.Units, r.check, func(_ *input.Unit, problems fault.Problems) error {
		f.Problems = append(f.Problems, problems...)
		return nil
	})
	f.OK = len(f.Problems) == 0
	return f, err
}

func (r *Run) check(u *input.Unit) (problems, warnings fault.Problems, err error) {
	if !u.Input.Tools {
		doc, damaged, err := folder.ReadDamaged(u.Input.Files, u.Folder)
		if err != nil {
			return nil, nil, err
		}
		problems = public.Internal((*paula.Document)(doc).Check(r.Unit))
		if damaged == nil && problems.Err() == nil {
			problems = append(problems, refusals((*paula.Document)(doc))...)
		}
		if damaged != nil { // pointers into a damaged file dangle, which says nothing new
			problems = slices.DeleteFunc(problems, func(p fault.Problem) bool { return p.Warning })
		}
		return fault.Under(u.Place(), append(damaged, problems...)), nil, nil
	}
	doc, err := u.Read()
	if err != nil {
		return fault.From(err), nil, nil
	}
	return u.Locate(slices.Concat(doc.WithOrigin(nil).Check(), doc.Doubts())), nil, nil
}

// refusals returns the errors for which split would fail on a document, if it is one that can be split.
func refusals(doc *paula.Document) fault.Problems {
	_, err := split.Sources(doc)
	if errors.Is(err, project.ErrNotMerged) || errors.Is(err, split.ErrIntegrated) {
		return nil
	}
	return public.Faults(err)
}
