package terms

import "unicode"

// IsLetterOrDigit reports whether r is a letter or a decimal digit of any script.
func IsLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
