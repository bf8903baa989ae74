package columns

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/spelling"
)

// A layout is what the columns of a file are.
type layout struct {
	style    spelling.Style
	dialect  dialect // or the zero value
	width    int     // the commonest number of cells
	even     bool    // nearly all rows have more than one
	skip     int     // the lines of a title and a header
	collapse bool    // several separators in a row are one, as in TnT's aligned columns
	given    bool    // the user named the columns
	prose    bool    // the lines are rather sentences

	wideHeader bool // it has more cells than the limit
}

func layoutOf(lines []string, given []string) *layout {
	l := &layout{style: rows.Detect(lines), given: given != nil}
	lines = rows.JoinQuoted(lines, l.style)
	all := rows.Sample(lines)
	l.width, _ = rows.Commonest(all, l.style)
	l.collapse = aligned(all, l.style)
	short := rows.Share(all, func(line string) bool { return len(rows.Filled(l.cells(nil, line))) < 2 })
	l.even = short*float64(len(all)) < 3.5+float64(len(all))/100 && short <= 0.34

	var names []string
	l.skip, names = l.findHeader(lines)
	l.wideHeader = len(names) > limit.Cells
	s := l.sampleOf(lines[l.skip:])
	if i := slices.IndexFunc(dialects, func(d dialect) bool { return d.fits(s) }); i >= 0 && names == nil {
		l.dialect = dialects[i]
	}
	l.prose = names == nil && l.dialect.name == "" && l.isProse(s)
	switch {
	case l.given:
		names = givenNames(given, s)
	case names != nil:
	case l.dialect.name != "":
		names = l.dialect.columns
	default:
		names = s.guess()
	}
	if l.dialect.last != "" && !slices.Contains(names, l.dialect.last) {
		l.style.Last = l.dialect.last
	}
	for k, name := range names[:min(len(names), limit.Cells)] {
		l.addColumn(name)
		if l.dialect.name != "" && l.dialect.name != juman && k < s.narrowest-1 {
			l.style.Absent = append(l.style.Absent, s.placeholder(k))
		}
	}
	return l
}

// givenNames returns the names of all columns, given those that the user named. Unless one of those is
// the tokens', they are the columns after it.
func givenNames(given []string, s *sample) []string {
	at := slices.Index(given, word)
	if at < 0 && len(given) >= s.width {
		at = slices.IndexFunc(given, isWordName)
	}
	if at >= 0 {
		names := slices.Clone(given)
		names[at] = word
		return names
	}
	if s.counts(0) && len(given) != s.width-1 {
		return append([]string{"id", word}, given...)
	}
	if s.counts(0) && given[0] == "id" {
		return append([]string{"id", word}, given[1:]...)
	}
	return append([]string{word}, given...)
}

func (l *layout) sampleOf(lines []string) *sample {
	const first = 50
	width := min(l.width, limit.Cells) // a row with more is refused, so they need no names
	s := &sample{width: width, narrowest: width, spaces: l.style.Separator == " "}
	cellsOf := func(lines []string) (all [][]string) {
		for _, line := range rows.Sample(lines) {
			if cells := l.cells(nil, line); line != rows.Continued && !l.isComment(line, cells) {
				all = append(all, cells)
			}
		}
		return all
	}
	s.rows = cellsOf(lines)
	s.first = cellsOf(lines[:min(len(lines), first)])
	s.marked = slices.ContainsFunc(lines[:min(len(lines), first)], rows.IsDocumentMark)
	for _, cells := range s.rows {
		s.narrowest = min(s.narrowest, len(cells))
	}
	return s
}

// isProse reports whether the rows are running text.
func (l *layout) isProse(s *sample) bool {
	const longestToken = 30
	switch {
	case len(s.rows) == 0:
		return false
	case s.spaces:
		return s.looksLikeSentences()
	}
	// Lines that are indented with tabs have no tokens, and a script without spaces has long ones.
	return rows.Share(s.rows, func(cells []string) bool {
		sentence := strings.Count(cells[0], " ") > 2 || strings.Index(cells[0], "。") > 0 || strings.Index(cells[0],
			"，") > 0
		return sentence || l.width == 1 && utf8.RuneCountInString(cells[0]) > longestToken
	}) > 0.5
}

