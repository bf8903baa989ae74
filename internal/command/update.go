package command

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/merge"
)

// An update splits the folders that it touches, combines their sources with the given inputs, and merges the result
// as the command merge would. This file calls those steps in order, and each has a file update_*.go.

// UpdateOptions are the choices of the command update.
type UpdateOptions struct {
	Drop   []string
	Texts  *input.RawTexts // or nil
	Tokens string
	Align  merge.Alignment
	// Output is where to write the project, or "" if that is where it is. The caller then holds it, and opens it after
	// that.
	Output     string
	Force      bool
	MinAligned float64
}

// An updating is one run of the command.
type updating struct {
	*Run
	UpdateOptions
	project *input.Input
	index   *input.Index
	given   input.Inputs
	labels  []string // that the project is to have
	// derivations are the derived sources that stay, in their order.
	derivations []revise.Derivation
	choices     project.Choices
	out         *output.Output
}

// errWiden says that the folders which were to be touched are not enough.
var errWiden = errors.New("the update needs the whole project")

// Update changes the sources of a project, which OpenProject has opened.
func (r *Run) Update(
	ctx context.Context, in *input.Input, given input.Inputs, options UpdateOptions,
) (*Updated, error) {
	u := &updating{Run: r, UpdateOptions: options, project: in, index: input.NewIndex(in), given: given}
	if err := cmp.Or(u.checkInputs(), u.settleLabels(), u.settleChoices()); err != nil {
		return nil, err
	}
	if err := u.begin(); err != nil {
		return nil, err
	}
	defer u.out.Discard()
	if u.Texts != nil {
		u.Texts.Correct(in)
	}
	p, err := u.prepareSome(ctx)
	if errors.Is(err, errWiden) {
		p, err = u.prepareAll(ctx)
	}
	if err != nil {
		return nil, err
	}
	defer p.close()
	u.WarnAll(p.warnings)
	for done, step := range []func(context.Context) error{p.mergeAll, p.countDifferences, p.publish} {
		p.showStep(preparingSteps + done)
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return p.summary, nil
}

// A pass has so many steps before its merge, and in all.
const preparingSteps, allSteps = 3, 6

// showStep shows the progress of a pass over one folder. Over several, each step counts those instead.
func (p *pass) showStep(done int) {
	if len(p.units) == 1 {
		p.Progress(done, allSteps)
	}
}

func (u *updating) checkInputs() error {
	if u.isIntegrated() {
		return fault.Wrap(u.project.Path(), revise.ErrIntegrated)
	}
	for _, in := range u.given {
		if in.Merged != nil {
			return fault.InFile(in.Path(), "this is itself merged; join two projects with tokmerge merge, or split "+
				"this one and name its sources")
		}
		u.WarnAll(in.Warnings)
	}
	return nil
}

// isIntegrated looks at the first document too, since the root of a corpus does not say so.
func (u *updating) isIntegrated() bool {
	root, documents := u.project.Merged, u.project.Documents()
	return root.Integrated || root.Folders != nil && len(documents) > 0 && u.index.Manifest(documents[0]).Integrated
}

// recipeOf returns the recipe of a source of the project, or nil if it is not derived.
func (u *updating) recipeOf(label string) *project.Recipe {
	if !slices.Contains(u.project.Merged.DerivedLabels(), label) {
		return nil
	}
	if first := u.index.FirstWith(label, nil); first != nil {
		return u.index.Manifest(first).Source(label).Recipe
	}
	return nil
}

func (u *updating) settleLabels() (err error) {
	isDerived := func(label string) bool { return u.recipeOf(label) != nil }
	u.labels, err = revise.Labels(u.project.Labels(), u.Drop, u.given.Labels(), isDerived)
	for _, label := range u.labels {
		if !u.drops(label) && isDerived(label) {
			u.derivations = append(u.derivations, revise.Derivation{Label: label, Recipe: u.recipeOf(label)})
		}
		if u.isNew(label) {
			u.warnOfDevice(label)
		}
	}
	return err
}

func (u *updating) drops(label string) bool { return slices.Contains(u.Drop, label) }

func (u *updating) isNew(label string) bool { return !slices.Contains(u.project.Labels(), label) }

func (u *updating) isDerived(label string) bool {
	return slices.ContainsFunc(u.derivations, func(d revise.Derivation) bool { return d.Label == label })
}

// inputFor returns the given input with a label, or nil.
func (u *updating) inputFor(label string) *input.Input {
	if at := slices.Index(u.given.Labels(), label); at >= 0 {
		return u.given[at]
	}
	return nil
}

// settleChoices takes over those of the earlier merge, unless the user makes others.
func (u *updating) settleChoices() error {
	if err := checkTokens(u.Tokens, u.labels); err != nil {
		return err
	}
	earlier := u.project.Merged.Choices
	u.choices = project.Choices{
		Tokens:    cmp.Or(u.Tokens, earlier.Tokens),
		Offsets:   cmp.Or(standoff.Unit(u.Unit).String(), earlier.Offsets),
		Documents: cmp.Or(u.Documents.String(), earlier.Documents),
	}
	if u.Documents.Auto {
		u.choices.Documents = ""
	}
	_, err := input.ParseDocuments(u.choices.Documents)
	return err
}

func (u *updating) canChoose(tokens string) bool {
	return slices.Contains(tokenChoices(u.labels), tokens)
}

func (u *updating) isInPlace() bool { return u.Output == "" }

func (u *updating) begin() (err error) {
	options := output.Options{
		Inputs: pathsOf(u.given...), Force: u.Force, Kind: mergedProject{}, InPlace: u.isInPlace(),
	}
	if u.Texts != nil {
		options.Inputs = append(options.Inputs, u.Texts.Files.Path)
	}
	if !u.isInPlace() {
		options.Inputs = append(options.Inputs, u.project.Path())
	}
	u.out, err = output.Begin(cmp.Or(u.Output, u.project.Path()), options)
	return err
}

// A pass is an update of some folders, or of all.
type pass struct {
	*updating
	units     []*input.Unit // of the project
	isPartial bool
	warnings  fault.Problems // They wait, since a pass that is given up would warn of the same as the next.

	taken    *taken
	sources  []*resulting
	plan     *input.Plan
	lineage  *lineage
	opened   input.Inputs
	ownTexts *input.RawTexts // that the pass has made of the project's, or nil

	losses  fault.Problems
	summary *Updated
}

func (p *pass) close() {
	p.opened.Close()
	if p.ownTexts != nil {
		p.ownTexts.Close()
	}
}

func (p *pass) warn(problem fault.Problem) { p.warnings = append(p.warnings, problem.AsWarning()) }

// prepare does all that comes before the merge. Unless it fails, the caller closes the pass.
func (u *updating) prepare(ctx context.Context, units []*input.Unit, isPartial bool) (*pass, error) {
	p := &pass{updating: u, units: units, isPartial: isPartial}
	p.summary = newUpdated(u)
	for done, step := range []func(context.Context) error{p.takeApart, p.combine, p.planMerge} {
		p.showStep(done)
		if err := step(ctx); err != nil {
			p.close()
			return nil, err
		}
	}
	return p, nil
}

func (u *updating) prepareAll(ctx context.Context) (*pass, error) {
	if err := u.project.Survey(); err != nil {
		return nil, err
	}
	for _, in := range u.given {
		in.Unchanged = nil
	}
	isForeign := func(unit *input.Unit) bool { return !unit.Folder.Merged }
	return u.prepare(ctx, slices.DeleteFunc(slices.Clone(u.project.Units), isForeign), false)
}
