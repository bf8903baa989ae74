package command

import (
	"context"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/public"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// rewrite writes a folder for an input, from what convert makes of each unit.
func rewrite[R any](ctx context.Context, r *Run, in *input.Input, to Target, foreign output.Foreign,
	convert func(*input.Unit, *paula.Document, writeFunc) (R, fault.Problems, error),
	take func(R),
) error {
	out, err := output.Begin(to.Path, output.Options{Inputs: []string{in.Path()}, Force: to.Force, Foreign: foreign})
	if err != nil {
		return err
	}
	defer out.Discard()
	r.WarnAll(in.Warnings)
	err = batch.Each(ctx, r.Pool, in.Units, func(u *input.Unit) (result R, _ fault.Problems, _ error) {
		doc, err := u.Read()
		if err != nil {
			return result, nil, err
		}
		result, more, err := convert(u, (*paula.Document)(doc), func(root, dir string, doc *paula.Document) error {
			return batch.Fatal(out.Write(ctx, root, dir, (*standoff.Document)(doc)))
		})
		if batch.IsFatal(err) {
			return result, nil, err
		}
		return result, fault.Under(u.Place(), more), u.Locate(err).Err()
	}, func(_ *input.Unit, result R) error {
		take(result)
		return nil
	})
	if err != nil {
		return err
	}
	return out.Publish()
}

// A writeFunc writes a document into the folder root/dir of an output.
type writeFunc = func(root, dir string, doc *paula.Document) error

// Convert writes an input as PAULA.
func (r *Run) Convert(ctx context.Context, in *input.Input, to Target) error {
	known := new(knownFiles)
	return rewrite(ctx, r, in, to, known.foreign, func(u *input.Unit, doc *paula.Document, write writeFunc) (struct{}, fault.Problems, error) {
		problems := public.Internal(doc.Check(r.Unit))
		if err := problems.Err(); err != nil {
			return struct{}{}, nil, err
		}
		if in.Tools {
			doc = (*paula.Document)(project.WithDTDs((*standoff.Document)(doc)))
		}
		return struct{}{}, problems, write("", u.Path, doc)
	}, func(struct{}) {})
}
