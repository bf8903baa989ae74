package command

import (
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// A member is a unit of a group that has been read.
type member struct {
	unit     *input.Unit
	doc      *standoff.Document
	warnings fault.Problems
}

// label returns what messages of a merge call the member. A merged project has no label of its own.
func (m *member) label() string {
	if m.unit.Folder.Merged {
		return m.unit.Place()
	}
	return m.unit.Input.Options.Label
}

// labels returns the labels of the member's sources.
func (m *member) labels() []string {
	if manifest, err := project.ManifestOf(m.doc); err == nil {
		return manifest.Labels()
	}
	return []string{m.label()}
}

// read reads the member, with the files of its input that have no folder in the merged corpus.
func (m *member) read(keepGoing bool, strays []*input.Unit) (err error) {
	u := m.unit
	if keepGoing && !u.Input.Tools {
		m.doc, m.warnings, err = folder.ReadSalvaging(u.Input.Files, u.Folder)
	} else {
		m.doc, err = u.Read()
	}
	if err != nil {
		return err
	}
	m.doc = m.doc.WithPath(u.Dir())
	for _, stray := range strays {
		if stray.Input != u.Input {
			continue
		}
		files, err := stray.RawFiles(true)
		if err != nil {
			return err
		}
		m.doc = m.doc.WithFiles(files...)
	}
	return nil
}

func readMembers(g *input.Group, keepGoing bool) ([]*member, error) {
	members := make([]*member, len(g.Units))
	faults := make([]fault.Problems, len(members))
	parallel.Each(len(members), func(i int) {
		members[i] = &member{unit: g.Units[i]}
		faults[i] = fault.From(members[i].read(keepGoing, g.Strays))
	})
	return members, slices.Concat(faults...).Err()
}

// A merger merges the groups of some inputs in memory.
type merger struct {
	merge.Options
	single    bool // there is only one document
	keepGoing bool
	addition  *Addition // or nil
	forScores bool      // they count the documents without a partner, so no warning need name those
	progress  func(done, total int)
}

// The steps of a merge, by which it shows its progress if there is only one document.
const (
	stepMerging = iota + 1
	stepWriting
	steps
)

func (m *merger) step(done int) {
	if m.single {
		m.progress(done, steps)
	}
}

// mergeGroup reads and merges one group.
func (m *merger) mergeGroup(g *input.Group) (_ *merge.Result, warnings fault.Problems, err error) {
	if len(g.Units) == 0 {
		return &merge.Result{Document: public.Document(project.Assemble(new(project.Manifest), nil, nil))}, nil, nil
	}
	members, err := readMembers(g, m.keepGoing)
	if err != nil {
		return nil, nil, err
	}
	return m.mergeMembers(g, members)
}

// mergeMembers merges a group that has been read.
func (m *merger) mergeMembers(g *input.Group, members []*member) (*merge.Result, fault.Problems, error) {
	m.step(stepMerging)
	options := m.Options
	texts, warnings, err := g.Texts()
	if err != nil {
		return nil, nil, err
	}
	var added *standoff.Document
	var recipe *project.Recipe
	if m.addition != nil && g.Document {
		added, recipe, err = m.addition.Make(g.Units[0], members[0].doc)
		if err != nil {
			return nil, nil, err
		}
	}
	choices := []string{merge.Terms, merge.Maximal}
	for _, mb := range members {
		warnings = append(warnings, mb.warnings...)
		choices = append(choices, mb.labels()...)
	}
	sources, text := sourcesOf(g, members, texts)
	options.Text = text
	if added != nil {
		added = added.WithPath(g.Units[0].Dir())
		sources = append(sources, merge.Source{Label: m.addition.Label, Document: public.Document(added)})
	}
	if !slices.Contains(choices, options.Tokens) {
		options.Tokens = "" // the chosen source lacks this document
	}
	if !m.forScores {
		warnings = append(warnings, g.Unpaired()...)
	}
	result, err := merge.Merge(sources, options)
	if err != nil {
		return nil, warnings, withOrderHint(g, locateIn(members, public.Faults(err)))
	}
	warnings = append(warnings, locateIn(members, public.Internal(result.Warnings))...)
	if recipe == nil {
		return result, warnings, nil
	}
	doc, err := project.Amend(public.Stored(result.Document), func(manifest *project.Manifest) {
		manifest.Source(m.addition.Label).Recipe = recipe
	})
	result.Document = public.Document(doc)
	return result, warnings, err
}

// sourcesOf takes the documents from the members of a group, and returns them with the text for their merge. texts has
// the given text of each document, or "".
func sourcesOf(g *input.Group, members []*member, texts []string) (sources []merge.Source, text string) {
	var bundle *standoff.Bundle
	if g.IsBundle() {
		bundle = &standoff.Bundle{Names: g.Names(), Texts: texts}
	} else if len(texts) > 0 {
		text = texts[0]
	}
	for _, mb := range members {
		if origin := mb.doc.Origin(); origin != nil {
			origin.Bundle = bundle
		}
		sources = append(sources, merge.Source{Label: mb.label(), Document: public.Document(mb.doc)})
		mb.doc = nil // the merge keeps what it needs
	}
	return sources, text
}

// withOrderHint says how a file of several documents may yet be merged, if it does not fit as a whole.
func withOrderHint(g *input.Group, problems fault.Problems) fault.Problems {
	last := &problems[len(problems)-1]
	if errors.Is(last, align.ErrDifferentTexts) && slices.ContainsFunc(g.Units, (*input.Unit).HoldsDocuments) {
		last.Message += "\n    if its documents come in another order, merge all the files anew with --documents " +
			"marked, or add this one with tokmerge update"
	}
	return problems
}

// locateIn turns the labels in a merge's problems into places on disk.
func locateIn(members []*member, problems fault.Problems) fault.Problems {
	for i, p := range problems {
		at := max(0, slices.IndexFunc(members, func(m *member) bool { return m.label() == p.Source }))
		p.Source = ""
		problems[i] = members[at].unit.Locate(p)[0]
	}
	return problems
}
