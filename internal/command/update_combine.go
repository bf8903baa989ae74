package command

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file makes the sources that an update results in, as files that can be opened like any input.

// A stored is a source in a folder of the update's own.
type stored struct {
	label, folder string
	*input.Combination
}

// A resulting is a source as the update leaves it.
type resulting struct {
	stored
	old             *stored // or nil
	isFolderOfFiles bool
	// replaced has the former sources of which something has gone, and keeps those of which something stays.
	replaced, keeps map[*revise.Former]bool
}

func (p *pass) combine(ctx context.Context) error {
	p.inferChoices()
	for _, label := range p.labels {
		source := &resulting{old: p.oldSource(label)}
		switch given := p.inputFor(label); {
		case given != nil:
			if err := p.combineWith(ctx, source, given); err != nil {
				return err
			}
		case source.old != nil:
			source.stored = *source.old
		}
		if source.Combination != nil && len(source.Files) > 0 {
			p.sources = append(p.sources, source)
		}
	}
	return p.checkEdits()
}

func (p *pass) source(label string) *resulting {
	if at := slices.IndexFunc(p.sources, func(s *resulting) bool { return s.label == label }); at >= 0 {
		return p.sources[at]
	}
	return nil
}

// oldSource returns a source as it was split out, or nil if the pass has none of its documents.
func (p *pass) oldSource(label string) *stored {
	names := p.taken.filesOf(label)
	if names == nil {
		return nil
	}
	s := &stored{label, filepath.Join(p.taken.aside.Path(), label), &input.Combination{}}
	s.Files = map[string]*input.CombinedFile{}
	for _, name := range names {
		whole := input.Whole(name)
		s.Files[name] = &input.CombinedFile{Stretches: []input.Stretch{{Place: whole, Old: whole}}, Intact: true}
		if record := p.taken.files[fileKey{label, name}].record(); record != nil {
			s.Files[name].Reading = record.Given
		}
	}
	if len(names) == 1 && p.wasOneFile(s, names[0]) {
		s.Single = names[0]
	}
	return s
}

func (p *pass) combineWith(ctx context.Context, source *resulting, given *input.Input) (err error) {
	label := given.Options.Label
	c := &input.Combiner{
		Given: given, Wholly: p.drops(label), Partial: p.isPartial, Documents: p.documents(), Pool: p.waiting(),
		Cuts: map[string][]input.Cut{}, Digests: map[string]string{},
	}
	if source.old != nil {
		c.Old, err = p.open(ctx, source.old, label)
		if err != nil {
			return err
		}
		for name := range source.old.Files {
			file := p.taken.files[fileKey{label, name}]
			c.Cuts[name] = file.cuts()
			if undoesEdits := p.Force || c.Wholly; !undoesEdits || !file.isEdited() {
				c.Digests[name] = file.digest()
			}
		}
	}
	if !c.Wholly && source.old != nil {
		if !p.isPartial {
			p.inheritFromFiles(given)
		}
		c.Guides, err = p.guidesFor(ctx, label)
		if err != nil {
			return err
		}
	}
	aside, err := p.out.Aside()
	if err != nil {
		return err
	}
	source.label, source.folder = label, aside.Path()
	source.Combination, err = c.Combine(ctx, aside)
	if err != nil {
		return err
	}
	p.summary.source(label).noteCombination(given, source.Combination)
	source.replaced, source.keeps = map[*revise.Former]bool{}, map[*revise.Former]bool{}
	mark := func(formers map[*revise.Former]bool, old input.Place) {
		for _, piece := range p.taken.over(label, old) {
			formers[piece.former] = true
		}
	}
	for _, place := range source.Removed {
		mark(source.replaced, place)
	}
	for _, file := range source.Files {
		for _, s := range file.Stretches {
			switch s.Change {
			case input.Replacing:
				mark(source.replaced, s.Old)
			case input.Kept:
				mark(source.keeps, s.Old)
			case input.Same, input.Added:
			}
		}
	}
	return nil
}

// guidesFor opens the other sources that are tools' files.
func (p *pass) guidesFor(ctx context.Context, label string) (guides input.Inputs, _ error) {
	for _, other := range p.project.Labels() {
		old := p.oldSource(other)
		if other == label || old == nil {
			continue
		}
		guide, err := p.open(ctx, old, other)
		if err != nil {
			return nil, err
		}
		if guide.Tools {
			guides = append(guides, guide)
		}
	}
	return guides, nil
}

// waiting returns a pool whose warnings wait with those of the pass.
func (p *pass) waiting() *batch.Pool {
	return &batch.Pool{Jobs: p.Jobs, Progress: p.Progress, Warn: p.warn}
}

func (p *pass) inheritFromFiles(given *input.Input) {
	label := given.Options.Label
	first := p.taken.files[fileKey{label, p.taken.filesOf(label)[0]}]
	given.Inherit(func(u *input.Unit) *spelling.Record {
		return cmp.Or(p.taken.files[fileKey{label, u.File}], first).record()
	})
}

// open opens a stored source under a label. The pass closes it.
func (p *pass) open(ctx context.Context, s *stored, label string) (*input.Input, error) {
	in, err := input.Open(ctx, input.Argument{Label: label, Path: filepath.Join(s.folder, s.Single)})
	if err != nil {
		return nil, err
	}
	p.opened = append(p.opened, in)
	in.Settled = !p.isNew(s.label)
	in.Files.ShownAs(p.project.Path() + ":" + s.label)
	in.Readings = map[string]spelling.Reading{}
	shown := map[string]string{}
	for name, file := range s.Files {
		in.Readings[name], shown[name] = file.Reading, file.Shown
		if old := p.taken.files[fileKey{s.label, name}]; old != nil {
			in.ReadAsTagged(old.record())
		}
	}
	given := p.inputFor(s.label)
	if given != nil && given.Options.AmongTagged != nil && given.Options.AmongTagged() {
		in.Options.AmongTagged = given.Options.AmongTagged
	}
	if given != nil && !in.Settled {
		in.Files.ShownAs(given.Path())
	}
	in.Files.ShowFilesAs(shown)
	return in, nil
}

// checkEdits notes the edits that go with their sources, and fails for those that should stay and cannot.
func (p *pass) checkEdits() error {
	var refusals fault.Problems
	for _, f := range p.taken.folders {
		for _, former := range f.formers {
			label := former.Source.Label
			source := p.source(label)
			isDropped := p.drops(label) && (source == nil || former.Source.Recipe != nil)
			isReplaced := source != nil && source.replaced[former]
			switch {
			case former.Edited && isReplaced && source.keeps[former]:
				p.lose(f.unit.Locate(former.EditsAtRisk())...)
			case former.Edited && (isDropped || isReplaced):
				p.lose(f.unit.Locate(former.LostEdits())...)
			case former.Refusal != nil:
				refusals = append(refusals, f.unit.Locate(former.Refusal)...)
			}
		}
	}
	if refusals != nil {
		return append(refusals, fault.Problem{Message: "an update takes the sources out as split does, so it can " +
			"keep only edits that come out; undo these, or replace the source with --drop and --force"})
	}
	return nil
}

// lose notes what only --force lets the update do without.
func (p *pass) lose(problems ...fault.Problem) { p.losses = append(p.losses, problems...) }
