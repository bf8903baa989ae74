package tagged

import (
	"math"
	"strings"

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
	if rows.Share(rows.Sample(rows.FirstLines(content)), hasCells) > 0.5 {
		return 0, ""
	}
	p, _ := parse(content)
	return p.evidence(), p.text
}

func hasCells(line string) bool { return strings.Contains(line, "\t") }

func (m mark) isClearLabel() bool { return isClear(m.label, m.declared) }

func (p *passage) evidence() float64 {
	const (
		// One clear label decides for a page of text. Others must be about as frequent as names are.
		perClear, perOther = 7.0, 3.0
		bytesPerOther      = 1000.0
		sentence           = 200.0 // bytes
		perLink            = -2.0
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

// isInProse reports whether text stands beside a tag or a pair of them in its line, given the file on either side.
// That is not so for the fields of a record, for the tags of a vertical text, or for what is quoted as code.
func isInProse(before, after string) bool {
	before, after = strings.TrimRight(before, " \t"), strings.TrimLeft(after, " \t")
	textBefore := before != "" && !strings.ContainsAny(before[len(before)-1:], ">`\n")
	textAfter := after != "" && !strings.ContainsAny(after[:1], "<`\n")
	return textBefore || textAfter
}
