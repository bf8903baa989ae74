package columns

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/codec/sgml"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// isMarkup tells a tag from a token such as <unk>, which in a plain list has the line to itself.
func (r *reader) isMarkup(tag string) bool {
	return r.body.width > 1 || strings.ContainsAny(tag, "/=?!") || r.elements.HasEndTag[tagName(tag[1:])]
}

func tagName(s string) string {
	if end := strings.IndexAny(s, " \t/>"); end >= 0 {
		return s[:end]
	}
	return s
}

// isDeclaration reports whether an SGML line is a declaration, a comment or an instruction.
func isDeclaration(line string) bool { return line[1] == '?' || line[1] == '!' }

// tagOf returns the tag of an SGML line.
func tagOf(line string, number int) sgml.Tag {
	rest, closes := strings.CutPrefix(line[1:], "/")
	name := tagName(rest)
	return sgml.Tag{
		Name: name, Attributes: rest[len(name):], Closes: closes, Empty: strings.HasSuffix(line, "/>"), Line: number,
	}
}

// tag takes in an SGML line.
func (r *reader) tag(line string, number int) error {
	if isDeclaration(line) {
		return nil
	}
	r.markup = true
	return r.elements.Add(r.Analysis, tagOf(line, number))
}

// entities returns the characters that a file with markup writes as entities in its cells, or "".
func entities(lines []string) (escaped string) {
	if !slices.ContainsFunc(lines, rows.IsTag) {
		return ""
	}
	for _, line := range lines {
		for rest := line; strings.Contains(rest, "&") && !rows.IsTag(line); {
			rest = rest[strings.IndexByte(rest, '&'):]
			r, size := xmlscan.Reference(rest)
			if size > 0 && !strings.ContainsRune(escaped, r) && strings.ContainsRune(`&<>"'`, r) {
				escaped += string(r)
			}
			rest = rest[1:]
		}
	}
	return escaped
}
