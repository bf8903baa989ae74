package corpus

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/merge"
)

// MergeOptions are the choices of the command merge.
type MergeOptions struct {
	merge.Options
	Texts     *RawTexts // or nil
	Output    string
	Force     bool
	KeepGoing bool
	Verify    bool
}

// A Summary is what a merge made.
type Summary struct {
	Output     string        `json:"output"`
	Documents  int           `json:"documents"`
	Sources    []SourceCount `json:"sources"`
	Terms      int           `json:"terms"`
	Tokens     int           `json:"tokens"`
	Privileged string        `json:"privileged"`
	Conflicts  int           `json:"conflicts"`
	LeftOut    []string      `json:"leftOut"`
	Verified   *Verdict      `json:"verified,omitempty"`
}

// A SourceCount is the number of a source's tokens.
type SourceCount struct {
	Label  string `json:"label"`
	Tokens int    `json:"tokens"`
}

// A merging is one run of the command.
type merging struct {
	*Run
	MergeOptions
	inputs    Inputs
	documents int
	out       *output.Output
	summary   *Summary
	folders   []string
	faults    fault.Problems
	doomed    atomic.Bool // nothing will be published, so nothing more is written
}

// Merge merges inputs into a new project. If it was to be verified and differs, it is not published,
// and the summary's Verified says how.
func (r *Run) Merge(ctx context.Context, inputs Inputs, options MergeOptions) (*Summary, error) {
	m := &merging{Run: r, MergeOptions: options, inputs: inputs}
	labels, paths := inputs.Labels(), inputs.Paths()
	if choices := slices.Concat(labels, []string{merge.Terms, merge.Maximal}); m.Tokens != "" && !slices.Contains(choices, m.Tokens) {
		return nil, fmt.Errorf("there are no tokens %q to choose; there are %s", m.Tokens, strings.Join(choices, ", "))
	}
	if m.Texts != nil {
		paths = append(paths, m.Texts.tree.Path)
	}
	groups, err := pair(inputs)
	if err != nil {
		return nil, err
	}
	if m.out, err = output.Begin(m.Output, output.Options{Inputs: paths, Force: m.Force, Ours: isMerged}); err != nil {
		return nil, err
	}
	defer m.out.Discard()

	m.summary = &Summary{Output: m.Output, LeftOut: []string{}}
	for _, label := range labels {
		m.summary.Sources = append(m.summary.Sources, SourceCount{Label: label})
	}
	for _, in := range inputs {
		r.warn(in.Warnings)
	}
	for _, g := range groups {
		if g.document {
			m.documents++
		}
	}
	// The root comes last, since its manifest lists the folders that were written.
	for _, batch := range [][]*group{groups[1:], groups[:1]} {
		if err := stream(ctx, r, batch, func(g *group) outcome[*merge.Result] { return m.mergeAndWrite(ctx, g) }, m.take); err != nil {
			return nil, err
		}
	}
	if m.doomed.Load() || m.summary.Documents == 0 {
		return nil, m.faults
	}
	for _, p := range m.faults {
		r.Warn(p.AsWarning())
	}
	if options.Verify {
		if m.summary.Verified, err = m.verifyWritten(ctx); err != nil || !m.summary.Verified.OK {
			return m.summary, err
		}
	}
	return m.summary, m.out.Publish()
}

func (m *merging) mergeAndWrite(ctx context.Context, g *group) (o outcome[*merge.Result]) {
	var doc *standoff.Document
	if o.value, doc, o.warnings, o.err = m.mergeGroup(g); o.err == nil && g.path == "" && m.folders != nil {
		doc, o.err = withIndex(doc, m.folders, m.inputs.Labels())
	}
	if o.err == nil && !m.doomed.Load() {
		o.err = fatal(m.out.Write(ctx, "", g.path, doc))
	}
	return o
}

// withIndex makes a document the root of a corpus.
func withIndex(doc *standoff.Document, folders, labels []string) (*standoff.Document, error) {
	manifest, err := project.ManifestOf(doc)
	if err != nil {
		return nil, err
	}
	manifest.Folders, manifest.AllLabels = folders, labels
	return doc.WithFiles(manifest.File()), nil
}

func (m *merging) take(g *group, o outcome[*merge.Result]) error {
	m.warn(o.warnings)
	if isFatal(o.err) {
		return o.err
	}
	if o.err != nil {
		m.faults = append(m.faults, fault.From(o.err)...)
		if !m.KeepGoing || g.path == "" {
			m.doomed.Store(true)
		}
		m.summary.LeftOut = append(m.summary.LeftOut, g.units[0].Name())
		return nil
	}
	if g.path != "" {
		m.folders = append(m.folders, g.path)
	}
	if !g.document {
		return nil
	}
	s, r := m.summary, o.value
	s.Documents, s.Terms, s.Tokens, s.Conflicts = s.Documents+1, s.Terms+r.Terms, s.Tokens+r.Tokens, s.Conflicts+r.Conflicts
	for _, count := range r.Sources {
		if i := slices.IndexFunc(s.Sources, func(c SourceCount) bool { return c.Label == count.Label }); i >= 0 {
			s.Sources[i].Tokens += count.Tokens
		}
	}
	if s.Privileged == "" {
		s.Privileged = r.Privileged
	}
	return nil
}

func (m *merging) verifyWritten(ctx context.Context) (*Verdict, error) {
	written, err := Open(m.out.Path(), format.Options{})
	if err != nil {
		return nil, err
	}
	defer written.Close()
	return m.Run.Verify(ctx, written, nil)
}
