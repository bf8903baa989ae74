package command

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/paula"
)

// This file plans a merge. A project whose bundles cannot take a new source, such as a folder of files, is
// split for that, and its sources are merged anew.

// A plan is how some inputs are merged.
type plan struct {
	*input.Plan
	inputs input.Inputs // with the sources of a project in its place, if it had to be split
	// These are the privileged tokens and the unit of offsets of such a project.
	tokens  string
	offsets paula.Unit

	opened input.Inputs
	folder string // that holds those sources, or ""
}

// close removes what the plan has split.
func (p *plan) close() {
	p.opened.Close()
	if p.folder != "" {
		_ = os.RemoveAll(p.folder) // nothing can be done about one that stays
	}
}

// plan cuts and pairs the documents of the inputs. The caller closes the plan, also after an error.
func (r *Run) plan(ctx context.Context, inputs input.Inputs, texts *input.RawTexts, transient bool) (*plan, error) {
	// A first plan that is given up would warn of the same things as the second.
	var warnings fault.Problems
	pool := *r.Pool
	pool.Warn = func(p fault.Problem) { warnings = append(warnings, p) }
	defer func() { r.WarnAll(warnings) }()

	p := &plan{inputs: inputs}
	planner := input.Planner{Documents: r.Documents, Inputs: inputs, Texts: texts, Pool: &pool, Transient: transient}
	var err error
	p.Plan, err = planner.Plan(ctx)
	if !errors.Is(err, input.ErrRegroup) {
		return p, err
	}
	warnings = nil
	p.folder, err = os.MkdirTemp("", "tokmerge-")
	if err != nil {
		return p, err
	}
	p.inputs, planner.Inputs = nil, nil
	for _, in := range inputs {
		sources := input.Inputs{in}
		if in.HasBundles() {
			in.TextOnly = true
			planner.Inputs = append(planner.Inputs, in)
			if sources, err = p.sourcesOf(ctx, r, in); err != nil {
				return p, err
			}
		}
		p.inputs = append(p.inputs, sources...)
		planner.Inputs = append(planner.Inputs, sources...)
	}
	p.Plan, err = planner.Plan(ctx)
	return p, err
}

// sourcesOf splits a project, and opens its sources.
func (p *plan) sourcesOf(ctx context.Context, r *Run, in *input.Input) (input.Inputs, error) {
	refuse := func(why string) error {
		return fault.InFile(in.Path(), "this project stores its documents in bundles, which the other inputs do not "+
			"fit into, and it cannot be merged anew, since %s\n"+
			"    add the inputs with tokmerge update, or split it and merge the tools' files with "+
			"--documents marked", why)
	}
	given := map[string]spelling.Reading{}
	for _, u := range in.Documents() {
		manifest := u.Manifest()
		p.tokens = cmp.Or(p.tokens, manifest.Tokens)
		p.offsets = cmp.Or(p.offsets, unitNamed(manifest.Offsets))
		for _, source := range manifest.Sources {
			switch {
			case !u.IsBundle():
			case source.Import == nil || source.Import.Pieces == nil:
				return nil, refuse(source.Label + " is no tool's file")
			default:
				given[source.Label] = source.Import.Given
			}
		}
	}
	var changes fault.Problems
	strict := &Run{Pool: &batch.Pool{
		Jobs: r.Jobs, Progress: r.Progress, Warn: func(p fault.Problem) { changes = append(changes, p) },
	}}
	folder, err := os.MkdirTemp(p.folder, "")
	if err != nil {
		return nil, err
	}
	if _, err := strict.Split(ctx, in, nil, Target{Path: folder}); err != nil {
		return nil, err
	}
	if changes != nil {
		return nil, refuse("it was changed: " + changes[0].Error())
	}
	first := len(p.opened)
	for _, label := range in.Labels() {
		path := filepath.Join(folder, label)
		if entries, _ := os.ReadDir(path); len(entries) == 1 && !entries[0].IsDir() { // opening it reports any fault
			path = filepath.Join(path, entries[0].Name())
		}
		source, err := input.Open(ctx, input.Argument{Label: label, Path: path})
		if err != nil {
			return nil, err
		}
		source.Options.SetGiven(given[label])
		source.Files.ShownAs(in.Path() + ":" + label)
		p.opened = append(p.opened, source)
	}
	return p.opened[first:], nil
}
