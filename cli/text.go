package cli

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// oneLine makes a text safe for one line of a terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// cells returns how wide a text is on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			n++
		}
	}
	return n
}

func spaces(n int) string { return strings.Repeat(" ", max(0, n)) }

// printColumns prints rows with their cells lined up. A very wide cell pushes only its own row.
func (s *session) printColumns(rows [][]string) {
	const widest = 32
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, max(0, len(row)-len(widths)))...)
		for i, cell := range row {
			widths[i] = max(widths[i], min(cells(cell), widest))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			line += oneLine(cell) + spaces(widths[i]-cells(cell)) + "  "
		}
		s.printf("%s\n", strings.TrimRight(line, " "))
	}
}
