package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// isMarkup tells a tag from a token such as <unk>, which in a plain list has the line to itself.
func (r *reader) isMarkup(tag string) bool {
	return r.body.width > 1 || strings.ContainsAny(tag, "/=?!") || r.closed[tagName(tag[1:])]
}

var attribute = regexp.MustCompile(`([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))`)

func tagName(s string) string {
	if end := strings.IndexAny(s, " \t/>"); end >= 0 {
		return s[:end]
	}
	return s
}

// tag takes in an SGML line. Elements may cross. One that is never closed ends where the next of
// its name begins.
func (r *reader) tag(tag string, line int) error {
	if tag[1] == '?' || tag[1] == '!' {
		return nil
	}
	r.markup = true
	rest, closing := strings.CutPrefix(tag[1:], "/")
	name := tagName(rest)
	if open := r.open[name]; len(open) > 0 && (closing || !r.closed[name]) {
		r.Close(open[len(open)-1])
		r.open[name] = open[:len(open)-1]
	}
	if closing {
		return nil
	}
	var pairs []analysis.Pair
	for _, m := range attribute.FindAllStringSubmatch(rest[len(name):], -1) {
		pair := analysis.Pair{Name: analysis.Plain(m[1]), Value: xmlscan.UnescapeAttr(m[2] + m[3] + m[4])}
		pair.Name.Namespace = analysis.Markup
		pairs = append(pairs, pair)
	}
	e, err := r.Open(name, line, pairs)
	if err != nil {
		return err
	}
	if strings.HasSuffix(tag, "/>") {
		r.Close(e)
	} else {
		r.open[name] = append(r.open[name], e)
	}
	return nil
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
