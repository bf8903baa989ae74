package lines

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file knows the lines that segmenters and language models write.

// segmented is the variant of a file whose words are cut at each "+".
const segmented = "+"

// segments cuts a field such as "un+kind+ness". One such as "C++" or "+49" stays whole.
func segments(field string) []string {
	parts := strings.Split(field, "+")
	if slices.Contains(parts, "") {
		return []string{field}
	}
	return parts
}

// withMark returns a segment as a segmenter writes it on a line of its own, so that its word can be made whole.
func (it item) withMark() string {
	if it.goesOn {
		return it.form + "+"
	}
	return it.form
}

func (l layout) markedForms(line string) (forms []string) {
	for it := range l.items(line) {
		forms = append(forms, it.withMark())
	}
	return forms
}

// hasMarksInsideLines tells lines of pieces from a table, whose pieces begin its rows.
func (l layout) hasMarksInsideLines(start string) bool {
	const enough = 20
	return slices.ContainsFunc(rows.LinesUpTo(start, enough), func(line string) bool {
		forms := l.markedForms(line)
		return len(forms) > 1 && slices.ContainsFunc(forms[1:], align.MayHaveMark)
	})
}

// evidenceOfMarks returns the evidence that some fields are the tokens of a model or a segmenter.
func (l layout) evidenceOfMarks(all []string) (score float64) {
	forms := l.markedForms(strings.Join(all, " "))
	convention := align.ConventionOf(forms)
	_, guessed := convention.Guess()
	hasMarks := guessed || convention.OfModel()
	for _, form := range forms {
		isMarked := hasMarks && align.MayHaveMark(form)
		if isMarked || align.IsControl(form) {
			score += apart
		}
	}
	return score
}

// hasSegments reports whether some fields have "+" inside them as a segmenter's output has.
func hasSegments(all []string) bool {
	isSum := func(field string) bool { return len(field) == len("a+b") && field[1] == '+' }
	all = slices.DeleteFunc(slices.Clone(all), isSum)
	forms := layout{segments: true}.markedForms(strings.Join(all, " "))
	if len(forms) == len(all) {
		return false
	}
	_, guessed := align.ConventionOf(forms).Guess()
	return guessed
}

// bracketed matches what could be a tag of XML or a special token.
var bracketed = regexp.MustCompile(`</?[\pL?!|｜][^<>\s]*>?`)

// IsModelsInput reports whether a file begins with a control token such as "<s>", has no markup, and goes on with
// tokens.
func IsModelsInput(start string) bool {
	const enough = 4 << 10
	start = strings.TrimLeft(start, "\uFEFF \r\n")
	end := strings.IndexAny(start, ">]") + 1
	first, rest := start[:end], start[end:]
	if !align.IsControl(first) || strings.IndexAny(rest, " \t\r\n,;/|_") != 0 {
		return false
	}
	if top, _, _ := strings.Cut(rest, "\n"); strings.TrimSpace(top) == "" && !strings.Contains(rest, "</w>") {
		return false // One token a line needs no help, unless its marks look like tags.
	}
	isMarkup := func(tag string) bool { return !align.IsSpecial(tag) && tag != "</w>" }
	if slices.ContainsFunc(bracketed.FindAllString(rest, -1), isMarkup) {
		return false
	}
	all := strings.Fields(strings.ToValidUTF8(start[:min(len(start), enough)], ""))
	for i, field := range all {
		all[i], _ = cutLast(field, rest[:1])
	}
	return evidenceOfStops(all)+layout{}.evidenceOfMarks(all) > 0
}
