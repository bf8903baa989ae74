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
	"github.com/tokmerge/tokmerge/paula"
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
	Make  func(*input.Unit, *standoff.Document) (*standoff.Document, error) // which may return nil
	Check func() error                                                      // is asked after the last document
	Reads []string                                                          // files that must not be replaced
}

// A merging is one run of the command.
type merging struct {
	*Run
	MergeOptions
	merger  merger
	labels  []string
	choices project.Choices
	inputs  input.Inputs
	out     *output.Output
	summary *Summary
	folders []string
	bundles map[string]int // the documents of each
	plan    *input.Plan
	faults  fault.Problems
	doomed  atomic.Bool // nothing will be published, so nothing more is written
}

// Merge merges inputs into a new project. If it was to be verified and differs, it is not published,
// and the summary's Verified says how.
func (r *Run) Merge(ctx context.Context, inputs input.Inputs, options MergeOptions) (*Summary, error) {
	m := &merging{Run: r, MergeOptions: options, inputs: inputs, labels: inputs.Labels()}
	if err := m.begin(); err != nil {
		return nil, err
	}
	defer m.out.Discard()
	m.choices = choicesOf(project.Choices{
		Tokens: m.Tokens, Offsets: standoff.Unit(m.Offsets).String(), Documents: r.Documents.String(),
	}, inputs)

	plan, err := r.plan(ctx, inputs, m.Texts, false)
	defer plan.close()
	if err != nil {
		return nil, err
	}
	groups := plan.Groups
	m.inputs, m.plan, m.bundles = plan.inputs, plan.Plan, map[string]int{}
	m.Tokens = cmp.Or(m.Tokens, m.choices.Tokens, plan.tokens)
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
	return m.summary, m.out.Publish()
}

// begin checks the labels, and begins the output.
func (m *merging) begin() (err error) {
	paths, fresh := pathsOf(m.inputs...), []string(nil)
	if m.Texts != nil {
		paths = append(paths, m.Texts.Files.Path)
	}
	if a := m.Addition; a != nil {
		m.labels = append(slices.Clone(m.labels), a.Label)
		fresh = append(fresh, a.Label)
		paths = append(paths, slices.DeleteFunc(a.Reads, func(name string) bool { return name == "" })...)
	}
	choices := slices.Concat(m.labels, []string{merge.Terms, merge.Maximal})
	if m.Tokens != "" && !slices.Contains(choices, m.Tokens) {
		return fmt.Errorf("there are no tokens %q to choose; there are %s", m.Tokens, strings.Join(choices, ", "))
	}
	for _, in := range m.inputs {
		if in.Merged == nil {
			fresh = append(fresh, in.Options.Label)
		}
	}
	for _, label := range fresh {
		if input.IsDevice(label) {
			m.Warn(fault.InFile("", "Windows takes the label %s for a device, and allows no file of that name, so "+
				"the project cannot be unpacked or split there", label).AsWarning())
		}
	}
	m.out, err = output.Begin(m.Output, output.Options{Inputs: paths, Force: m.Force, Kind: mergedProject{}})
	return err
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
		doc, o.Err = project.Amend(doc, m.index)
	}
	if o.Err == nil && !m.doomed.Load() {
		o.Err = batch.Fatal(m.out.Write(ctx, "", g.Path, doc))
	}
	return o
}

// index makes a manifest that of the root.
func (m *merging) index(root *project.Manifest) {
	root.Choices = m.choices
	root.Migrated = root.Migrated || slices.ContainsFunc(m.inputs, isMigrated)
	if m.folders == nil {
		root.Choices.Tokens = "" // The only document shows them.
		return
	}
	root.Folders, root.Bundles = m.folders, m.bundles
	root.Parts, root.Unnamed = m.plan.Parts, m.plan.Unnamed
	root.AllLabels = m.labels
}

// unitNamed returns a unit that a manifest names. Splitting reports one that is not known.
func unitNamed(name string) paula.Unit {
	unit, _ := standoff.ParseUnit(name)
	return paula.Unit(unit)
}

func isMigrated(in *input.Input) bool { return in.Merged != nil && in.Merged.Migrated }

// choicesOf returns what a project is to record of its merge: the given choices, or else those of the projects among
// the inputs.
func choicesOf(given project.Choices, inputs input.Inputs) project.Choices {
	if first := inputs[0].Merged; first != nil {
		given.Tokens = cmp.Or(given.Tokens, first.Choices.Tokens)
	}
	for _, in := range inputs {
		if in.Merged != nil {
			earlier := in.Merged.Choices
			given.Offsets = cmp.Or(given.Offsets, earlier.Offsets)
			given.Documents = cmp.Or(given.Documents, earlier.Documents)
			given.InFolders = append(given.InFolders, earlier.InFolders...)
		} else if in.IsFolderOfFiles() {
			given.InFolders = append(given.InFolders, in.Options.Label)
		}
	}
	if given.Tokens == inputs.Labels()[0] {
		given.Tokens = ""
	}
	return given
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
