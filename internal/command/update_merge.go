package command

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// This file merges the groups of a pass, and writes them.

// revised is what became of a group.
type revised struct {
	*revise.Outcome
	corrected []bool // says of each document whether its text is another one now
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
	job := &revise.Job{
		Derivations: p.derivations, Labels: p.labels, Changed: p.changedIn(g), Force: p.Force,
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
		return r, warnings, p.locate(g, members, fault.From(err))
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

// textsOf returns the given text of each document of a group, or "": a corrected one, or else the one that it had.
func (p *pass) textsOf(g *input.Group, earlier oldTexts) (texts []string, warnings fault.Problems, err error) {
	texts = make([]string, g.Count())
	if p.Texts != nil {
		texts, warnings, err = g.Texts()
	}
	for i, d := range p.lineage.groups[g] {
		if old := p.lineage.ancestor(d); err == nil && texts[i] == "" && old != nil && old.textIsGiven {
			texts[i], err = earlier.of(old)
		}
	}
	return texts, warnings, err
}

// oldTexts has the texts of the folders that have been read for a group.
type oldTexts map[*oldFolder]string

func (t oldTexts) of(old *oldDocument) (_ string, err error) {
	if _, isRead := t[old.folder]; !isRead {
		t[old.folder], err = old.folder.unit.SharedText()
	}
	if err != nil {
		return "", err
	}
	return old.text.Of(t[old.folder]), nil
}

// correctedIn says of each document of a group whether it has another text now. If it is cut otherwise, only a given
// text counts as another.
func (p *pass) correctedIn(g *input.Group, doc *standoff.Document, given []string, earlier oldTexts) ([]bool, error) {
	corrected := make([]bool, g.Count())
	if !g.Document {
		return corrected, nil
	}
	body := doc.Layer(project.TextNumber(0).Text()).Items().Text
	members := []project.Member{{Text: standoff.Span{End: len(body)}}}
	if g.IsBundle() {
		bundle, err := revise.Open(doc)
		if err != nil {
			return nil, err
		}
		members = bundle.Members
	}
	for i, d := range p.lineage.groups[g] {
		old := p.lineage.ancestor(d)
		if old == nil {
			corrected[i] = given[i] != "" && d.ancestors != nil
			continue
		}
		was, err := earlier.of(old)
		if err != nil {
			return nil, err
		}
		corrected[i] = was != members[i].Text.Of(body)
	}
	return corrected, nil
}

// addEarlier gives a job the earlier state of its folder, if that has something to hand down.
func (p *pass) addEarlier(job *revise.Job, g *input.Group) (err error) {
	f := p.lineage.earlier[g]
	if f == nil || len(f.added) == 0 && !p.hasDerived(f) {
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

// passOn gives a source's entry in a manifest what the earlier ones knew of the same bytes.
func (p *pass) passOn(g *input.Group, entry *project.Source) {
	source := p.source(entry.Label)
	at := slices.IndexFunc(g.Units, func(u *input.Unit) bool { return u.Input.Options.Label == entry.Label })
	places, _ := g.Units[at].Places()
	file := source.Files[places[0].Path]
	if file == nil || !g.Document {
		return
	}
	if file.Intact && entry.Import != nil {
		p.keepPlaces(entry, places)
	}
	passed := map[*revise.Former]bool{}
	for _, place := range places {
		for _, s := range source.stretchesOver(place) {
			for _, piece := range p.oldPieces(source, s, place) {
				if s.Change == input.Kept && !passed[piece.former] {
					piece.former.PassOn(entry)
					passed[piece.former] = true
				}
			}
		}
	}
}

// keepPlaces has the record of a file that was split out and merged again describe the original.
func (p *pass) keepPlaces(entry *project.Source, places []input.Place) {
	revise.KeepDigestOfFile(entry.Import, p.taken.files[fileKey{entry.Label, places[0].Path}].digest())
	if !entry.Import.IsCut() {
		return
	}
	var pieces []oldPiece
	for _, place := range places {
		over := p.taken.over(entry.Label, place)
		if len(over) != 1 || over[0].Place != place {
			return // The file is cut otherwise now.
		}
		pieces = append(pieces, over[0])
	}
	for i, piece := range pieces {
		piece.former.KeepPlace(entry.Import, i, piece.at)
	}
}

// amendRoot makes a manifest that of the root.
func (p *pass) amendRoot(root *project.Manifest) {
	x := index{choices: p.choices, labels: p.labels, plan: p.plan, bundles: map[string]int{}}
	for _, label := range p.labels {
		if p.isInFolder(label) {
			x.choices.InFolders = append(x.choices.InFolders, label)
		}
	}
	for _, d := range p.derivations {
		x.derived = append(x.derived, d.Label)
	}
	for _, g := range p.plan.Groups[1:] {
		x.folders = append(x.folders, g.Path)
		if g.IsBundle() {
			x.bundles[g.Path] = g.Count()
		}
	}
	if p.isPartial {
		x.folders = mergeFolders(p.staying(), x.folders)
	}
	x.amend(root)
}

func (p *pass) isInFolder(label string) bool {
	source := p.source(label)
	if source == nil {
		return slices.Contains(p.project.Merged.Choices.InFolders, label) && !p.drops(label)
	}
	isItsInput := func(in *input.Input) bool { return in.Options.Label == label }
	for _, in := range slices.Backward(p.opened) {
		if isItsInput(in) {
			return in.IsFolderOfFiles()
		}
	}
	return false
}

// mergeFolders puts the paths of new folders among those that stay. Each list keeps its order.
func mergeFolders(staying []*input.Unit, fresh []string) (all []string) {
	for _, u := range staying {
		for len(fresh) > 0 && strings.Compare(fresh[0], u.Path) < 0 {
			all, fresh = append(all, fresh[0]), fresh[1:]
		}
		all = append(all, u.Path)
	}
	return append(all, fresh...)
}
