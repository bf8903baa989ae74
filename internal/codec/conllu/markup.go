package conllu

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// This file reads the SGML lines between rows. A line may have several tags.

var (
	tagForm       = regexp.MustCompile(`<!--.*?-->|<([/?!]?)([^\s/<>]*)((?:"[^"]*"|'[^']*'|[^<>])*)>`)
	attributeForm = regexp.MustCompile(`([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))`)
)

type tag struct {
	name, attributes string
	closes, empty    bool
	line             int
}

type markup struct {
	open           map[string][]analysis.Element // This is nil in a file without tags.
	closed         map[string]bool               // The file has an end tag for these names.
	waiting        []tag                         // These stand above the next row.
	joined, spaced bool
}

// tagsOf returns the tags of elements in a line.
func tagsOf(line string, number int) (tags []tag) {
	for _, m := range tagForm.FindAllStringSubmatch(line, -1) {
		if sign, name := m[1], m[2]; name != "" && (sign == "" || sign == "/") {
			attributes, empty := strings.CutSuffix(m[3], "/")
			tags = append(tags, tag{name, attributes, sign == "/", empty, number})
		}
	}
	return tags
}

func (t *tag) pairs() (pairs []analysis.Pair) {
	for _, m := range attributeForm.FindAllStringSubmatch(t.attributes, -1) {
		name := analysis.Name{Namespace: analysis.Markup, Local: m[1]}
		pairs = append(pairs, analysis.Pair{Name: name, Value: xmlscan.UnescapeAttr(m[2] + m[3] + m[4])})
	}
	return pairs
}

// words returns what the writer must be told.
func (m *markup) words() (words []string) {
	if m.joined {
		words = append(words, restore.JoinedTags)
	}
	if m.spaced {
		words = append(words, restore.SpacedTags)
	}
	return words
}

// begin prepares for the tags of a file.
func (m *markup) begin(lines []string) {
	m.open, m.closed = map[string][]analysis.Element{}, map[string]bool{}
	for _, line := range lines {
		if !rows.IsTag(line) {
			continue
		}
		for _, t := range tagsOf(line, 0) {
			m.closed[t.name] = m.closed[t.name] || t.closes
		}
	}
}

// addTagLine keeps the tags of a line until the words before them have been added.
func (r *reader) addTagLine(line string, number int) {
	m := &r.markup
	if m.open == nil {
		m.begin(r.lines)
	}
	if strings.TrimSpace(tagForm.ReplaceAllString(line, "")) != "" {
		r.Unread(number, "text between tags")
	}
	tags := tagsOf(line, number)
	m.joined = m.joined || len(tags) > 1
	m.waiting = append(m.waiting, tags...)
}

// addTags opens and closes elements before the next token. One that is never closed ends where the next of its name
// begins.
func (r *reader) addTags(tags []tag) error {
	m := &r.markup
	for _, t := range tags {
		if open := m.open[t.name]; len(open) > 0 && (t.closes || !m.closed[t.name]) {
			r.Close(open[len(open)-1])
			m.open[t.name] = open[:len(open)-1]
		}
		if t.closes {
			continue
		}
		e, err := r.Open(t.name, t.line, t.pairs())
		switch {
		case err != nil:
			return err
		case t.empty:
			m.spaced = strings.HasSuffix(t.attributes, " ")
			r.Close(e)
		default:
			m.open[t.name] = append(m.open[t.name], e)
		}
	}
	return nil
}

// endMarkup closes what is still open at the end of the file.
func (r *reader) endMarkup() error {
	if err := r.addTags(r.markup.waiting); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(r.markup.open)) {
		for _, e := range r.markup.open[name] {
			r.Close(e)
		}
	}
	r.Finish()
	return nil
}
