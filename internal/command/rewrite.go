package command

import (
	"context"

	"github.com/tokmerge/tokmerge/internal/codec/export/formats"
	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/paula"
)

// A rewriting writes a folder or zip for an input, from what it makes of each unit.
type rewriting struct {
	*Run
	in  *input.Input
	out *output.Output
}

// begin begins a rewriting. The caller discards its output.
func (r *Run) begin(in *input.Input, to Target, kind output.Kind) (*rewriting, error) {
	out, err := output.Begin(to.Path, output.Options{Inputs: pathsOf(in), Force: to.Force, Kind: kind})
	if err != nil {
		return nil, err
	}
	r.WarnAll(in.Warnings)
	return &rewriting{r, in, out}, nil
}

// write writes a document into the folder root/dir of the output.
func (w *rewriting) write(ctx context.Context, root, dir string, doc *paula.Document) error {
	return batch.Fatal(w.out.Write(ctx, root, dir, public.Stored(doc)))
}

// eachUnit reads each unit and converts it, and hands the results to take in order.
func eachUnit[R any](
	ctx context.Context, w *rewriting, convert func(*input.Unit, *paula.Document) (R, fault.Problems, error),
	take func(R),
) error {
	return batch.Each(ctx, w.Pool, w.in.Units, func(u *input.Unit) (result R, _ fault.Problems, _ error) {
		doc, err := u.Read()
		if err == nil && doc.LacksText() {
			err = errNoText(u)
		}
		if err != nil {
			return result, nil, err
		}
		result, warnings, err := convert(u, public.Document(doc))
		if batch.IsFatal(err) {
			return result, nil, err
		}
		return result, fault.Under(u.Place(), warnings), u.Locate(err).Err()
	}, func(_ *input.Unit, result R) error {
		take(result)
		return nil
	})
}

// rewrite is eachUnit for a whole output, which it publishes. Each document goes into the folder of its unit.
func rewrite[R any](
	ctx context.Context, r *Run, in *input.Input, to Target, kind output.Kind,
	convert func(*input.Unit, *paula.Document) (*paula.Document, R, fault.Problems, error), take func(R),
) error {
	w, err := r.begin(in, to, kind)
	if err != nil {
		return err
	}
	defer w.out.Discard()
	err = eachUnit(ctx, w, func(u *input.Unit, doc *paula.Document) (R, fault.Problems, error) {
		doc, result, warnings, err := convert(u, doc)
		if err == nil {
			err = w.write(ctx, "", u.Path, doc)
		}
		return result, warnings, err
	}, take)
	if err != nil {
		return err
	}
	return w.out.Publish(ctx)
}

// Convert writes an input as PAULA.
func (r *Run) Convert(ctx context.Context, in *input.Input, to Target) error {
	convert := func(_ *input.Unit, doc *paula.Document) (*paula.Document, struct{}, fault.Problems, error) {
		problems := public.Internal(doc.Check(r.Unit))
		if err := problems.Err(); err != nil {
			return nil, struct{}{}, nil, err
		}
		if in.Tools {
			doc = public.Document(project.WithDTDs(public.Stored(doc)))
		}
		return doc, struct{}{}, problems, nil
	}
	return rewrite(ctx, r, in, to, output.Receipts{Format: formats.PAULA}, convert, func(struct{}) {})
}
