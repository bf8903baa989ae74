// Package lines reads a sentence a line: as word/TAG, word_TAG or word#TAG, or as tokens without tags.
package lines

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/restore"
)

var separators = []string{"/", "_", "#"}

func items(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
}

// cut splits an item at its last separator: words may hold one, and tags do not.
func cut(item, separator string) (form, tag string) {
	if at := strings.LastIndex(item, separator); separator != "" && at > 0 && at < len(item)-1 {
		return item[:at], item[at+1:]
	}
	if separator == "#" && item == "###" { // the Treebank's tag for this sign is the sign
		return "#", "#"
	}
	return item, ""
}

func sampleItems(lines []string) (all []string) {
	for _, line := range rows.Sample(lines) {
		all = append(all, items(line)...)
	}
	return all
}

// commonestSeparator returns the separator that most items have, and their share.
func commonestSeparator(items []string) (best string, share float64) {
	best = separators[0]
	for _, separator := range separators {
		own := rows.Share(items, func(item string) bool {
			_, tag := cut(item, separator)
			return tag != ""
		})
		if own > share {
			best, share = separator, own
		}
	}
	return best, share
}

// DetectTagged reports whether nine in ten items have a tag.
func DetectTagged(lines []string) bool {
	_, share := commonestSeparator(sampleItems(lines))
	return share >= 0.9
}

// DetectPlain reports whether lines have been tokenized: commas and stops mostly stand apart from words.
func DetectPlain(lines []string) bool {
	const stops = ".,;:!?。，、！？،؟।"
	apart, attached := 0, 0
	for _, item := range sampleItems(lines) {
		word := strings.TrimRight(strings.TrimSuffix(item, "</w>"), stops)
		switch bare := strings.Trim(word, "▁Ġ"); {
		case word == strings.TrimSuffix(item, "</w>"):
		case bare == "":
			apart++
		default:
			attached++
		}
	}
	return apart > 2*attached
}

// morphemeEnd matches where one tagged morpheme ends and the next begins, as in the Sejong corpus.
var morphemeEnd = regexp.MustCompile(`./[A-Z]{2,3}\+.`)

// morphemes cuts an item such as 학교/NNG+에/JKB.
func morphemes(item string) (parts []string) {
	for {
		at := morphemeEnd.FindStringIndex(item)
		if at == nil {
			break
		}
		plus := at[0] + 1 + strings.IndexByte(item[at[0]+1:], '+')
		if !strings.Contains(item[plus+2:], "/") {
			break
		}
		parts = append(parts, item[:plus])
		item = item[plus+1:]
	}
	return append(parts, item)
}

// ReadTagged reads tokens with tags.
func ReadTagged(text string, options analysis.Options) (*analysis.Analysis, error) {
	sample := sampleItems(rows.Lines(cmp.Or(options.Start, text)))
	separator, _ := commonestSeparator(sample)
	joins := separator == "/" && rows.Share(sample, func(item string) bool { return len(morphemes(item)) > 1 }) > 0.05
	return read(text, separator, joins, options.Pieces), nil
}

// ReadPlain reads tokens without tags.
func ReadPlain(text string, options analysis.Options) (*analysis.Analysis, error) {
	return read(text, "", false, options.Pieces), nil
}

func read(text, separator string, joins bool, pieces []int) *analysis.Analysis {
	a := analysis.New(restore.Lines1)
	a.Style.Variant = separator
	for i, line := range rows.Lines(text) {
		first := a.Len()
		for _, item := range items(line) {
			parts := []string{item}
			if joins {
				parts = morphemes(item)
			}
			for k, part := range parts {
				form, tag := cut(part, separator)
				token := a.Tagged(form, tag, i+1)
				if tag != "" {
					a.Feature(token, analysis.Plain("pos"), tag)
				}
				if k > 0 {
					a.Feature(token, restore.Joined, "+")
				}
			}
		}
		a.Sentence(first)
	}
	a.SetPieces(pieces)
	a.DeriveSpans(0)
	return a
}

// OutlineTagged returns the outliner of a file with tags, given its Start.
func OutlineTagged(options analysis.Options) analysis.Outliner {
	separator, _ := commonestSeparator(sampleItems(rows.Lines(options.Start)))
	return outliner(separator)
}

// OutlinePlain returns the outliner of a file without tags.
func OutlinePlain(analysis.Options) analysis.Outliner { return outliner("") }

func outliner(separator string) analysis.Outliner {
	return func(line string, l *analysis.Line) {
		for _, item := range items(line) {
			parts := []string{item}
			if separator == "/" && strings.Contains(item, "+") {
				parts = morphemes(item)
			}
			for _, part := range parts {
				form, _ := cut(part, separator)
				l.Forms = append(l.Forms, form)
			}
		}
		l.EndsSentence = true
		l.Trails = len(l.Forms) == 0
	}
}
