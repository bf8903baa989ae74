package merge

import (
	"cmp"
	"errors"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// hasLooseTokens reports whether an input is a tool's file whose tokens have no offsets of their own.
func (in *input) hasLooseTokens() bool {
	return in.doc.Origin() != nil && in.doc.Origin().Spacing != standoff.WholeText
}

// placeTools moves the tokens of tools' files onto the text that all sources are to share.
func (m *merger) placeTools() error {
	if text := m.options.Text; text != "" {
		if at, _ := xmlscan.FirstIllegal(text); at >= 0 || !utf8.ValidString(text) {
			return errors.New("the shared text is not UTF-8, or has a character that XML cannot hold")
		}
	}
	texts := m.chooseTexts()
	return m.eachInput(func(in *input) error {
		if !in.hasLooseTokens() {
			return nil
		}
		var first error
		for _, text := range texts {
			err := in.moveTo(text, align.Options{Exact: m.options.Align == Exact})
			if err == nil {
				return nil
			}
			first = cmp.Or(first, err)
		}
		return first
	})
}

func (in *input) moveTo(text string, options align.Options) error {
	origin, surfaces := in.doc.Origin(), in.surfaces()
	if len(surfaces) == 0 && !terms.Blank(text) {
		return errors.New("the file has no tokens")
	}
	if origin.Offsets != nil {
		if spans := align.ByOffsets(text, surfaces, origin.Offsets); spans != nil {
			in.placement.Respelled = countRespelled(text, surfaces, spans)
			return in.setSpans(text, spans)
		}
	}
	found, err := align.Tokens(text, surfaces, options)
	if mismatch, ok := errors.AsType[*align.Mismatch](err); ok {
		return fault.AtLine(origin.Line(mismatch.Token), "%v", err)
	}
	if origin.Offsets != nil && (len(found.Skipped) > 0 || len(found.Missing) > 0) {
		in.warnings = append(in.warnings, fault.InFile("", "its offsets do not fit the shared text, and are not used; "+
			"give the text that they count in with --text").AsWarning())
	}
	in.noteAlignment(found, text, surfaces, "", origin.Line)
	return in.setSpans(text, found.Spans)
}

func (in *input) setSpans(text string, spans []standoff.Span) error {
	in.doc = analysis.Moved(in.doc, text, spans).WithPath(in.doc.Path())
	return in.openPlain(0)
}

func countRespelled(text string, surfaces []string, spans []standoff.Span) (n int) {
	for i, span := range spans {
		if !span.Empty() && surfaces[i] != "" && span.Of(text) != surfaces[i] {
			n++
		}
	}
	return n
}
