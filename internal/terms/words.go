package terms

import (
	"strings"
	"unicode"
)

// IsLetterOrDigit reports whether r is a letter or a decimal digit of any script.
func IsLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// HasLetterOrDigit reports whether s has one anywhere.
func HasLetterOrDigit(s string) bool { return strings.ContainsFunc(s, IsLetterOrDigit) }

// Set returns the words of a list in which spaces stand between them.
func Set(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
