package columns

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file finds lines that stand above sentences with no sign of a comment, as "IMGID:17" does.

// A heading is a kind of such lines.
type heading struct {
	width   int
	letters string // with which it begins, or " " for any sentence
}

func headingOf(cells []string) heading {
	if strings.Contains(cells[0], " ") {
		return heading{len(cells), " "}
	}
	end := strings.IndexFunc(cells[0]+" ", func(r rune) bool { return !unicode.IsLetter(r) })
	return heading{len(cells), cells[0][:end]}
}

// findHeadings takes those rows out that are not as wide as the rest, if their kind stands above most sentences
// and nowhere else.
func (t *table) findHeadings() {
	above, elsewhere := map[heading]int{}, map[heading]bool{}
	sentences, headed := 0, 0
	for i, r := range t.rows {
		if r.opens {
			sentences++
			headed = i + t.headingsAt(i)
		}
		if i < headed {
			above[headingOf(r.cells)]++
		} else if len(r.cells) != t.width {
			elsewhere[headingOf(r.cells)] = true
		}
	}
	t.headings = map[heading]bool{}
	for kind, n := range above {
		if n > 1 && 2*n > sentences && !elsewhere[kind] {
			t.headings[kind] = true
		}
	}
	if t.headsAllWithoutBlankLines() {
		t.headings[headingOf(t.rows[0].cells)] = true
	}
	// Lines of running text differ in width too, and most of them could be taken for headings.
	if t.style.Separator == " " && rows.Share(t.rows, func(r row) bool { return t.isHeading(r.cells) }) > 0.25 {
		clear(t.headings)
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return t.isHeading(r.cells) })
}

// headsAllWithoutBlankLines reports whether the first row is a mark with a value, such as the name of a file, that
// comes again and again, and all other rows have the usual width.
func (t *table) headsAllWithoutBlankLines() bool {
	const fewest = 3
	marks := 0
	for i, r := range t.rows {
		isMark := r.cells[0] == t.rows[0].cells[0] && len(r.cells) == len(t.rows[0].cells)
		if isMark == (len(r.cells) == t.width) || len(r.cells) == 1 || i > 0 && r.opens {
			return false
		}
		if isMark {
			marks++
		}
	}
	return marks >= fewest
}

// headingsAt returns how many rows at the start of a sentence could be headings: the few that stand above its
// first row of the usual width. A model's "[CLS]" is a token.
func (t *table) headingsAt(first int) int {
	const most = 3
	for n, r := range t.rows[first:min(len(t.rows), first+most+1)] {
		switch {
		case n > 0 && r.opens, len(r.cells) == 1 && strings.IndexAny(r.cells[0], "[<") == 0:
			return 0
		case len(r.cells) == t.width:
			return n
		}
	}
	return 0
}

func (t *table) isHeading(filled []string) bool {
	return len(t.headings) > 0 && t.headings[headingOf(filled)]
}
