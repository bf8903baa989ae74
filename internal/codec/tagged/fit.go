package tagged

import (
	"math"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file weighs the evidence that a text was labelled, against its having such markup by chance.

// Fit returns the evidence that a file is text with inline labels, as a score of package evidence, given its
// beginning. It also returns that text. A score of 0 or less says that it is not.
func Fit(start string) (score float64, text string) {
	if !strings.Contains(start, "</") && !strings.Contains(start, "](") {
		return 0, ""
	}
	content := tidy(start)
	if rows.Share(rows.Sample(rows.FirstLines(content)), isRow) > 0.5 {
		return 0, ""
	}
	p, _ := parse(content)
	return p.evidence(), p.text
}

// isRow reports whether a line has cells, or is a word alone.
func isRow(line string) bool {
	const longestWord = 20
	line = strings.TrimSpace(line)
	return strings.Contains(line, "\t") || len(line) <= longestWord && !strings.ContainsAny(line, " <]")
}

// isClearLabel reports whether a label is in capitals or in an attribute, which markup by chance seldom is.
func (m mark) isClearLabel() bool {
	inCapitals := strings.ContainsFunc(m.label, unicode.IsUpper) && !strings.ContainsFunc(m.label, unicode.IsLower)
	return inCapitals || m.declared
}

func (p *passage) evidence() float64 {
	const (
		// One clear label decides for a page of text. Others must be about as frequent as names are.
		perClear, perOther = 7.0, 3.0
		bytesPerOther      = 1000.0
		sentence           = 200.0 // bytes
		perLink            = -4.0
	)
	var sure, other float64
	for _, m := range p.marks {
		switch {
		case m.label == "" || !m.inProse:
		case m.isClearLabel():
			sure++
		default:
			other++
		}
	}
	size := float64(len(p.text))
	score := perClear*sure + perOther*max(0, other-size/bytesPerOther) + perLink*float64(p.lookalikes)
	return score - math.Log2(max(1, size/sentence))
}
