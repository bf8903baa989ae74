package webanno

import (
	"regexp"
	"strings"
)

// This file takes cells apart.

// A value is one of those that are stacked in a cell, with its number in brackets, if any.
type value struct{ text, number string }

// split cuts a cell at each separator that is not escaped, and leaves out what is empty.
func split(cell string, separator byte) (parts []string) {
	from := 0
	for i := 0; i <= len(cell); i++ {
		switch {
		case i+1 < len(cell) && cell[i] == '\\':
			i++
		case i < len(cell) && cell[i] != separator:
		case i > from:
			parts = append(parts, cell[from:i])
			from = i + 1
		default:
			from = i + 1
		}
	}
	return parts
}

// stackOf returns the values of a cell as they are written.
func stackOf(cell string) []string {
	if cell == "_" {
		return nil
	}
	return split(cell, '|')
}

var numbered = regexp.MustCompile(`^((?:\\.|[^\\])*?)\[(\d+(?:_\d+)?)\]$`)

func valueOf(raw string) value {
	v := value{text: raw}
	if strings.HasSuffix(raw, "]") {
		if m := numbered.FindStringSubmatch(raw); m != nil {
			v = value{m[1], m[2]}
		}
	}
	if v.text == "*" || v.text == "_" {
		v.text = ""
	}
	return value{unescape(v.text), v.number}
}

func valuesOf(cell string) (values []value) {
	for _, raw := range stackOf(cell) {
		values = append(values, valueOf(raw))
	}
	return values
}
