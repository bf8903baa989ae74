package merge

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
)

// importSources checks the sources and reads their tokens. It reports the faults of all of them.
func (m *merger) importSources(sources []Source) error {
	if len(sources) == 0 {
		return errors.New("there is no source to merge")
	}
	for _, s := range sources {
		m.inputs = append(m.inputs, &input{label: s.Label, doc: public.Stored(s.Document)})
	}
	if err := m.eachInput(func(in *input) error { return in.open(standoff.Unit(m.options.Offsets)) }); err != nil {
		return err
	}
	return m.checkLabels()
}

// levelsBelowTokens are the privileged tokens and the terms, which a merge puts below each token.
const levelsBelowTokens = 2

func (in *input) open(hint standoff.Unit) error {
	if in.doc == nil {
		return errors.New("the source has no document")
	}
	var problems fault.Problems
	earlier, err := project.Open(in.doc)
	if errors.Is(err, project.ErrNotMerged) {
		problems = in.doc.CheckAbove(levelsBelowTokens)
		err = in.openPlain(hint)
		problems = append(problems, standoff.ShiftedByCR(in.anchored())...)
	} else {
		problems = in.doc.Check()
	}
	if earlier != nil {
		problems = append(problems, earlier.Edits()...)
		err = in.openMerged(earlier)
	}
	in.warnings = problems
	return append(problems, fault.From(err)...).Err()
}

func (in *input) openPlain(hint standoff.Unit) error {
	if err := project.CheckLabel(in.label); err != nil {
		return err
	}
	anchored, unit, err := in.doc.Tokenizations(hint)
	if err != nil {
		return err
	}
	in.unit, in.sources = unit, []project.Source{{Label: in.label, Path: in.doc.Path(), Offsets: unit.String()}}
	in.texts = nil
	for _, l := range in.doc.Texts() {
		text := &ownText{layer: l, body: l.Items().Text}
		for _, t := range anchored {
			if t.Text == l {
				text.tokens = append(text.tokens, &tokenization{
					label: in.label, layer: t.Layer, own: t.Spans,
					segments: in.doc.Origin() != nil && t.Layer.Name == analysis.SegmentFile,
				})
			}
		}
		in.texts = append(in.texts, text)
	}
	return nil
}

func (m *merger) labels() []string {
	var labels []string
	for _, in := range m.inputs {
		for _, s := range in.sources {
			labels = append(labels, s.Label)
		}
	}
	return labels
}

func (m *merger) checkLabels() error {
	seen := map[string]bool{}
	for _, label := range m.labels() {
		if seen[strings.ToLower(label)] {
			return fmt.Errorf("two sources have the label %s; give one of them another, or update a merged "+
				"document to replace its source", label)
		}
		seen[strings.ToLower(label)] = true
	}
	return nil
}

// chooseUnit settles the unit of offsets, if any text makes the two differ.
func (m *merger) chooseUnit() {
	if !slices.ContainsFunc(m.texts, func(t *sharedText) bool { return standoff.UnitsDiffer(t.Body) }) {
		return
	}
	m.unit = cmp.Or(standoff.Unit(m.options.Offsets), m.inputs[0].unit, standoff.CodePoints)
	m.manifest.Offsets = m.unit.String()
	for _, in := range m.inputs {
		stated := slices.ContainsFunc(in.doc.Layers(), func(l *standoff.Layer) bool { return l.Offsets != 0 })
		if in.unit != 0 && !stated {
			m.warn(in, fault.Problem{
				Message: "its offsets are read as " + in.unit.String() + ", the unit in which its tokens fit the text",
			})
		}
	}
	isKept := func(in *input) bool { return in.doc.Origin() == nil || !in.doc.Origin().Transient }
	if m.unit == standoff.CodePoints && slices.ContainsFunc(m.inputs, isKept) {
		m.warnings = append(m.warnings, fault.Problem{Warning: true, Message: "the text has characters above U+FFFF, " +
			"and the merged offsets count code points; Pepper needs --offsets utf16"})
	}
}
