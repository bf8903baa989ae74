package codec

import (
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/codec/lines"
	"github.com/tokmerge/tokmerge/internal/codec/tagged"
)

// This file serves those who look at the beginning of a file before they read it, or its pieces.

// A Start is what the beginning of a file shows.
type Start struct {
	Format   string // of the whole file, so "markdown" if it has a fence
	Text     string // in UTF-8, and without any fence
	Encoding string // of the rest of the file; "" for UTF-8
	verdict  evidence.Verdict
	above    string // the lines above Text, which end with the opening of a fence
	// spelledLayers returns the layers of spans that the tags of the beginning spell. It may be nil.
	spelledLayers func() []string
}

// Detect looks at the first bytes of a file, which should end with a line. Its error wraps ErrRawText for
// a raw text.
func Detect(data string, options Options) (*Start, error) {
	text, saved, err := options.decode(data)
	if err != nil {
		return nil, err
	}
	s, err := judge(text, options)
	if err != nil {
		return nil, err
	}
	s.Encoding = saved.Encoding.Name()
	s.spelledLayers = sync.OnceValue(func() []string {
		transient := analysis.Options{Label: options.label(), Offsets: options.Offsets, Transient: true}
		a, err := s.verdict.Read(s.Text, transient)
		if err != nil { // The beginning of JSON need not be whole.
			return nil
		}
		return a.SpelledLayers()
	})
	return s, nil
}

// judge returns what a file in UTF-8 shows, or its beginning.
func judge(text string, options Options) (*Start, error) {
	s, err := judgeAlone(text, options)
	if isUnlabelled(s, err, options) {
		options.Format = tagged.Name
		return judgeAlone(text, options)
	}
	return s, err
}

func judgeAlone(text string, options Options) (*Start, error) {
	if s, err := judgeFenced(text, options); s != nil || err != nil {
		return s, err
	}
	verdict, err := choose(text, options)
	return &Start{Format: verdict.Format, Text: text, verdict: verdict}, err
}

// setStart has a piece read as that of a file with some beginning, which is in UTF-8.
func (o *Options) setStart(text string) error {
	verdict, err := choose(text, *o)
	o.Start = &Start{Format: verdict.Format, Text: text, verdict: verdict}
	return err
}

// IsSure reports whether no other reading came close.
func (s *Start) IsSure() bool { return s.verdict.RunnerUp == nil }

// HasTrees reports whether the file is one of trees, which come back in another layout.
func (s *Start) HasTrees() bool { return hasTrees(s.Format) }

func hasTrees(name string) bool {
	return slices.ContainsFunc(formats, func(f *format) bool { return f.name == name && f.trees })
}

// Outliner returns a new outliner for the file, or nil if it is not cut by lines.
func (s *Start) Outliner() analysis.Outliner {
	if s.verdict.Outline == nil || s.above != "" || strings.HasPrefix(s.Encoding, "utf-16") {
		return nil
	}
	return s.verdict.Outline(analysis.Options{Start: s.Text})
}

// LaterOutliner is like Outliner, for a piece after the first, which has no header.
func (s *Start) LaterOutliner() analysis.Outliner {
	return s.verdict.Outline(analysis.Options{Start: s.Text, Later: true})
}

// A Layout is how the beginning of a file is read. The zero value is that of a file which is not.
type Layout struct {
	Format, Separator string
	Columns           int
}

// LayoutOf reads the beginning of a file.
func LayoutOf(data string) Layout {
	a, record, _, err := analyse(data, Options{})
	if err != nil {
		return Layout{}
	}
	return Layout{record.Format, a.Style.Separator, len(a.Columns)}
}

// LayoutAs returns the layout of a beginning as it has been detected.
func LayoutAs(s *Start) Layout {
	a, err := s.verdict.Read(s.Text, analysis.Options{Transient: true})
	if err != nil {
		return Layout{Format: s.Format}
	}
	return Layout{s.Format, a.Style.Separator, len(a.Columns)}
}

// HasTags reports whether the layout is one that no note has by chance. Notes have short lines too, but do not
// part their words with tabs.
func (l Layout) HasTags() bool {
	if l.Format == columns.Name {
		return l.Columns > 1 && l.Separator == ""
	}
	return l.Format != "" && l.Format != lines.Plain
}
