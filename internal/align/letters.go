package align

import (
	"strings"
	"unicode/utf8"
)

// AppendLetters appends the letters and digits of a form, folded, by which two tools' tokens can be compared without
// aligning them. signs counts the other characters since the last letter, and is brought up to date.
func AppendLetters(letters []byte, form string, signs int) ([]byte, int) {
	if beginsWithOneOf(form, "[<") && IsSpecial(form) {
		return letters, signs
	}
	for form = strings.TrimSuffix(form, "</w>"); form != ""; {
		c := form[0]
		if isASCIIWordy(c) {
			letters = append(letters, asciiFolds[c][0])
			form, signs = form[1:], 0
			continue
		}
		r, size := utf8.DecodeRuneInString(form)
		if _, n := escapeAt(form); n > 0 {
			size = n
		}
		form = form[size:]
		switch {
		case r == 'Ġ' || r == 'Ċ' || r == '▁' || separates(r): // a model's signs for whitespace
		case r >= utf8.RuneSelf && isWordy(r):
			letters = append(letters, characterOf(r).folded...)
			signs = 0
		default:
			signs++
		}
	}
	return letters, signs
}
