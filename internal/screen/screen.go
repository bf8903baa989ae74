// Package screen fits users' text to a terminal.
package screen

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// OneLine makes a text safe for one line of a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Width returns how wide a text is on a terminal.
func Width(text string) int {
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

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return strings.Repeat(" ", max(0, n)) }

// Clip returns as much of the start of a text as fits a width, or with fromEnd, of its end.
func Clip(text string, width int, fromEnd bool) string {
	runes := []rune(text)
	if fromEnd {
		slices.Reverse(runes)
	}
	for i, r := range runes {
		if width -= Width(string(r)); width < 0 {
			runes = runes[:i]
			break
		}
	}
	if fromEnd {
		slices.Reverse(runes)
	}
	return string(runes)
}
