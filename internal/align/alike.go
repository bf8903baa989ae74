package align

import "strings"

// Alike reports whether two strings differ only in what tools respell: case, accents, spacing, escapes, and
// the kinds of quotation marks and dashes.
func Alike(a, b string) bool {
	if a == b {
		return true
	}
	f := newFolder(nil)
	return f.all(a) == f.all(b)
}

// all folds a whole string.
func (f *folder) all(s string) string {
	var b strings.Builder
	for s != "" {
		folded, _, n := f.next(s)
		b.WriteString(folded)
		s = s[n:]
	}
	return b.String()
}
