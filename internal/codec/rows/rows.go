// Package rows cuts lines into cells, whether tabs, spaces or a spreadsheet's separators stand
// between them.
package rows

import (
	"cmp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/spelling"
)

// Lines returns the lines of a text without their ends.
func Lines(text string) []string {
	lines := spelling.Split(text)
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, "\r\n")
	}
	return lines
}

// IsTag reports whether a line is one SGML tag, comment or declaration.
func IsTag(line string) bool {
	if line == "" || line[0] > ' ' && line[0] != '<' {
		return false
	}
	line = strings.Trim(line, " \t")
	if len(line) < 3 || line[0] != '<' || line[len(line)-1] != '>' {
		return false
	}
	c := strings.TrimPrefix(line[1:], "/")[0]
	if cell, _, more := strings.Cut(line, "\t"); more && strings.HasSuffix(cell, ">") {
		return false
	}
	return c == '?' || c == '!' || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= 0xC3
}

// Sample returns lines from all over a file that are likely rows of cells.
func Sample(lines []string) []string {
	const size = 2000
	var sample []string
	for i := 0; i < len(lines); i += 1 + len(lines)/size {
		line := strings.Trim(lines[i], " \t")
		comment := strings.HasPrefix(line, "%%") || strings.HasPrefix(strings.TrimPrefix(line, `"`), "# ")
		if rest := strings.Trim(line, ",;"); rest != "" && rest != "EOS" && !IsTag(rest) && !comment {
			sample = append(sample, line)
		}
	}
	return sample
}

// Commonest returns the commonest number of cells among lines, and how many have it.
func Commonest(lines []string, style spelling.Style) (width, count int) {
	counts := map[int]int{}
	var cells []string
	for _, line := range lines {
		cells = Cells(cells[:0], line, style)
		n := len(cells)
		if counts[n]++; counts[n] > count || counts[n] == count && n > width {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// Detect returns the separator and quoting of lines. It gives a tab where lines have one cell.
func Detect(lines []string) spelling.Style {
	sample := Sample(lines)
	share := func(has func(string) bool) float64 {
		n := 0
		for _, line := range sample {
			if has(line) {
				n++
			}
		}
		return float64(n) / float64(max(1, len(sample)))
	}
	var style spelling.Style
	if share(func(line string) bool { return strings.Contains(line, "\t") }) < 0.1 {
		for _, separator := range []string{";", ",", " "} {
			style := spelling.Style{Separator: separator, Quotes: "some"}
			// The first cell is a token. If it mostly holds a space, this is not the separator.
			separates := share(func(line string) bool {
				cells := Cells(nil, line, style)
				return len(cells) > 1 && !strings.Contains(cells[0], " ")
			})
			if separates > 0.7 {
				return withQuotes(lines, sample, separator)
			}
		}
	}
	return withQuotes(lines, sample, style.Separator)
}

// withQuotes finds out whether quotes are around cells or in them. Between tabs they are taken to
// be in them, unless every quote of the file is as a spreadsheet would write it.
func withQuotes(lines, sample []string, separator string) spelling.Style {
	style := spelling.Style{Separator: separator}
	if separator == " " {
		return style
	}
	quoted := 0
	for _, line := range sample {
		if _, n := unquote(line, cmp.Or(separator, "\t")); n > 0 {
			quoted++
		}
	}
	switch {
	case quoted > 0 && quoted >= len(sample)*9/10:
		style.Quotes = "all"
	case separator != "" || spreadsheetQuotes(lines):
		style.Quotes = "some"
	}
	return style
}

func spreadsheetQuotes(lines []string) bool {
	needed := false
	for _, line := range lines {
		if !strings.Contains(line, `"`) || IsTag(line) {
			continue
		}
		for cell := range strings.SplitSeq(line, "\t") {
			value, n := unquote(cell, "\t")
			if n == 0 && strings.Contains(cell, `"`) {
				return false
			}
			needed = needed || strings.ContainsAny(value, `",`)
		}
	}
	return needed
}

// unquote returns the quoted cell that begins s, and its length, or 0 if there is none.
func unquote(s, separator string) (string, int) {
	if !strings.HasPrefix(s, `"`) {
		return "", 0
	}
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] != '"':
		case strings.HasPrefix(s[i+1:], `"`):
			i++
		case strings.TrimLeft(s[i+1:], " ") == "" || strings.HasPrefix(s[i+1:], separator):
			return strings.ReplaceAll(s[1:i], `""`, `"`), i + 1
		default:
			return "", 0
		}
	}
	return "", 0
}

// Cells appends the cells of a line, without spaces around them. A cell of nothing but spaces keeps
// them if it is the first, since some taggers make tokens of whitespace.
func Cells(cells []string, line string, style spelling.Style) []string {
	if style.Separator == " " {
		return append(cells, strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })...)
	}
	separator := cmp.Or(style.Separator, "\t")
	for first, more := true, true; more; first = false {
		var cell string
		if value, n := unquote(line, separator); n > 0 && style.Quotes != "" {
			cell = value
			_, line, more = strings.Cut(line[n:], separator)
		} else {
			cell, line, more = strings.Cut(line, separator)
		}
		if trimmed := trim(cell); trimmed != "" || !first || !more {
			cell = trimmed
		}
		cells = append(cells, cell)
	}
	return cells
}

// trim also removes the no-break spaces that spreadsheets leave, unless the cell is nothing else.
func trim(cell string) string {
	if cell == "" || cell[0] > ' ' && cell[len(cell)-1] > ' ' && cell[len(cell)-1] != 0xA0 {
		return cell
	}
	cell = strings.Trim(cell, " \t")
	if strings.HasSuffix(cell, "\u00A0") {
		return cmp.Or(strings.TrimRight(cell, " \u00A0"), cell)
	}
	return cell
}

// Filled returns cells without the empty ones at their end.
func Filled(cells []string) []string {
	for len(cells) > 0 && strings.Trim(cells[len(cells)-1], " ") == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
