package standoff

import (
	"fmt"
	"sort"
	"unicode/utf8"
)

// A Unit is what the offsets in a file count. Zero means that it is not known, or does not matter.
type Unit uint8

// The units. They differ only after a character above U+FFFF.
const (
	CodePoints Unit = iota + 1
	UTF16
)

var unitNames = [...]string{"", "codepoints", "utf16"}

// String returns "codepoints", "utf16" or "".
func (u Unit) String() string {
	if int(u) >= len(unitNames) {
		return ""
	}
	return unitNames[u]
}

// ParseUnit is the inverse of String.
func ParseUnit(name string) (Unit, error) {
	for u, known := range unitNames {
		if name == known {
			return Unit(u), nil
		}
	}
	return 0, fmt.Errorf("unknown unit of offsets %q; there are codepoints and utf16", name)
}

// UnitsDiffer reports whether text has a character above U+FFFF.
func UnitsDiffer(text string) bool {
	for i := range len(text) {
		if text[i] >= 0xF0 {
			return true
		}
	}
	return false
}

// A Ruler converts between the bytes of a text and the offsets in a file.
type Ruler struct {
	text  string
	after []tick // the end of each character beyond ASCII
}

type tick struct{ bytes, units int32 }

// NewRuler returns the ruler for a text. The zero unit counts code points.
func NewRuler(text string, unit Unit) *Ruler {
	r, units := &Ruler{text: text}, 0
	for i, c := range text {
		if units++; c > 0xFFFF && unit == UTF16 {
			units++
		}
		if c >= utf8.RuneSelf {
			r.after = append(r.after, tick{int32(i + utf8.RuneLen(c)), int32(units)})
		}
	}
	return r
}

// Units returns the offset of a byte that begins a character.
func (r *Ruler) Units(bytes int) int {
	i := sort.Search(len(r.after), func(i int) bool { return int(r.after[i].bytes) > bytes })
	if i == 0 {
		return bytes
	}
	return int(r.after[i-1].units) + bytes - int(r.after[i-1].bytes)
}

// Bytes returns the byte at an offset, unless that is past the text or inside a character.
func (r *Ruler) Bytes(units int) (int, bool) {
	bytes := units
	if i := sort.Search(len(r.after), func(i int) bool { return int(r.after[i].units) > units }); i > 0 {
		bytes = int(r.after[i-1].bytes) + units - int(r.after[i-1].units)
	}
	return bytes, units >= 0 && bytes >= 0 && (bytes == len(r.text) || bytes < len(r.text) && utf8.RuneStart(r.text[bytes]))
}

// Range returns the two numbers of a string-range.
func (r *Ruler) Range(s Span) (start, length int) {
	from := r.Units(s.Start)
	return from + 1, r.Units(s.End) - from
}
