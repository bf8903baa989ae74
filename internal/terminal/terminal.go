// Package terminal fits users' text to a terminal.
package terminal

import (
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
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

// widths counts characters of ambiguous width as narrow, whatever the locale.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

// Width returns how wide a text is on a terminal.
func Width(text string) int { return widths.StringWidth(text) }

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return strings.Repeat(" ", max(0, n)) }

// End returns as much of the end of a text as fits a width.
func End(text string, width int) string {
	return widths.TruncateLeft(text, max(0, Width(text)-width), "")
}
