package command

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file cuts and pairs the resulting sources. It does that as a fresh merge would, unless that would tear apart a
// folder with something that no source has. The documents then stay as they are.

// A planning is a way to plan.
type planning int

const (
	afresh planning = iota // as the command merge does
	// byTextAlone is for where a corpus has become lone files, which a merge pairs whatever their texts, and for where
	// lone files have become a corpus, in which other names keep them apart.
	byTextAlone
	// likeProject keeps the documents as they are named, cut and stored.
	likeProject
)

func (p *pass) planMerge(ctx context.Context) error {
	if len(p.sources) == 0 && len(p.taken.files) > 0 { // Only the root would be left, and it has the others to list.
		return errWiden
	}
	if len(p.sources) == 0 {
		p.plan, p.lineage = new(input.Plan), new(lineage)
		return nil
	}
	earlierWarnings := slices.Clip(p.warnings)
	if err := p.planAs(ctx, afresh); err != nil {
		return err
	}
	if p.isPartial && !p.standsAlone() {
		return errWiden
	}
	// try plans in another way, and keeps the result only if that has no flaw.
	try := func(way planning, hasFlaw func() bool) {
		plan, lineage, warnings := p.plan, p.lineage, p.warnings
		p.warnings = earlierWarnings
		if p.planAs(ctx, way) != nil || hasFlaw() {
			p.plan, p.lineage, p.warnings = plan, lineage, warnings
		}
	}
	if mispairs := func() bool { return p.unpairs() || p.pairsStrangers() }; mispairs() {
		try(byTextAlone, mispairs)
	}
	if err := p.checkStrangers(); err != nil {
		return err
	}
	if err := p.divideText(ctx); err != nil {
		return err
	}
	tears := func() bool { return p.tornFolders() != nil }
	hasOwnParts := p.project.Merged.Parts && p.documents().Part == 0
	if (tears() || hasOwnParts) && !p.Documents.IsSet() {
		try(likeProject, tears)
	}
	for _, f := range p.tornFolders() {
		p.lose(fault.InFile(f.unit.Place(), "the documents of this folder are now cut or stored otherwise, so it "+
			"cannot keep %s; --documents marked or file may leave it as it is",
			fault.List(p.burdenOf(f), shownBurdens)))
	}
	return ctx.Err()
}

// divideText has the given text of a project's only document cut like its sources, if those are cut now.
func (p *pass) divideText(ctx context.Context) error {
	f := p.taken.folders[len(p.taken.folders)-1]
	if p.Texts != nil || p.project.Count() > 1 || p.lineage.keepsTexts(f) || len(f.added) > 0 {
		return nil
	}
	const name = "text.txt"
	text, err := f.unit.SharedText()
	if err == nil {
		err = p.taken.aside.WriteFile(ctx, name, standoff.File{Data: []byte(text)}.Write)
	}
	if err == nil {
		p.Texts, err = input.OpenTexts(ctx, input.Argument{Path: filepath.Join(p.taken.aside.Path(), name)})
	}
	if err != nil {
		return err
	}
	p.ownTexts = p.Texts
	p.Texts.Files.ShownAs(f.unit.Input.Files.Place(path.Join(f.unit.Path, project.TextNumber(0).Text())))
	p.Texts.Correct(p.project)
	return p.planAs(ctx, afresh)
}

// documents returns what a document is in this project.
func (p *pass) documents() input.Documents {
	documents, _ := input.ParseDocuments(p.choices.Documents) // They were checked.
	return documents
}

// unpairs reports whether the plan gives the sources of an earlier document to different documents.
func (p *pass) unpairs() bool {
	for _, successors := range p.lineage.successors {
		var labels []string
		for _, d := range successors {
			labels = append(labels, d.labels...)
		}
		slices.Sort(labels)
		if count := len(labels); len(successors) > 1 && len(slices.Compact(labels)) == count {
			return true
		}
	}
	return false
}

// pairsStrangers reports whether the plan makes one document of all sources, though each had another.
func (p *pass) pairsStrangers() bool {
	documents := p.lineage.groups[p.plan.Groups[len(p.plan.Groups)-1]]
	isOnly := len(p.lineage.groups) == 1 && len(documents) == 1
	return isOnly && len(documents[0].ancestors) > 1 && !p.hadCutFiles()
}

func (p *pass) hadCutFiles() bool {
	for _, file := range p.taken.files {
		if len(file.pieces) > 1 {
			return true
		}
	}
	return false
}

// planAs makes a plan, and traces its documents to the earlier ones.
func (p *pass) planAs(ctx context.Context, way planning) (err error) {
	var inputs input.Inputs
	for _, source := range p.sources {
		in, err := p.open(ctx, &source.stored, source.label)
		if err != nil {
			return err
		}
		inputs = append(inputs, in)
		source.isFolderOfFiles = in.IsFolderOfFiles()
	}
	inputs.Introduce(p.Texts)
	if way == likeProject {
		p.project.TextOnly = true
		inputs = slices.Insert(inputs, 0, p.project)
	}
	planner := input.Planner{
		Documents: p.documents(), Inputs: inputs, Texts: p.Texts, Pool: p.waiting(), Partial: p.isPartial,
		KeepBundles: way == likeProject, ByTextAlone: way == byTextAlone,
	}
	p.plan, err = planner.Plan(ctx)
	if err != nil {
		return err
	}
	p.lineage = p.trace(way == likeProject)
	return nil
}

// checkStrangers looks at lone files that have nothing to do with the only document of a project. One without a partner
// is far likelier the wrong file than the beginning of a corpus, and is refused.
func (p *pass) checkStrangers() error {
	if p.project.Count() > 1 {
		return nil
	}
	for _, g := range p.plan.Groups {
		if !g.Document || p.lineage.groups[g][0].ancestors != nil {
			continue
		}
		label := g.Units[0].Input.Options.Label
		given := p.inputFor(label)
		if !p.source(label).IsStranger || given.Units[0].Path != "" {
			continue
		}
		const what = "this is not the text of the project's only document"
		if len(g.Units) == 1 && len(p.sources) > 1 {
			return fault.InFile(given.Path(), "%s; to add it as another one, name its folder, or the other tools' "+
				"files of it too; to replace that document all the same, add --drop %s", what, label)
		}
		p.warn(fault.InFile(given.Path(), "%s, so it is added as another one; to replace that document, add --drop %s",
			what, label))
	}
	return nil
}

const shownBurdens = 4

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
