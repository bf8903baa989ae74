package columns

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file weighs the evidence that a file is a table with some separator, and not running text.

// narrow is a number of cells that lines of running text seldom keep to.
const narrow = 4

// A separator is what may stand between cells.
type separator struct {
	sign  string // as a style has it, and so "" for a tab
	name  string // in --format
	prior float64
	// evidence returns that of one row, given its line and the row above it.
	evidence func(line string, r, above row) float64
	// contrast is what a row counts for if the columns are of plainly different kinds.
	contrast float64
}

var separators = []separator{
	{"", "tab", 1, evidenceOfTabs, 0}, // which also stands for a list of tokens
	{";", "semicolon", 0, evidenceOfSigns, 2},
	{",", "comma", 0, evidenceOfSigns, 2},
	{" ", "space", -1.5, evidenceOfSpaces, 4},
	{"|", "bar", -1, evidenceOfBars, 2},
}

// isLikely reports whether enough lines have the separator for it to be worth weighing.
func (s separator) isLikely(sample []string) bool {
	having := 0
	for _, line := range sample {
		if strings.Contains(line, s.sign) {
			having++
		}
	}
	return 3*having >= len(sample) && (having > 0 || s.sign == "")
}

// Running text has no tabs within its lines, and more than one word on each.
func evidenceOfTabs(_ string, r, _ row) float64 {
	cell := r.cells[len(r.cells)-1]
	isAlone := !slices.ContainsFunc(r.cells[:len(r.cells)-1], func(cell string) bool { return cell != "" })
	switch s := shapeOf(cell); {
	case !isAlone:
		return 3
	case s == sentence || strings.IndexAny(cell, "。，") > 0:
		return -3
	case s == phrase:
		return -1.5
	case s == code && strings.ContainsAny(cell, ",;|"):
		return 0
	}
	return 1.5
}

// Running text has commas too, but with spaces after them, and not as many on each line.
func evidenceOfSigns(line string, r, above row) float64 {
	phrases := 0
	for _, s := range r.shapes {
		if s == phrase || s == sentence {
			phrases++
		}
	}
	// The first cell is a token or a number, unless it names the sentence. The true separator seldom stands in it.
	first := r.cells[0]
	holdsSeparator := len(first) > 1 && strings.ContainsAny(first, " ,;\t") && first != above.cell(0)
	switch {
	case holdsSeparator || 2*phrases >= len(r.cells):
		return -2
	case len(r.cells) == 1:
		return -0.5
	case strings.Contains(line, "\t"):
		return -1
	case strings.Contains(line, ", ") || strings.Contains(line, "; "):
		return 0.3
	case len(r.cells) != len(above.cells):
		return 1
	}
	return 2.5
}

// Bars also stand between features, and between the words and tags of a sentence.
func evidenceOfBars(line string, r, above row) float64 {
	if len(r.cells) < 3 || strings.ContainsAny(line, " \t") && !strings.Contains(line, " | ") {
		return -2
	}
	return evidenceOfSigns(line, r, above)
}

// Lines of running text differ in their numbers of words, and end with stops.
func evidenceOfSpaces(line string, r, above row) float64 {
	const fewWords = 3
	first, _ := utf8.DecodeRuneInString(r.cells[0])
	last, _ := utf8.DecodeLastRuneInString(r.cells[len(r.cells)-1])
	switch {
	case len(r.cells) == 1:
		return -0.5
	case strings.Contains(strings.TrimRight(line, " \t"), "\t"):
		return -2
	case len(r.cells[0]) > 1 && strings.ContainsAny(r.cells[0][len(r.cells[0])-1:], ",;"):
		return -4 // The separator may be that sign, with a space after it.
	case hasSeveralPieces(r.cells) || isSegmentedText(r):
		return -6
	case unicode.IsLetter(first) && strings.ContainsRune(".!?。", last):
		return -3
	case len(r.cells) != len(above.cells):
		return -1.5
	case strings.Count(line, ",") > 1 || strings.Count(line, ";") > 1: // which may be the separator
		return -0.5
	case len(r.cells) <= fewWords:
		return 0.5
	}
	return 0
}

