package merge

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/rewrite"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A merger is the state that the steps of a merge hand on.
type merger struct {
	options     Options
	textIsGiven bool // by the user; the steps may set options.Text too
	inputs      []*input
	texts       []*sharedText
	members     []project.Member // of a bundle
	manifest    project.Manifest
	unit        standoff.Unit
	layers      []*standoff.Layer
	files       []standoff.File
	warnings    fault.Problems
}

// An input is a document to merge: one source, or the several of an earlier merge.
type input struct {
	label      string // names the input in messages; it is the source's label unless the input is merged
	doc        *standoff.Document
	earlier    *project.Project // nil unless it is merged
	unit       standoff.Unit
	texts      []*ownText
	sources    []project.Source
	placement  Placement         // as far as aligning has counted it
	characters int               // of the documents that it has in a bundle, or of a reading text
	names      *rewrite.Names    // of its files in the merged document
	layers     []*standoff.Layer // as the merged document has them
	warnings   fault.Problems    // of the steps that work on all inputs at once
	editions   editions          // of all inputs
}

// An ownText is a text as an input has it.
type ownText struct {
	layer  *standoff.Layer
	body   string
	shared *sharedText
	tokens []*tokenization
	edits  align.Patch // from the shared text to this one
	old    *refinement // nil unless the input is merged

	// These are for a bundle.
	isPlaced   bool // the text has been placed document by document
	firstToken int  // of the input, if this is the text of one document
}

// A sharedText is a text of the merged document.
type sharedText struct {
	project.Grid
	origin string // where it came from, for messages
	own    []*ownText
}

// A tokenization is a list of spans that takes part in the cut.
type tokenization struct {
	label    string          // "" for what is no source's tokens
	layer    *standoff.Layer // nil for what is not written again
	file     *project.File   // in the earlier manifest, if there is one
	segments bool            // they are only what the source's markables stand on, and do not count as its tokens
	own      []standoff.Span // in the input's text
	shared   []standoff.Span
	runs     []terms.Run
}

func (t *sharedText) tokenizations() []*tokenization {
	var all []*tokenization
	for _, own := range t.own {
		all = append(all, own.tokens...)
	}
	return all
}

func (m *merger) warn(in *input, p fault.Problem) {
	p.Source = in.label
	m.warnings = append(m.warnings, p.AsWarning())
}

// source returns the manifest's entry for a label, or nil.
func (m *merger) source(label string) *project.Source {
	for _, in := range m.inputs {
		if i := slices.IndexFunc(in.sources, func(s project.Source) bool { return s.Label == label }); i >= 0 {
			return &in.sources[i]
		}
	}
	return nil
}

// eachInput works on all inputs at once. It reports their warnings and faults in order.
func (m *merger) eachInput(do func(*input) error) error {
	faults := make([]fault.Problems, len(m.inputs))
	parallel.Each(len(m.inputs), func(i int) { faults[i] = fault.Of(m.inputs[i].label, fault.From(do(m.inputs[i]))) })
	for _, in := range m.inputs {
		m.warnings = append(m.warnings, fault.Of(in.label, in.warnings)...)
		in.warnings = nil
	}
	return slices.Concat(faults...).Err()
}

func (m *merger) result() (*Result, error) {
	r := &Result{Privileged: m.manifest.Tokens, Warnings: public.Problems(m.warnings)}
	for _, in := range m.inputs {
		m.manifest.Sources = append(m.manifest.Sources, in.sources...)
		if in.earlier != nil {
			continue
		}
		report, err := in.report()
		if err != nil {
			return nil, fault.Of(in.label, fault.From(err))
		}
		r.Reports = append(r.Reports, report)
	}
	for _, label := range m.manifest.Labels() {
		r.Sources = append(r.Sources, Count{Label: label})
	}
	for _, text := range m.texts {
		m.layers = append(m.layers, text.Layers(m.unit)...)
		m.manifest.Texts = append(m.manifest.Texts, project.SumOf(text.Body, text.Terms))
		r.Terms += len(text.Terms)
		r.Tokens += len(text.Tokens)
		r.Conflicts += m.conflicts(text)
		for _, t := range text.tokenizations() {
			if i := slices.IndexFunc(r.Sources, func(c Count) bool { return c.Label == t.label }); i >= 0 &&
				!t.segments {
				r.Sources[i].Tokens += len(t.runs)
			}
		}
	}
	m.recordChoices()
	if m.members != nil {
		var layers []*standoff.Layer
		layers, m.manifest.Bundle = project.BundleLayers(m.members, m.texts[0].Terms)
		m.layers = append(m.layers, layers...)
	}
	doc := project.Assemble(&m.manifest, m.layers, m.files)
	seen := map[string]bool{}
	for _, e := range doc.Entries() {
		if seen[e.Name] {
			return nil, fault.Problems{
				fault.InFile(e.Name, "two files would have this name in the merged project; rename one"),
			}
		}
		seen[e.Name] = true
	}
	r.Document = public.Document(doc)
	return r, nil
}

func (m *merger) conflicts(t *sharedText) int {
	var lists [][]terms.Run
	var labels []string
	for _, tokens := range t.tokenizations() {
		if source := m.source(tokens.label); source != nil && !source.SpansOnly() && !tokens.segments {
			lists = append(lists, tokens.runs)
			labels = append(labels, tokens.label)
		}
	}
	return terms.Conflicts(len(t.Terms), lists, labels)
}
