package command

import (
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file cuts and pairs the resulting sources. It does that as a fresh merge would, unless that would tear apart a
// folder with something that no source has. The documents then stay as they are.

func (p *pass) planMerge(ctx context.Context) error {
	if len(p.sources) == 0 {
		p.plan, p.lineage = new(input.Plan), new(lineage)
		return nil
	}
	documents, _ := input.ParseDocuments(p.choices.Documents) // They were checked.
	before := len(p.warnings)
	if err := p.planAs(ctx, documents, false); err != nil {
		return err
	}
	if p.isPartial && !p.standsAlone(documents) {
		return errWiden
	}
	if err := p.checkStranger(); err != nil {
		return err
	}
	hasOwnParts := p.project.Merged.Parts && documents.Part == 0 && !p.Documents.IsSet()
	torn := p.tornFolders()
	if torn == nil && !hasOwnParts {
		return nil
	}
	fresh, freshLineage, freshWarnings := p.plan, p.lineage, slices.Clone(p.warnings)
	p.warnings = p.warnings[:before]
	if !p.Documents.IsSet() && p.planAs(ctx, documents, true) == nil && p.tornFolders() == nil {
		return nil
	}
	p.plan, p.lineage, p.warnings = fresh, freshLineage, freshWarnings
	for _, f := range torn {
		p.lose(fault.InFile(f.unit.Place(), "the documents of this folder are now cut or stored otherwise, so it "+
			"cannot keep %s", fault.List(p.burdenOf(f), shownBurdens)))
	}
	return ctx.Err()
}

const shownBurdens = 4

// planAs makes a plan, and traces its documents to the earlier ones.
func (p *pass) planAs(ctx context.Context, documents input.Documents, likeProject bool) (err error) {
	var inputs input.Inputs
	for _, source := range p.sources {
		in, err := p.open(ctx, &source.stored, source.label)
		if err != nil {
			return err
		}
		inputs = append(inputs, in)
	}
	inputs.Introduce(p.Texts)
	if likeProject {
		p.project.TextOnly = true
		inputs = slices.Insert(inputs, 0, p.project)
	}
	planner := input.Planner{
		Documents: documents, Inputs: inputs, Texts: p.Texts, Pool: p.waiting(), Partial: p.isPartial,
		KeepBundles: likeProject,
	}
	p.plan, err = planner.Plan(ctx)
	if err != nil {
		return err
	}
	p.lineage = p.trace(likeProject)
	return nil
}

// checkStranger refuses a lone file that has nothing to do with the only document of a project. It is far likelier the
// wrong file than the beginning of a corpus.
func (p *pass) checkStranger() error {
	if p.project.Count() > 1 || len(p.sources) < 2 {
		return nil
	}
	for _, g := range p.plan.Groups {
		if !g.Document || len(g.Units) > 1 || p.lineage.groups[g][0].ancestors != nil {
			continue
		}
		given := p.inputFor(g.Units[0].Input.Options.Label)
		isLone := given != nil && len(given.Units) == 1 && given.Units[0].Path == ""
		if isLone && p.source(given.Options.Label).isStranger() {
			return fault.InFile(given.Path(), "this is not the text of the project's only document; to add it as "+
				"another one, name its folder, or name the other tools' files of it too")
		}
	}
	return nil
}

// isStranger reports whether none of the given documents has replaced one.
func (s *resulting) isStranger() bool {
	for _, file := range s.Files {
		if slices.ContainsFunc(file.Stretches, func(s input.Stretch) bool {
			return s.Change == input.Same || s.Change == input.Replacing
		}) {
			return false
		}
	}
	return true
}

// burdenOf names what a folder has that cannot be made of its sources.
func (p *pass) burdenOf(f *oldFolder) []string {
	burden := slices.Clone(f.added)
	for _, former := range f.formers {
		source := former.Source
		if source.Recipe == nil || !p.isDerived(source.Label) {
			continue
		}
		if former.Edited || !(revise.Derivation{Label: source.Label, Recipe: source.Recipe}).CanRun(p.labels) {
			burden = append(burden, "the derived source "+source.Label)
		}
	}
	if p.Texts == nil && !p.lineage.keepsTexts(f) {
		burden = append(burden, "the text that --text gave it")
	}
	return burden
}

// tornFolders returns those that have a burden, and no one folder of the plan to take it over.
func (p *pass) tornFolders() (torn []*oldFolder) {
	for _, f := range p.taken.folders {
		if p.lineage.isGone(f) {
			continue
		}
		isInherited := p.lineage.heirs[f] != nil && p.lineage.keepsTexts(f)
		if !isInherited && len(p.burdenOf(f)) > 0 {
			torn = append(torn, f)
		}
	}
	return torn
}
