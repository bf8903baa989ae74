package command

import (
	"context"
	"iter"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/merge"
)

// This file gives a command the graphs of its inputs. Those of several inputs come from graphs_merged.go.

// Given is what a command is to look at: one input as it is, or else what a merge would make of all this.
type Given struct {
	Inputs input.Inputs
	Texts  *input.RawTexts // or nil
	Align  merge.Alignment

	// forScores says that the documents are only counted. Their order and the metadata of their folders do
	// not matter then, so short ones always go into bundles.
	forScores bool
}

func (g Given) needsMerge() bool { return len(g.Inputs) > 1 || g.Texts != nil }

// name returns what the whole is called. A merge in memory has no folder to be named for.
func (g Given) name() string { return (&input.Unit{Input: g.Inputs[0]}).Name() }

// paths returns all that is read, and so must not be replaced.
func (g Given) paths() []string {
	paths := pathsOf(g.Inputs...)
	if g.Texts != nil {
		paths = append(paths, g.Texts.Files.Path)
	}
	return paths
}

// documents are those of what was given, paired and in order. They can be passed over more than once.
type documents struct {
	run     *Run
	given   Given
	plan    *plan // or nil, if nothing is merged
	items   []*item
	count   int // of the documents, of which a bundle has many
	corpora corpora
	passes  int // that have begun
	room    int // for graphs that are kept for the next pass, in bytes
	// undivided says that the pass at hand takes a bundle as one document.
	undivided bool
}

// An item is a document or a bundle.
type item struct {
	path, name string
	count      int // of its documents, if it is yet to be merged
	resolve    func() (*graph.Graph, fault.Problems, error)
	kept       *graph.Graph // from the pass before, or nil
}

// documentsOf lists and pairs the documents. Unless it fails, the caller closes them.
func (r *Run) documentsOf(ctx context.Context, given Given) (*documents, error) {
	d := &documents{run: r, given: given, corpora: corpora{}}
	if !given.needsMerge() {
		d.addInput(given.Inputs[0])
		return d, nil
	}
	if err := d.addMerged(ctx); err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

func (d *documents) close() {
	if d.plan != nil {
		d.plan.close()
	}
}

func (d *documents) addInput(in *input.Input) {
	in.Options.Transient = true // A graph is never split.
	d.run.WarnAll(in.Warnings)
	d.count = in.Count()
	d.corpora = d.run.corporaOf(in)
	for _, u := range in.Documents() {
		resolve := func() (*graph.Graph, fault.Problems, error) { return d.read(u) }
		d.items = append(d.items, &item{path: u.Path, name: u.Name(), resolve: resolve})
	}
}

func (d *documents) read(u *input.Unit) (*graph.Graph, fault.Problems, error) {
	doc, err := u.Read()
	if err != nil {
		return nil, nil, err
	}
	if doc.LacksText() {
		return nil, nil, errNoText(u)
	}
	warnings := fault.Under(u.Place(), doc.Doubts())
	g, err := graph.New(doc, graph.Plain{Label: u.Input.Options.Label, Unit: standoff.Unit(d.run.Unit)})
	return g, warnings, u.Locate(err).Err()
}

// errNoText returns the error for a file of quotes that is used without their text.
func errNoText(u *input.Unit) error {
	return fault.InFile(u.Place(), "this file has quotes and no text; merge it with a source that has the text, or "+
		"with --text")
}

// Graphs makes one pass over the documents of an input, as eachGraph does.
func Graphs[R any](
	ctx context.Context, r *Run, in *input.Input, work func(*graph.Graph) (R, error), take func(string, R) error,
) error {
	d, err := r.documentsOf(ctx, Given{Inputs: input.Inputs{in}})
	if err != nil {
		return err
	}
	defer d.close()
	return eachGraph(ctx, d, work, take)
}

// eachGraph resolves each document, does work on several at a time, and hands the results to take in order, with
// the names of their documents. take may return batch.ErrStop. Only the first pass warns.
func eachGraph[R any](
	ctx context.Context, d *documents, work func(*graph.Graph) (R, error), take func(string, R) error,
) error {
	type result struct {
		name  string
		value R
	}
	type outcome struct {
		results []result
		whole   *graph.Graph // if it may be kept
	}
	d.passes++
	isFirst := d.passes == 1
	keeps := isFirst && d.room > 0
	return batch.Each(ctx, d.run.Pool, d.items, func(it *item) (o outcome, _ fault.Problems, _ error) {
		whole, warnings, err := d.graphOf(it, isFirst)
		if err != nil {
			return o, warnings, err
		}
		if keeps {
			o.whole = whole
		}
		documents := d.corpora.documents(it.path, it.name, whole)
		if d.undivided {
			documents = slices.Values([]*graph.Graph{whole})
		}
		for g := range documents {
			value, err := work(g)
			if err != nil {
				return o, warnings, batch.Fatal(err)
			}
			o.results = append(o.results, result{g.Document, value})
		}
		return o, warnings, nil
	}, func(it *item, o outcome) error {
		if keeps {
			d.keep(it, o.whole)
		}
		for i, one := range o.results {
			o.results[i] = result{} // It need not outlive its turn.
			if err := take(one.name, one.value); err != nil {
				return err
			}
		}
		return nil
	})
}

// graphOf returns the graph of an item, and in the first pass its warnings.
func (d *documents) graphOf(it *item, isFirstPass bool) (*graph.Graph, fault.Problems, error) {
	if g := it.kept; g != nil {
		it.kept = nil
		return g, nil, nil
	}
	g, warnings, err := it.resolve()
	if !isFirstPass {
		return g, nil, err
	}
	if err == nil {
		d.run.sources.add(g)
	}
	return g, warnings, err
}

// corpora are the folders that hold documents, by their paths.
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

// documents yields the documents of the graph at a path, with their names and the folders above them.
func (c corpora) documents(path, name string, whole *graph.Graph) iter.Seq[*graph.Graph] {
	whole.Document, whole.Corpora = name, c.above(path)
	return func(yield func(*graph.Graph) bool) {
		for g := range whole.Documents {
			g.Corpora = whole.Corpora
			if !yield(g) {
				return
			}
		}
	}
}

func (c corpora) above(document string) (containers []graph.Container) {
	for folder := document; folder != ""; {
		folder = input.Parent(folder)
		containers = append(containers, c[folder])
	}
	return containers
}
