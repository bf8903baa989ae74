package command

import (
	"cmp"
	"context"
	"path"
	"slices"
	"sync/atomic"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// This file merges the groups of a pass, and writes them.

// revised is what became of a group.
type revised struct {
	*revise.Outcome
	changed   map[string]bool // the sources that are new, replaced or dropped in it
	corrected []bool          // says of each document whether its text is another one now
}

func (p *pass) mergeAll(ctx context.Context) error {
	for _, f := range p.taken.folders {
		if burden := p.burdenOf(f); p.lineage.isGone(f) && len(burden) > 0 {
			p.lose(fault.InFile(f.unit.Place(), "no source has this document any more, so it goes, with %s",
				fault.List(burden, shownBurdens)))
		}
	}
	var faults fault.Problems
	var doomed atomic.Bool
	corpora := p.corpora()
	err := batch.Stream(ctx, p.Pool, p.plan.Groups, func(g *input.Group) (o batch.Outcome[revised]) {
		o.Value, o.Warnings, o.Err = p.mergeGroup(ctx, g, corpora)
		if o.Err == nil && !doomed.Load() {
			o.Err = batch.Fatal(p.out.Write(ctx, "", g.Path, o.Value.Doc))
			o.Value.Doc = nil
		}
		return o
	}, func(g *input.Group, o batch.Outcome[revised]) error {
		p.WarnAll(o.Warnings)
		if batch.IsFatal(o.Err) {
			return o.Err
		}
		if o.Err != nil {
			faults = append(faults, fault.From(o.Err)...)
			doomed.Store(true)
		} else if g.Document {
			p.count(g, o.Value)
		}
		return nil
	})
	return cmp.Or(err, faults.Err(), p.conclude())
}

// corpora returns the metadata of the project's folders, if rules may ask for them.
func (p *pass) corpora() corpora {
	if !slices.ContainsFunc(p.derivations, func(d revise.Derivation) bool { return d.Recipe.Rules != "" }) {
		return nil
	}
	return p.corporaOf(p.project)
}

func (p *pass) mergeGroup(
	ctx context.Context, g *input.Group, corpora corpora,
) (r revised, warnings fault.Problems, err error) {
	members, err := readMembers(g, p.hadDamage(g))
	if err != nil {
		return r, nil, err
	}
	r.changed = p.changedIn(g)
	job := &revise.Job{
		Derivations: p.derivations, Labels: p.labels, Changed: r.changed, Force: p.Force,
		Options: merge.Options{Tokens: p.choices.Tokens, Align: p.Align, Offsets: unitNamed(p.choices.Offsets)},
		Amend:   func(source *project.Source) { p.passOn(g, source) },
		Path:    g.Path, Name: cmp.Or(g.Path, (&input.Unit{Input: p.project}).Name()), Corpora: corpora.above(g.Path),
	}
	earlierTexts := oldTexts{}
	texts, warnings, err := p.textsOf(g, earlierTexts)
	if err != nil {
		return r, nil, err
	}
	for _, m := range members {
		if m.doc.Origin() == nil && p.mayDiffer(m) {
			m.doc = m.doc.AllowedToDiffer()
		}
		if file := p.source(m.label()).Files[m.unit.File]; m.unit.File != "" && file.Intact {
			p.taken.files[fileKey{m.label(), m.unit.File}].pieces[0].former.KeepOrder(m.doc)
		}
	}
	job.Sources, job.Options.Text = sourcesOf(g, members, texts)
	if err := p.addEarlier(job, g); err != nil {
		return r, nil, err
	}
	r.Outcome, err = job.Run(ctx)
	if err != nil {
		return r, warnings, p.withTextHint(g, p.locate(g, members, fault.From(err)))
	}
	r.corrected, err = p.correctedIn(g, r.Doc, texts, earlierTexts)
	if err != nil {
		return r, warnings, err
	}
	isMoved := slices.Contains(r.corrected, true)
	// What a source has warned of before is not said again, unless it is now placed in another text.
	isOld := func(problem fault.Problem) bool { return !job.Changed[problem.Source] && !isMoved }
	own := slices.DeleteFunc(public.Internal(r.Warnings), isOld)
	warnings = append(warnings, p.locate(g, members, own)...)
	if g.Path == "" {
		r.Doc, err = project.Amend(r.Doc, p.amendRoot)
	}
	return r, warnings, err
}

// locate gives a problem the place of its source, or else that of the folder.
func (p *pass) locate(g *input.Group, members []*member, problems fault.Problems) fault.Problems {
	for i, problem := range problems {
		if slices.ContainsFunc(members, func(m *member) bool { return m.label() == problem.Source }) {
			problems[i] = locateIn(members, problems[i:i+1])[0]
		} else {
			problems[i] = fault.Under(p.project.Files.Place(g.Path), problems[i:i+1])[0]
		}
	}
	return problems
}

// hadDamage reports whether --keep-going has carried a damaged layer of the group along.
func (p *pass) hadDamage(g *input.Group) bool {
	f := p.lineage.earlier[g]
	return f != nil && slices.ContainsFunc(f.superseded, func(name string) bool { return path.Ext(name) == ".unread" })
}

// changedIn returns the labels of the sources that are new, replaced or dropped in a group.
func (p *pass) changedIn(g *input.Group) map[string]bool {
	changed := map[string]bool{}
	for _, d := range p.lineage.groups[g] {
		for label := range d.changes {
			changed[label] = true
		}
		for _, label := range d.lost() {
			changed[label] = !p.isDerived(label)
		}
	}
	return changed
}

// lost returns the labels of the sources that the document had, and that no input gives it now.
func (d *newDocument) lost() (labels []string) {
	for _, old := range d.ancestors {
		for _, label := range old.labels {
			if !slices.Contains(d.labels, label) && !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
	}
	return labels
}

// mayDiffer reports whether a PAULA document may have other words than the shared text, without --align fuzzy. It may
// if the project has had it, or had one in its place that did.
func (p *pass) mayDiffer(m *member) bool {
	source, place := p.source(m.label()), input.Whole(m.unit.Path)
	for _, s := range source.stretchesOver(place) {
		hadOwnWords := func(piece oldPiece) bool { return piece.former.HasOwnWords() }
		if s.Change <= input.Same || slices.ContainsFunc(p.oldPieces(source, s, place), hadOwnWords) {
			return true
		}
	}
	return false
}

// addEarlier gives a job the earlier state of its folder, if that has something to hand down.
func (p *pass) addEarlier(job *revise.Job, g *input.Group) (err error) {
	f := p.lineage.earlier[g]
	if f == nil || !p.hasEstate(f) {
		return nil
	}
	for _, d := range p.lineage.groups[g] {
		number := -1
		if old := p.lineage.ancestor(d); old != nil && old.folder == f {
			number = old.number
		}
		job.Documents = append(job.Documents, number)
	}
	job.Earlier, err = openEarlier(f.unit)
	return err
}
