package corpus

import (
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// ownTexts returns the texts of a member that has real spacing.
func (m *member) ownTexts() []string {
	if m.tool != nil {
		if m.tool.Spaced {
			return []string{m.tool.Text()}
		}
		return nil
	}
	var texts []string
	for _, l := range m.doc.Texts() {
		texts = append(texts, l.Items().Text)
	}
	return texts
}

// sharedTexts returns the texts that tools' files are to be placed in: those of the first source
// with real spacing, or else one made of the bare tokens. A merged project cannot take on another
// wording, so its text wins over one that differs in more than whitespace; then insist is set.
func sharedTexts(members []*member) (texts []string, insist bool, warnings fault.Problems) {
	first := slices.IndexFunc(members, func(m *member) bool {
		texts = m.ownTexts()
		return texts != nil
	})
	if first < 0 {
		text, warnings := joinBare(members)
		return []string{text}, false, warnings
	}
	if i := slices.IndexFunc(members, func(m *member) bool { return m.unit.folder.Merged }); i > first {
		if merged := members[i].ownTexts(); len(merged) == 1 && len(texts) == 1 {
			if _, _, _, ok := align.Whitespace(merged[0], texts[0]); !ok {
				return merged, true, nil
			}
		}
	}
	return texts, false, nil
}

// joinBare makes a text of the first source's tokens, with a space only where all sources break.
// If that source drops much of what another has, as tools do that omit punctuation, the other's
// tokens serve instead.
func joinBare(members []*member) (string, fault.Problems) {
	const many, oneIn = 20, 100
	base, tried := members[0], map[*member]bool{}
	for {
		tried[base] = true
		text := base.tool.Text()
		joined := make([]bool, len(text)) // the spaces inside some token
		var fuller *member
		for _, m := range members {
			if m == base {
				continue
			}
			surfaces := m.tool.Surfaces()
			found, err := align.Tokens(text, surfaces, align.Options{Loose: true})
			if err != nil {
				if _, err := align.Tokens(m.tool.Text(), base.tool.Surfaces(), align.Options{Loose: true}); err == nil && !tried[m] {
					fuller = m
				}
				continue // placing it will tell how it differs
			}
			if extra := len(found.Missing) - len(found.Skipped); extra >= many && extra*oneIn >= len(surfaces) && !tried[m] && fuller == nil {
				fuller = m
			}
			markJoined(joined, text, surfaces, found)
		}
		if fuller == nil {
			return withoutSpaces(base, text, joined), noteBase(base, members[0])
		}
		base = fuller
	}
}

func markJoined(joined []bool, text string, surfaces []string, found *align.Result) {
	for i, span := range found.Spans {
		if !strings.ContainsAny(surfaces[i], " _\u00A0") {
			for at := span.Start; at < span.End; at++ {
				joined[at] = joined[at] || text[at] == ' '
			}
		}
	}
}

// withoutSpaces removes the joined spaces, but for those that base's own tokens hold.
func withoutSpaces(base *member, text string, joined []bool) string {
	var b strings.Builder
	at := 0
	for _, surface := range base.tool.Surfaces() {
		if surface == "" {
			continue
		}
		if at > 0 {
			if !joined[at] {
				b.WriteByte(' ')
			}
			at++
		}
		b.WriteString(text[at : at+len(surface)])
		at += len(surface)
	}
	return b.String()
}

func noteBase(base, first *member) fault.Problems {
	if base == first {
		return nil
	}
	return fault.Problems{fault.InFile(base.unit.Place(),
		"the text is made of these tokens, since %s lacks many of them; name a text with --text", first.label()).AsWarning()}
}

// place puts a tool's file on the first of some texts that it fits.
func (m *member) place(texts []string, exact bool, recording *sync.Mutex) (err error) {
	var doc *standoff.Document
	var summary string
	for i, text := range texts {
		var failed error
		if doc, summary, failed = m.tool.On(text, align.Options{Exact: exact}); failed == nil || i == 0 {
			if err = failed; err == nil {
				break
			}
		}
	}
	if err == nil {
		m.doc = doc.AsInterim()
		m.record, err = m.tool.Record(m.name, doc, recording)
	}
	if summary != "" {
		m.warnings = append(m.warnings, fault.InFile(m.unit.Place(), "%s", summary).AsWarning())
	}
	return m.unit.locate(err).Err()
}
