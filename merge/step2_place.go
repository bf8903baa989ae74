package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// shareTexts gives each text of each input a shared text, and its tokens their places there.
func (m *merger) shareTexts() error {
	if m.options.Text != "" {
		m.addText(m.options.Text, "the given text")
	}
	for _, in := range m.inputs {
		m.matchTexts(in)
		for _, own := range in.texts {
			own.shared.own = append(own.shared.own, own)
		}
	}
	m.chooseUnit()
	return m.eachInput(func(in *input) error {
		var problems fault.Problems
		for _, own := range in.texts {
			problems = append(problems, fault.From(m.place(in, own))...)
		}
		return problems.Err()
	})
}

func (m *merger) addText(body, origin string) *sharedText {
	text := &sharedText{Grid: project.Grid{Number: project.TextNumber(len(m.texts)), Body: body}, origin: origin}
	m.texts = append(m.texts, text)
	return text
}

// likeness holds tests of whether two texts are the same, the strictest first.
var likeness = []func(a, b string) bool{
	func(a, b string) bool { return a == b },
	align.SameButSpacing,
	func(a, b string) bool {
		_, err := align.Tokens(a, strings.Fields(b), align.Options{})
		return err == nil
	},
}

// matchTexts pairs the texts of an input with the shared ones. An input must share at least one,
// so if none is alike, the first are paired, and place shows how they differ.
func (m *merger) matchTexts(in *input) {
	free := slices.Clone(m.texts)
	if len(free) > 1 || len(in.texts) > 1 {
		for _, alike := range likeness {
			for _, own := range in.texts {
				i := slices.IndexFunc(free, func(t *sharedText) bool {
					return own.shared == nil && alike(t.Body, own.body)
				})
				if i >= 0 {
					own.shared = free[i]
					free = slices.Delete(free, i, i+1)
				}
			}
		}
	}
	if len(in.texts) > 0 && len(free) > 0 && len(free) == len(m.texts) {
		in.texts[0].shared = free[0]
	}
	first := len(m.texts) == 0
	for _, own := range in.texts {
		if own.shared == nil {
			own.shared = m.addText(own.body, cmp.Or(in.label, "the merged project"))
			if !first {
				m.warn(in, fault.InFile(own.layer.Name, "no source before it has this text; it is carried along"))
			}
		}
	}
}

// place moves the tokens of a text into the shared text.
func (m *merger) place(in *input, own *ownText) error {
	shared := own.shared.Body
	if own.isPlaced {
		return nil
	}
	if own.body == shared {
		for _, t := range own.tokens {
			t.shared = t.own
		}
		return nil
	}
	toShared, i, j, spacing := align.Whitespace(own.body, shared)
	switch {
	case m.options.Align == Exact:
		i = terms.CommonPrefix(own.body, shared)
		return own.differs(i, i, "leave out --align exact to allow for whitespace")
	case spacing:
		for _, t := range own.tokens {
			t.shared = toShared.Map(t.own)
		}
		own.edits, _, _, _ = align.Whitespace(shared, own.body)
		if own.old != nil {
			return own.old.move(toShared)
		}
		return nil
	case in.earlier != nil:
		return own.differs(i, j,
			"a merged project keeps its text, so name it first; to correct its text, use tokmerge update with --text")
	case m.options.Align == Auto && in.doc.Origin() == nil && !in.doc.MayDiffer() && !in.isReadingText(own):
		return own.differs(i, j, "if it is the same text all the same, use --align fuzzy")
	}
	return in.alignTokens(own)
}

func (own *ownText) problemAt(offset int, format string, args ...any) fault.Problem {
	return fault.Problem{File: own.layer.Name, Line: own.lineAt(offset), Message: fmt.Sprintf(format, args...)}
}

func (own *ownText) lineAt(offset int) int {
	return strings.Count(own.layer.Raw, "\n") + fault.LineOf(own.body, offset)
}

// fileOf returns the file that a message about a text names. A tool's file has no layers to name.
func (in *input) fileOf(own *ownText) string {
	if in.doc.Origin() != nil {
		return ""
	}
	return own.layer.Name
}

// differs shows both texts from a little before offset i in this one and j in the shared one.
func (own *ownText) differs(i, j int, advice string) error {
	show := func(text string, at int) string {
		from := max(0, at-16)
		for from > 0 && !utf8.RuneStart(text[from]) {
			from--
		}
		return align.Excerpt(text[from:])
	}
	return own.problemAt(i,
		"the text differs from that of %s at character %d; %s\n    this text:   %s\n    shared text: %s",
		own.shared.origin, utf8.RuneCountInString(own.body[:i])+1, advice, show(own.body, i), show(own.shared.Body, j))
}
