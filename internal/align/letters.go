package align

import (
	"strings"
	"unicode/utf8"
)

// Letters reduces tokens to their letters and digits, folded, by which two tools' tokens can be compared
// without aligning them. The zero value is ready, and serves one goroutine.
type Letters struct{ cache map[rune]string }

// Append appends the letters of a form. signs counts the other characters since the last letter, and
// is brought up to date.
func (l *Letters) Append(letters []byte, form string, signs int) ([]byte, int) {
	if form != "" && (form[0] == '[' || form[0] == '<') &&
		(control.MatchString(form) || placeholder.MatchString(form)) {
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
			letters = append(letters, l.fold(r)...)
			signs = 0
		default:
			signs++
		}
	}
	return letters, signs
}

func (l *Letters) fold(r rune) string {
	folded, ok := l.cache[r]
	if !ok {
		if l.cache == nil {
			l.cache = map[rune]string{}
		}
		folded = foldRune(r)
		l.cache[r] = folded
	}
	return folded
}
