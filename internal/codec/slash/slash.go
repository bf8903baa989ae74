// Package slash reads and writes a sentence a line, as word/TAG word/TAG.
package slash

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/restore"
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
func Read(text string, _ analysis.Options) (*analysis.Analysis, error) {
	d := analysis.New(restore.Slash1)
	for i, line := range rows.Lines(text) {
		first := d.Len()
		for _, item := range items(line) {
			form, tag := cut(item)
			token := d.Tagged(form, tag, i+1)
			if tag != "" {
				d.Feature(token, analysis.Plain("pos"), tag)
			}
		}
		d.Sentence(first)
	}
	return d, nil
}