// isComment reports whether a line is no row, though it has cells. One that could be a token is a token.
func (l *layout) isComment(line string, cells []string) bool {
	if line == "" || !strings.ContainsAny(line[:1], `#%-*+@"`) || len(cells) == 0 {
		return false
	}
	whole := len(rows.Filled(cells)) == l.width
	switch first := cells[0]; {
	case rows.IsDocumentMark(line) || strings.HasPrefix(line, "#end document"):
		return true
	case rows.IsChunkLine(line):
		return !strings.Contains(strings.TrimRight(line, " \t"), "\t")
	case strings.HasPrefix(first, "%%"):
		return !whole && (len(rows.Filled(cells)) == 1 || l.style.Separator == " ") || l.width == 1 &&
			strings.HasPrefix(line, "%% ")
	case l.dialect.name == juman:
		return strings.HasPrefix(line, "# S-ID") || strings.HasPrefix(line, "@ ") &&
			!isNumber(cells[min(4, len(cells)-1)])
	case first == "#" && l.style.Separator == " ":
		return len(cells) > 2 && (!whole || cells[2] == "=")
	case first == "#": // as GermEval names the source of a sentence
		cells = rows.Filled(cells)
		return !whole && len(cells) > 1 && (strings.Contains(cells[1], "://") || strings.HasPrefix(cells[len(cells)-1],
			"["))
	default:
		return len(rows.Filled(cells)) == 1 &&
			(strings.HasPrefix(first, "# ") && (l.width > 1 || strings.Contains(first, " = ")))
	}
}

// aligned reports whether the rows all have as many filled cells, but with runs of tabs between.
func aligned(sample []string, style spelling.Style) bool {
	filled, gaps := 0, 0
	for _, line := range sample {
		cells := rows.Cells(nil, line, style)
		all := len(cells)
		n := len(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }))
		if filled != 0 && n != filled {
			return false
		}
		filled = n
		if n < all {
			gaps++
		}
	}
	_, count := rows.Commonest(sample, style)
	return style.Separator == "" && gaps > 0 && (gaps == len(sample) || count < len(sample))
}

// addColumn names the next column, by its number if the name is missing or taken.
func (l *layout) addColumn(name string) {
	name = analysis.Stored(name)
	if name == "" && l.dialect.further != "" && l.dialect.further != "col" {
		name = l.dialect.further + strconv.Itoa(len(l.style.Columns)+1-len(l.dialect.columns))
	}
	for n := len(l.style.Columns) + 1; name == "" || name == "form" || slices.Contains(l.style.Columns, name); n++ {
		name = "col" + strconv.Itoa(n)
	}
	l.style.Columns = append(l.style.Columns, name)
}

// cells appends the cells of a row. Empty ones that make it longer than the others are strays.
func (l *layout) cells(cells []string, line string) []string {
	if l.dialect.name == juman {
		return jumanCells(cells, line, len(l.dialect.columns))
	}
	cells = rows.Cells(cells, line, l.style)
	if l.style.Separator != "" {
		return cells
	}
	kept, filled := cells[:1], len(rows.Filled(cells))
	for i := 1; i < len(cells); i++ {
		stray := cells[i] == "" && i < len(cells)-1 && (l.collapse || filled > l.width)
		if !stray {
			kept = append(kept, cells[i])
		} else if len(kept) < filled {
			filled--
		}
	}
	return kept
}

// jumanCells cuts a line at its spaces. The first cell may be a space, others may escape one, and the
// last takes all that is left.
func jumanCells(cells []string, line string, width int) []string {
	line = strings.TrimRight(line, " \t")
	for line != "" {
		end := 1 + strings.IndexByte(line[1:]+" ", ' ')
		if line[:end] == `\` && strings.HasPrefix(line[end:], "  ") {
			end++
		}
		if len(cells) == width-1 {
			end = len(line)
		}
		cells = append(cells, line[:end])
		line = line[min(end+1, len(line)):]
	}
	return cells
}
