package codec

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/codec/lines"
	"github.com/tokmerge/tokmerge/internal/codec/tagged"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// This file has text with inline labels compete with running text, and with XML.

func tagsReadings(start string, options Options) []evidence.Reading {
	score, text := tagged.Fit(start)
	if score <= 0 && options.Format == "" {
		return nil
	}
	// A text is no less likely to be labelled for being cut into tokens.
	score += max(0, lines.PlainReading(text, "").Score)
	return []evidence.Reading{{
		Format: tagged.Name, Score: score, Read: tagged.Read,
		Choices: evidence.Only(evidence.FormatChoice("as text with inline labels", options.label(), tagged.Name)),
		Tokens:  func() []string { return strings.Fields(text) },
	}}
}

// isLooselyTagged reports whether a file that begins as XML does is not well-formed, and is clearly text with inline
// labels. This takes all of the file, whose only bare "&" may be its last word. A document type or a namespace shows
// that real XML was meant, whose damage is then an error.
func isLooselyTagged(content string) bool {
	start := startOf(content)
	for _, sign := range []string{"<!DOCTYPE", " xmlns", "<teiHeader"} {
		if strings.Contains(start, sign) {
			return false
		}
	}
	s := xmlscan.New(content)
	for s.Next() {
	}
	score, _ := tagged.Fit(start)
	return s.Err() != nil && score >= evidence.ClearLead
}
