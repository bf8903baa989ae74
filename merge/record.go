package merge

import (
	"cmp"
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/restore"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// recordChoices notes where the text came from, and keeps what earlier merges have noted.
func (m *merger) recordChoices() {
	given := m.textIsGiven
	for _, in := range m.inputs {
		if in.earlier == nil {
			continue
		}
		earlier := in.earlier.Manifest
		m.manifest.Migrated = m.manifest.Migrated || earlier.Migrated
		given = given || !earlier.Migrated && earlier.TextIsGiven()
	}
	if given && len(m.texts) > 0 {
		m.manifest.Texts[0].Given = true
	}
}

// record completes a source's entry in the manifest, given those of its layers.
func (in *input) record(layers []project.File) error {
	source := &in.sources[0]
	if origin := in.doc.Origin(); origin != nil && origin.Transient {
		source.Import = &origin.Record
		source.Files = withoutSpelling(layers)
		return nil
	}
	var err error
	parallel.Both(func() { source.Layers = in.meanings() }, func() { err = in.recordFile() })
	if err != nil {
		return err
	}
	if in.doc.Origin() != nil {
		layers = withoutSpelling(layers)
	}
	source.Files = append(source.Files, layers...)
	slices.SortFunc(source.Files, func(a, b project.File) int { return cmp.Compare(a.Name, b.Name) })
	return nil
}

// recordFile notes how a tool's file differs from what its layers give.
func (in *input) recordFile() error {
	if in.doc.Origin() == nil {
		return nil
	}
	record, omitted, err := restore.Record(in.doc)
	in.sources[0].Import = record
	for _, what := range omitted.Lines() {
		in.warnings = append(in.warnings, fault.InFile("", "the file will come back without %s", what).AsWarning())
	}
	return err
}

// meanings returns the digests by which split tells that a layer was edited.
func (in *input) meanings() map[string]string { return in.doc.Meanings(in.doc.Layers(), in.anchored()) }

// anchored returns the tokens of an input that is not merged, on its own texts.
func (in *input) anchored() []standoff.Tokenization {
	var tokens []standoff.Tokenization
	for _, own := range in.texts {
		for _, t := range own.tokens {
			tokens = append(tokens, standoff.Tokenization{Layer: t.layer, Text: own.layer, Spans: t.own})
		}
	}
	return tokens
}

// withoutSpelling keeps what split needs of the layers that were made of a tool's file. They are
// tokmerge's own, so their spelling is not worth keeping.
func withoutSpelling(layers []project.File) []project.File {
	layers = slices.DeleteFunc(layers, func(f project.File) bool {
		return f.Text == nil && f.Tokens == nil && f.Marks == nil && f.Mended == project.Mended{}
	})
	for _, f := range layers {
		if f.Tokens != nil {
			f.Tokens.Frame = project.Frame{}
		}
	}
	return layers
}