// hasSeveralPieces reports whether different cells have the marks of a model or a segmenter, as those of a sentence
// do. A table has one column of pieces, and perhaps their lemmas.
func hasSeveralPieces(cells []string) bool {
	isPiece := func(cell string) bool {
		hasSegments := strings.Contains(strings.Trim(cell, "+"), "+") && !strings.ContainsFunc(cell, unicode.IsUpper)
		isNumber := strings.Trim(cell, "+-.0123456789e") == ""
		hasMark := align.MayHaveMark(cell) && !strings.Contains(cell, "-") // Tags and numbers have hyphens too.
		return !isNumber && (hasSegments || hasMark)
	}
	first := slices.IndexFunc(cells, isPiece)
	return first >= 0 && slices.ContainsFunc(cells[first+1:], func(cell string) bool {
		return isPiece(cell) && !rows.Resemble(cell, cells[first])
	})
}

// isSegmentedText reports whether a row has a word with a "+", and beside it only other words of a script without
// capitals. Tags are in Latin letters.
func isSegmentedText(r row) bool {
	at := slices.IndexFunc(r.cells, func(cell string) bool { return strings.Contains(cell, "+") })
	isWord := func(cell string) bool { return shapeOf(strings.ReplaceAll(cell, "+", "")) == caseless }
	isOtherWord := func(cell string) bool { return !rows.Resemble(cell, r.cells[at]) }
	return at >= 0 && rows.Share(r.cells, isWord) == 1 && slices.ContainsFunc(r.cells, isOtherWord)
}

// weigh returns the evidence that the rows of a profile are a table with the separator.
func (s separator) weigh(p *profile, lines []string) float64 {
	const mostOfWords = 2 // A table has a token and perhaps a gloss, but a sentence has words in every column.
	sum, even := 0.0, 0
	above := row{cells: make([]string, p.width)}
	for _, r := range p.rows {
		width := len(r.cells)
		sum += s.evidence(lines[r.line], r, above)
		isRagged := p.width <= narrow && p.width-1 <= width && width <= p.width+1
		if width == len(above.cells) || isRagged {
			even++
		}
		above = r
	}
	perRow := sum/float64(max(1, len(p.rows))) + s.contrast*p.contrast()*p.ofRows(even)
	if s.sign == " " {
		perRow -= float64(max(0, p.columnsOfWords()-mostOfWords))
	}
	return s.prior + evidence.Weight(len(p.rows))*perRow
}

// columnsOfWords counts the columns that have many different words, and do not restate another.
func (p *profile) columnsOfWords() (n int) {
	for k, c := range p.columns {
		if p.isMostlyWords(k) && c.likeness <= usualLikeness && p.ofRows(len(c.values)) > 0.3 {
			n++
		}
	}
	return n
}

// contrast returns how plainly the columns are of different kinds, from 0 to 1. In running text the first word of
// a line is like the second.
func (p *profile) contrast() float64 {
	var coded, repeated []float64
	likeness := 0.0
	for k, c := range p.columns {
		coded = append(coded, p.codedness(k))
		repeated = append(repeated, max(0, 1-p.ofRows(len(c.values)+1))) // One repeat may be chance.
		if c.likeness > usualLikeness {
			likeness = max(likeness, c.likeness)
		}
	}
	if len(p.columns) < 2 {
		return 0
	}
	spread := func(shares []float64) float64 { return slices.Max(shares) - slices.Min(shares) }
	if p.width > narrow { // Among many columns of words, some repeat more than others.
		return max(spread(coded), likeness)
	}
	return max(spread(coded), spread(repeated), likeness)
}

// codedness returns how plainly a column has tags or numbers, and not the words of a text, from 0 to 1.
func (p *profile) codedness(k int) float64 {
	const abbreviation, ifAbbreviated = 3, 0.7
	c := &p.columns[k]
	// A cell that is missing shows nothing here, since lines of running text differ in length too.
	coded := max(p.unlikeWords(k)-traits[empty].unlikeWord*p.ofRows(c.cells[empty]), p.ofRows(c.cells[code]))
	if k == 0 || p.width >= narrow { // A short text may have an "I" or a number on each line.
		return min(max(0, coded-1/(float64(len(p.rows))+0.2)), 1)
	}
	if len(p.rows) > 1 && p.share(func(r row) bool { return len(r.cell(k)) <= abbreviation }) == 1 {
		coded = max(coded, ifAbbreviated)
	}
	return min(coded, 1)
}
