package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/spelling"
)

// A layout is one reading of a table. All the pieces of a file share it, so it never changes.
type layout struct {
	*table
	top
	dialect dialect // or the zero value
	words   int     // the column of the tokens
}

// skip returns the number of lines above the first row that are a title or a header, or stand among those.
func (l *layout) skip() int {
	switch {
	case l.header != nil:
		return l.header.line + 1
	case len(l.titles) > 0:
		return l.titles[len(l.titles)-1].line + 1
	}
	return l.declarations
}

// headerCells returns a name for each column, or nil if no header gives any.
func (l *layout) headerCells() []string {
	if l.header == nil || isNumberedHeader(l.header.cells) {
		return nil
	}
	return l.body.namesIn(*l.header).cells
}

// repeatsHeader reports whether a row is the header again, as in a file that was joined of several.
func (l *layout) repeatsHeader(filled []string) bool {
	return l.header != nil && slices.Equal(filled, l.header.cells)
}

// cells appends the cells of a line.
func (l *layout) cells(cells []string, line string) []string {
	if l.dialect.name == juman {
		return jumanCells(cells, line, len(l.dialect.columns))
	}
	return l.cut(cells, line)
}

// sampleOf returns rows from all over some lines.
func (l *layout) sampleOf(lines []string) sample {
	var all sample
	for _, line := range rows.Sample(lines[min(l.skip(), len(lines)):]) {
		cells := rows.Filled(l.cells(nil, line))
		if line != rows.Continued && len(cells) > 0 && !l.isComment(line, cells) && !l.isHeading(cells) {
			all = append(all, l.mend(line, cells))
		}
	}
	return all
}

// styleFor names the columns, given the lines of the file or of its beginning.
func (l *layout) styleFor(lines []string) spelling.Style {
	style := l.style
	var names []string
	var s sample
	isGuess := l.settings.Columns == nil && l.headerCells() == nil && l.dialect.name == ""
	if isGuess || l.dialect.name != "" {
		s = l.sampleOf(lines)
	}
	switch {
	case isGuess:
		names = l.body.guessNames(s, l.words)
	case l.settings.Columns != nil:
		names = l.body.givenNames(l.settings.Columns)
	case l.dialect.name != "":
		names = l.dialect.columns
	default:
		names = namesOfHeader(l.headerCells(), l.words)
	}
	if !slices.Contains(names, l.dialect.last) {
		style.Last = l.dialect.last
	}
	for k, name := range names[:min(len(names), limit.Cells)] {
		l.addColumn(&style, name)
		if l.dialect.name != "" && l.dialect.name != juman && k < l.body.narrowest()-1 {
			style.Absent = append(style.Absent, s.placeholder(k))
		}
	}
	if l.settings.Columns == nil && l.headerCells() == nil {
		style.Former = formerNames(style.Columns)
	}
	style.Variant = l.dialect.name
	return style
}

// addColumn names the next column, by its number if the name is missing or taken.
func (l *layout) addColumn(style *spelling.Style, name string) {
	name = analysis.Stored(name)
	if name == "" && l.dialect.further != "" && l.dialect.further != "col" {
		name = l.dialect.further + strconv.Itoa(len(style.Columns)+1-len(l.dialect.columns))
	}
	for n := len(style.Columns) + 1; name == "" || name == "form" || slices.Contains(style.Columns, name); n++ {
		name = "col" + strconv.Itoa(n)
	}
	style.Columns = append(style.Columns, name)
}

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
