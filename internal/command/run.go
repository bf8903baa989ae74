// Package command does the work of each command over whole inputs. It takes their documents from
// package input, gives each to the library, and sums up or writes what comes back.
package command

import (
	"context"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// A Run is what all commands have in common.
type Run struct {
	*batch.Pool
	Unit      paula.Unit // of offsets, where a document does not tell
	Documents input.Documents
	sources   sourceFiles
}

// Plan cuts the inputs into their documents, and returns those that are of one text together.
func (r *Run) Plan(ctx context.Context, inputs input.Inputs, texts *input.RawTexts) ([]*input.Group, error) {
	planner := &input.Planner{Documents: r.Documents, Inputs: inputs, Texts: texts, Pool: r.Pool}
	return planner.Plan(ctx)
}

// quiet returns a run without warnings, for a pass that a later one repeats.
func (r *Run) quiet() *Run {
	return &Run{Pool: &batch.Pool{Jobs: r.Jobs, Warn: func(fault.Problem) {}, Progress: r.Progress}, Unit: r.Unit}
}

// A Target is a file or folder to write.
type Target struct {
	Path  string
	Force bool
}

// Graphs resolves each document of an input, does work on several at a time, and hands the results
// to take in order. take may return batch.ErrStop.
func Graphs[R any](
	ctx context.Context, r *Run, in *input.Input,
	work func(*input.Unit, *graph.Graph) (R, error), take func(*input.Unit, R) error,
) error {
	r.WarnAll(in.Warnings)
	corpora := r.corporaOf(in)
	return batch.Each(ctx, r.Pool, in.Documents(), func(u *input.Unit) (result R, _ fault.Problems, _ error) {
		doc, err := u.Read()
		if err != nil {
			return result, nil, err
		}
		warnings := fault.Under(u.Place(), doc.Doubts())
		g, err := graph.New(doc, graph.Plain{Label: in.Options.Label, Unit: standoff.Unit(r.Unit)})
		if err != nil {
			return result, warnings, u.Locate(err)
		}
		r.sources.add(g)
		g.Document = u.Name()
		g.Corpora = corpora.above(u.Path)
		result, err = work(u, g)
		return result, warnings, batch.Fatal(err)
	}, take)
}

// corpora are the folders of an input that hold documents, by their paths.
type corpora map[string]graph.Container

// corporaOf reads the metadata of an input's folders. One that cannot be read costs only its metadata.
func (r *Run) corporaOf(in *input.Input) corpora {
	all := corpora{}
	for _, u := range in.Units {
		if u.Document || in.Tools {
			continue
		}
		doc, err := u.Read()
		if err != nil {
			r.Warn(fault.InFile(u.Place(), "the metadata of this folder are left out: %v", err).AsWarning())
			continue
		}
		all[u.Path] = graph.Container{Name: u.Name(), Meta: graph.MetadataOf(doc, in.Options.Label)}
	}
	return all
}

func (c corpora) above(document string) (containers []graph.Container) {
	for folder := document; folder != ""; {
		folder = input.Parent(folder)
		containers = append(containers, c[folder])
	}
	return containers
}
