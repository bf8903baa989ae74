package command

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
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
	inputs  input.Inputs
	out     *output.Output
	summary *Summary
	folders []string
	parts   bool // some documents are cut into parts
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

	groups, err := r.Plan(ctx, inputs, m.Texts)
	if err != nil {
		return nil, err
	}
	m.parts = slices.ContainsFunc(groups, func(g *input.Group) bool { return g.Part }) ||
		slices.ContainsFunc(inputs, func(in *input.Input) bool { return in.Merged != nil && in.Merged.Parts })
	m.summary = &Summary{Output: m.Output, Privileged: m.Tokens, LeftOut: []string{}}
	for _, label := range m.labels {
		m.summary.Sources = append(m.summary.Sources, SourceCount{Label: label, Format: "merged", Columns: []string{}})
	}
	for _, in := range inputs {
		r.WarnAll(in.Warnings)
	}
	m.merger = merger{
		Options: m.Options, inputs: inputs, texts: m.Texts, single: documentsIn(groups) == 1, keepGoing: m.KeepGoing,
		progress: r.Progress, addition: m.Addition,
	}
	// The root comes last, since its manifest lists the folders that were written.
	for _, some := range [][]*input.Group{groups[1:], groups[:1]} {
		if err := batch.Stream(ctx, r.Pool, some, func(g *input.Group) batch.Outcome[*merge.Result] {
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
	if i := slices.IndexFunc(fresh, input.IsDevice); i >= 0 {
		return fmt.Errorf("%q cannot be a label: Windows takes it for a device, and allows no such file", fresh[i])
	}
	m.out, err = output.Begin(m.Output, output.Options{Inputs: paths, Force: m.Force, Kind: mergedProject{}})
	return err
}

func documentsIn(groups []*input.Group) (n int) {
	for _, g := range groups {
		if g.Document {
			n++
		}
	}
	return n
}

func (m *merging) mergeAndWrite(ctx context.Context, g *input.Group) (o batch.Outcome[*merge.Result]) {
	o.Value, o.Warnings, o.Err = m.merger.mergeGroup(g)
	if o.Err != nil {
		return o
	}
	m.merger.step(stepWriting)
	doc := (*standoff.Document)(o.Value.Document)
	o.Value.Document = nil // it need not outlive its writing
	if g.Path == "" && m.folders != nil {
		doc, o.Err = m.withIndex(doc)
	}
	if o.Err == nil && !m.doomed.Load() {
		o.Err = batch.Fatal(m.out.Write(ctx, "", g.Path, doc))
	}
	return o
}

// withIndex makes a document the root of a corpus.
func (m *merging) withIndex(doc *standoff.Document) (*standoff.Document, error) {
	manifest, err := project.ManifestOf(doc)
	if err != nil {
		return nil, err
	}
	manifest.Folders, manifest.Parts = m.folders, m.parts
	manifest.AllLabels = m.labels
	return doc.WithFiles(manifest.File()), nil
}

func (m *merging) take(g *input.Group, o batch.Outcome[*merge.Result]) error {
	m.WarnAll(o.Warnings)
	if batch.IsFatal(o.Err) {
		return o.Err
	}
	if o.Err != nil {
		m.faults = append(m.faults, fault.From(o.Err)...)
		if !m.KeepGoing || g.Path == "" {
			m.doomed.Store(true)
		}
		m.summary.LeftOut = append(m.summary.LeftOut, g.Units[0].Name())
		return nil
	}
	if g.Path != "" {
		m.folders = append(m.folders, g.Path)
	}
	if !g.Document {
		return nil
	}
	s, r := m.summary, o.Value
	s.add(r)
	if len(g.Units) < len(m.inputs) {
		s.Unpaired++
	}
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
