package command

import (
	"context"
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// Findings are the result of checking an input.
type Findings struct {
	OK        bool           `json:"ok"`
	Documents int            `json:"documents"`
	Problems  fault.Problems `json:"problems"`
	Sources   []*Reading     `json:"sources"`
}

// Check reads all of an input, and returns all that is wrong with it.
func (r *Run) Check(ctx context.Context, in *input.Input) (*Findings, error) {
	f := &Findings{Documents: in.Count(), Problems: fault.Problems{}, Sources: []*Reading{}}
	r.WarnAll(in.Warnings)
	if in.Merged != nil {
		f.Problems = append(f.Problems, in.MissingFolders()...)
	}
	err := batch.Each(ctx, r.Pool, in.Units, r.check, func(_ *input.Unit, c checked) error {
		f.Problems = append(f.Problems, c.problems...)
		for _, reading := range c.readings {
			f.add(reading)
		}
		return nil
	})
	f.OK = len(f.Problems) == 0
	return f, err
}

func (f *Findings) add(reading *Reading) {
	at := slices.IndexFunc(f.Sources, func(other *Reading) bool { return other.Label == reading.Label })
	if at < 0 {
		f.Sources = append(f.Sources, reading)
	} else {
		f.Sources[at].add(reading)
	}
}

// checked is the result for one unit.
type checked struct {
	problems fault.Problems
	readings []*Reading
}

func (r *Run) check(u *input.Unit) (c checked, warnings fault.Problems, err error) {
	var doc *standoff.Document
	if u.Input.Tools {
		doc, c.problems = checkToolFile(u)
	} else {
		doc, c.problems, err = r.checkFolder(u)
	}
	if err != nil || c.problems.Err() != nil || !u.Document {
		return c, nil, err
	}
	g, err := graph.New(doc, graph.Plain{Label: u.Input.Options.Label, Unit: standoff.Unit(r.Unit)})
	if err == nil { // A document that cannot be resolved has its problems listed, and is not counted.
		c.readings = readingsOf(g)
	}
	return c, nil, nil
}

func checkToolFile(u *input.Unit) (*standoff.Document, fault.Problems) {
	doc, err := u.Read()
	if err != nil {
		return nil, fault.From(err)
	}
	return doc, u.Locate(slices.Concat(doc.WithOrigin(nil).Check(), doc.Doubts()))
}

func (r *Run) checkFolder(u *input.Unit) (*standoff.Document, fault.Problems, error) {
	doc, damaged, err := folder.ReadDamaged(u.Input.Files, u.Folder)
	if err != nil {
		return nil, nil, err
	}
	problems := public.Internal(public.Document(doc).Check(r.Unit))
	if damaged == nil && problems.Err() == nil {
		problems = append(problems, refusals(public.Document(doc))...)
	}
	if damaged == nil && problems.Err() == nil {
		problems = append(problems, outOfDate(doc)...)
	}
	if damaged != nil { // pointers into a damaged file dangle, which says nothing new
		problems = slices.DeleteFunc(problems, func(p fault.Problem) bool { return p.Warning })
	}
	return doc, fault.Under(u.Place(), append(damaged, problems...)), nil
}

// refusals returns the errors for which split would fail on a document, if it is one that can be split.
func refusals(doc *paula.Document) fault.Problems {
	_, err := split.Sources(doc)
	if errors.Is(err, project.ErrNotMerged) || errors.Is(err, split.ErrIntegrated) {
		return nil
	}
	return public.Faults(err)
}

// outOfDate returns a warning for each derived source whose basis has changed.
func outOfDate(doc *standoff.Document) fault.Problems {
	manifest, err := project.ManifestOf(doc)
	isDerived := func(s project.Source) bool { return s.Recipe != nil }
	if err != nil || manifest.Integrated || !slices.ContainsFunc(manifest.Sources, isDerived) {
		return nil
	}
	earlier, err := revise.Open(doc)
	if err != nil {
		return fault.From(err)
	}
	warnings, err := earlier.OutOfDate()
	return append(warnings, fault.From(err)...)
}
