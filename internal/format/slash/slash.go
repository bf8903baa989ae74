// Package slash reads and writes a sentence a line, as word/TAG word/TAG.
package slash

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/format/rows"
	"github.com/tokmerge/tokmerge/internal/format/view"
)

func items(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
}

// cut splits an item at its last slash: words hold slashes, and tags do not.
func cut(item string) (form, tag string) {
	if at := strings.LastIndexByte(item, '/'); at > 0 && at < len(item)-1 {
		return item[:at], item[at+1:]
	}
	return item, ""
}

// Detect reports whether nine in ten items have a tag.
func Detect(lines []string) bool {
	all, tagged := 0, 0
	for _, line := range rows.Sample(lines) {
		for _, item := range items(line) {
			if _, tag := cut(item); tag != "" {
				tagged++
			}
			all++
		}
	}
	return all > 0 && tagged*10 >= all*9
}

// Read reads a file.
func Read(text string, _ draft.Options) (*draft.Draft, error) {
	d := draft.New()
	for i, line := range rows.Lines(text) {
		first := len(d.Tokens)
		for _, item := range items(line) {
			form, tag := cut(item)
			if token := d.Word(form, i+1); tag != "" {
				d.Feature(token, draft.Plain("pos"), tag)
			}
		}
		d.Sentence(first)
	}
	return d, nil
}

// Write writes the sentences of a view.
func Write(v *view.View) string {
	var b strings.Builder
	for _, s := range v.Sentences() {
		for i, token := range v.Source.Tokens[s.Tokens.First : s.Tokens.Last+1] {
			if i > 0 {
				b.WriteByte(' ')
			}
			b.WriteString(rows.OneLine(v.Form(token)))
			if tag, ok := v.Take(token, "pos"); ok {
				b.WriteString("/" + rows.OneLine(tag))
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}
