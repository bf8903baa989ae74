package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// MergeOptions are the choices of the command merge.
type MergeOptions struct {
	merge.Options
	Texts      *input.RawTexts // or nil
	Output     string
	Force      bool
	KeepGoing  bool
	Verify     bool
	MinAligned float64
	Addition   *Addition // or nil
}

// An Addition is a source that is made of each document of the first input.
type Addition struct {
	Label string
	// Make may return no source, and no recipe.
	Make  func(*input.Unit, *standoff.Document) (*standoff.Document, *project.Recipe, error)
	Check func() error // is asked after the last document
	Reads []string     // files that must not be replaced
}

// A merging is one run of the command.
type merging struct {
	*Run
	MergeOptions
	merger merger
	index
	inputs  input.Inputs
	out     *output.Output
	summary *Summary
	faults  fault.Problems
	doomed  atomic.Bool // nothing will be published, so nothing more is written
}

// Merge merges inputs into a new project. If it was to be verified and differs, it is not published,
// and the summary's Verified says how.
func (r *Run) Merge(ctx context.Context, inputs input.Inputs, options MergeOptions) (*Summary, error) {
	m := &merging{Run: r, MergeOptions: options, inputs: inputs}
	m.index = indexOf(inputs, project.Choices{
		Tokens: m.Tokens, Offsets: standoff.Unit(m.Offsets).String(), Documents: r.Documents.String(),
	})
	if err := m.begin(); err != nil {
		return nil, err
	}
	defer m.out.Discard()

	plan, err := r.plan(ctx, inputs, m.Texts, false)
	defer plan.close()
	if err != nil {
		return nil, err
	}
	groups := plan.Groups
	m.inputs, m.index.plan = plan.inputs, plan.Plan
	m.Tokens = cmp.Or(m.choices.Tokens, plan.tokens)
	m.Offsets = cmp.Or(unitNamed(m.choices.Offsets), plan.offsets)
	m.summary = &Summary{Output: m.Output, Privileged: m.Tokens, LeftOut: []string{}}
	for _, label := range m.labels {
		m.summary.Sources = append(m.summary.Sources, SourceCount{Label: label, Format: "merged", Columns: []string{}})
	}
	for _, in := range inputs {
		r.WarnAll(in.Warnings)
	}
	m.merger = merger{
		Options: m.Options, single: documentsIn(groups) == 1, keepGoing: m.KeepGoing,
		progress: r.Progress, addition: m.Addition,
	}
	// The root comes last, since its manifest lists the folders that were written.
	for _, some := range [][]*input.Group{groups[1:], groups[:1]} {
		if err := batch.Stream(ctx, r.Pool, some, func(g *input.Group) batch.Outcome[merged] {
			return m.mergeAndWrite(ctx, g)
		}, m.take); err != nil {
			return nil, err
		}
	}
	if m.doomed.Load() || m.summary.Documents == 0 {
		return nil, m.faults
	}
	for _, p := range m.faults {
		r.Warn(p.AsWarning())
	}
	if m.Addition != nil {
		if err := m.Addition.Check(); err != nil {
			return nil, err
		}
	}
	if err := m.summary.checkAligned(m.MinAligned); err != nil {
		return nil, err
	}
	if options.Verify {
		m.summary.Verified, err = m.verifyWritten(ctx)
		if err != nil || !m.summary.Verified.OK {
			return m.summary, err
		}
	}
	return m.summary, m.out.Publish(ctx)
}

// begin checks the labels, and begins the output.
func (m *merging) begin() (err error) {
	paths, fresh := pathsOf(m.inputs...), []string(nil)
	if m.Texts != nil {
		paths = append(paths, m.Texts.Files.Path)
	}
	if a := m.Addition; a != nil {
		m.labels = append(slices.Clone(m.labels), a.Label)
		m.derived = append(m.derived, a.Label)
		fresh = append(fresh, a.Label)
		paths = append(paths, slices.DeleteFunc(a.Reads, func(name string) bool { return name == "" })...)
	}
	if err := checkTokens(m.Tokens, m.labels); err != nil {
		return err
	}
	for _, in := range m.inputs {
		if in.Merged == nil {
			fresh = append(fresh, in.Options.Label)
		}
	}
	for _, label := range fresh {
		m.warnOfDevice(label)
	}
	for _, in := range m.inputs {
		if in.Merged != nil && m.Addition == nil && output.IsAt(in.Path(), m.Output) {
			return fault.InFile(m.Output, "the output is the input %s; choose another place, or change the project "+
				"in place with tokmerge update", in.Path())
		}
	}
	m.out, err = output.Begin(m.Output, output.Options{Inputs: paths, Force: m.Force, Kind: mergedProject{}})
	return err
}

