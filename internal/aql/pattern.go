package aql

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

// unicodeClasses are what \w, \d and \s mean in AQL. In Go's syntax they are ASCII.
var unicodeClasses = map[byte]string{
	'w': `\pL\pM\p{Nd}\p{Nl}\p{Pc}\x{200C}\x{200D}`,
	'd': `\p{Nd}`,
	's': `\t-\r\x{85}\pZ`,
}

// compile returns a pattern that matches whole values.
func compile(pattern string) (*regexp.Regexp, error) {
	// It is compiled by itself first, so that it cannot close the group around it, and so that an error
	// quotes the user's words.
	if _, err := regexp.Compile(pattern); err != nil {
		return nil, err
	}
	return regexp.Compile(`^(?:` + withUnicodeClasses(pattern) + `)$`)
}

// patternParts are the parts of a valid pattern that may hold a backslash: quoted text, classes and escapes.
var (
	patternParts = regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]|\\.`)
	escapes      = regexp.MustCompile(`(?s)\\.`)
)

func withUnicodeClasses(pattern string) string {
	return patternParts.ReplaceAllStringFunc(pattern, func(part string) string {
		if part[0] == '[' {
			return escapes.ReplaceAllStringFunc(part, members)
		}
		if len(part) == 2 && members(part) != part {
			return "[" + members(part) + "]"
		}
		return part
	})
}

// members returns what an escape stands for, as it is written inside a class.
func members(escape string) string {
	if class, ok := unicodeClasses[escape[1]]; ok {
		return class
	}
	class, ok := unicodeClasses[strings.ToLower(escape)[1]]
	if !ok {
		return escape
	}
	others, err := syntax.Parse("[^"+class+"]", syntax.Perl)
	if err != nil {
		return escape
	}
	var b strings.Builder
	for ends := range slices.Chunk(others.Rune, 2) {
		fmt.Fprintf(&b, `\x{%X}-\x{%X}`, ends[0], ends[1])
	}
	return b.String()
}
