package revise

import (
	"context"
	"maps"
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// A Job is the making of one folder. It is run once.
type Job struct {
	// Sources are those that the folder is to have, but for the derived ones.
	Sources     []merge.Source
	Derivations []Derivation
	// Labels are those of the whole project, in their order.
	Labels []string
	// Options may choose the tokens of a source that the folder lacks, and it then has the default.
	Options merge.Options
	// Amend is given the manifest's entry of each of Sources, to pass on what was known of it.
	Amend func(*project.Source)

	// Earlier is the folder's earlier state. It is nil if there was none, or if nothing is needed of it.
	Earlier *Earlier
	// Documents has the earlier number of each document of a bundle, or -1.
	Documents []int
	// Changed has the sources that are new, replaced or dropped in this folder.
	Changed map[string]bool
	// Force has a derived source made again even if it was edited.
	Force bool

	// These say where the folder lies.
	Path, Name string
	Corpora    []graph.Container

	outcome     Outcome
	keptDerived []*Former
}

// An Outcome is the new state of a folder.
type Outcome struct {
	*merge.Result // It is of the merge of Sources, and its Document is nil.
	Doc           *standoff.Document
	Derived       []string       // These sources were made again.
	OutOfDate     fault.Problems // There is a warning for each derived source that could not be.
	Losses        fault.Problems // Doc lacks these items of added layers.
}

// Run makes the folder.
func (j *Job) Run(ctx context.Context) (*Outcome, error) {
	j.Changed = maps.Collect(maps.All(j.Changed))
	doc, err := j.mergeSources()
	if err != nil {
		return nil, err
	}
	if len(doc.Texts()) == 0 { // A folder that is no document has nothing to derive, and nothing to point at.
		j.outcome.Doc, err = project.Amend(doc, j.amend)
		return &j.outcome, err
	}
	for _, d := range j.Derivations {
		doc, err = j.addDerived(ctx, doc, d)
		if err != nil {
			return nil, err
		}
	}
	doc, err = project.Amend(doc, j.amend)
	if err == nil && j.Earlier != nil && j.Earlier.Added != nil {
		doc, j.outcome.Losses, err = j.moveAdded(doc)
	}
	j.outcome.Doc = doc
	return &j.outcome, err
}

func (j *Job) mergeSources() (*standoff.Document, error) {
	if len(j.Sources) == 0 { // It is the root of a corpus.
		j.outcome.Result = new(merge.Result)
		return project.Assemble(new(project.Manifest), nil, nil), nil
	}
	options := j.Options
	isChosen := func(s merge.Source) bool { return s.Label == options.Tokens }
	if slices.Contains(j.Labels, options.Tokens) && !slices.ContainsFunc(j.Sources, isChosen) {
		options.Tokens = ""
	}
	result, err := merge.Merge(j.Sources, options)
	if err != nil {
		return nil, public.Faults(err)
	}
	doc := public.Stored(result.Document)
	result.Document, j.Sources = nil, nil
	j.outcome.Result = result
	return doc, nil
}

func (j *Job) amend(m *project.Manifest) {
	slices.SortStableFunc(m.Sources, func(a, b project.Source) int {
		return slices.Index(j.Labels, a.Label) - slices.Index(j.Labels, b.Label)
	})
	for i := range m.Sources {
		if m.Sources[i].Recipe == nil {
			j.Amend(&m.Sources[i])
		}
	}
	for _, former := range j.keptDerived {
		former.PassOn(m.Source(former.Source.Label))
	}
}
