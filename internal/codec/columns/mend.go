package columns

import (
	"slices"
	"strings"
)

// This file deals with rows that have too many or too few cells.

// mend returns the filled cells of a row as they were meant, if there are too many or too few, and the columns show
// why. It returns the same cells otherwise.
func (l *layout) mend(line string, filled []string) []string {
	width := l.body.width
	if len(filled) == width || l.dialect.name != "" || width > mostColumns || width < 2 {
		return filled
	}
	var meant []string
	switch extra := len(filled) - width; {
	case extra > 0 && l.style.Separator != "" && l.words < width: // The token holds the separator.
		token := strings.Join(filled[l.words:l.words+extra+1], l.style.Separator)
		meant = slices.Concat(filled[:l.words], []string{token}, filled[l.words+extra+1:])
		if l.body.fits(newRow(filled, 0, false), l.words) { // and yet the row is merely longer than the others
			return filled
		}
	case extra == -1 && l.style.Separator == " " && l.words == 0 && line[0] == ' ': // The token is a space.
		meant = slices.Insert(slices.Clone(filled), 0, " ")
	case extra < 0 && l.style.Separator == "": // Someone typed a space for a tab.
		meant = strings.Fields(line)
	}
	if len(meant) == width && l.body.endsInTags() && l.body.fits(newRow(meant, 0, false), l.words) {
		return meant
	}
	return filled
}

// endsInTags reports whether the last column is one that no word would fit into.
func (p *profile) endsInTags() bool { return !p.isText(p.width - 1) }

// mayHoldSeparator reports whether a row is wider than the others, and its tags do not show that it is meant so.
func (l *layout) mayHoldSeparator(filled []string) bool {
	if len(filled) <= l.body.width || l.style.Separator == "" || l.dialect.further != "" {
		return false
	}
	isSound := 1 < l.body.width && l.body.width <= mostColumns && l.body.endsInTags() &&
		l.body.fits(newRow(filled, 0, false), l.words)
	return !isSound
}