// tokenChoices returns the tokens that can be privileged in a project with some labels.
func tokenChoices(labels []string) []string {
	return slices.Concat(labels, []string{merge.Terms, merge.Maximal})
}

func checkTokens(chosen string, labels []string) error {
	choices := tokenChoices(labels)
	if chosen == "" || slices.Contains(choices, chosen) {
		return nil
	}
	return fmt.Errorf("there are no tokens %q to choose; there are %s", chosen, strings.Join(choices, ", "))
}

func (r *Run) warnOfDevice(label string) {
	if input.IsDevice(label) {
		r.Warn(fault.InFile("", "Windows takes the label %s for a device, and allows no file of that name, so "+
			"the project cannot be unpacked or split there", label).AsWarning())
	}
}

func documentsIn(groups []*input.Group) (n int) {
	for _, g := range groups {
		n += g.Count()
	}
	return n
}

// merged is what became of a group.
type merged struct {
	*merge.Result
	// leftOut has the documents that a bundle was merged without, and faults says why.
	leftOut []string
	faults  fault.Problems
}

// mergeRest merges a group. With --keep-going, a bundle is merged without the documents that fail.
func (m *merging) mergeRest(g *input.Group) (o batch.Outcome[merged]) {
	for {
		o.Value.Result, o.Warnings, o.Err = m.merger.mergeGroup(g)
		if o.Err == nil || !m.KeepGoing || !g.IsBundle() {
			return o
		}
		failed := map[int]bool{}
		for _, p := range fault.From(o.Err) {
			if number, ok := errors.AsType[fault.Document](p); ok {
				failed[int(number)] = true
			}
		}
		names := g.Names()
		if !g.LeaveOut(failed) {
			return o
		}
		for _, number := range slices.Sorted(maps.Keys(failed)) {
			o.Value.leftOut = append(o.Value.leftOut, names[number])
		}
		o.Value.faults = append(o.Value.faults, fault.From(o.Err)...)
	}
}

func (m *merging) mergeAndWrite(ctx context.Context, g *input.Group) batch.Outcome[merged] {
	o := m.mergeRest(g)
	if o.Err != nil {
		return o
	}
	m.merger.step(stepWriting)
	doc := public.Stored(o.Value.Document)
	o.Value.Document = nil // it need not outlive its writing
	if g.Path == "" {
		doc, o.Err = project.Amend(doc, m.amend)
	}
	if o.Err == nil && !m.doomed.Load() {
		o.Err = batch.Fatal(m.out.Write(ctx, "", g.Path, doc))
	}
	return o
}

func (m *merging) take(g *input.Group, o batch.Outcome[merged]) error {
	m.WarnAll(o.Warnings)
	if batch.IsFatal(o.Err) {
		return o.Err
	}
	m.faults = append(m.faults, o.Value.faults...)
	m.summary.LeftOut = append(m.summary.LeftOut, o.Value.leftOut...)
	if o.Err != nil {
		m.faults = append(m.faults, fault.From(o.Err)...)
		if !m.KeepGoing || g.Path == "" {
			m.doomed.Store(true)
		}
		m.summary.LeftOut = append(m.summary.LeftOut, g.Names()...)
		return nil
	}
	if g.Path != "" {
		m.folders = append(m.folders, g.Path)
	}
	if !g.Document {
		return nil
	}
	if g.IsBundle() || g.Units[0].IsBundle() {
		m.bundles[g.Path] = g.Count()
	}
	s, r := m.summary, o.Value.Result
	s.add(r)
	s.Documents += g.Count()
	s.Unpaired += len(g.Unpaired())
	if s.Privileged == "" && g.Has(m.inputs[0]) { // a document without the first input has another default
		s.Privileged = r.Privileged
	}
	return nil
}

func (m *merging) verifyWritten(ctx context.Context) (*Verdict, error) {
	if err := m.out.Finish(); err != nil {
		return nil, err
	}
	written, err := input.Open(ctx, input.Argument{Path: m.out.Path()})
	if err != nil {
		return nil, err
	}
	defer written.Close()
	return m.Run.Verify(ctx, written, nil)
}
