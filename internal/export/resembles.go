package export

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/export/inline"
	"github.com/tokmerge/tokmerge/internal/export/labels"
	"github.com/tokmerge/tokmerge/internal/export/page"
)

var (
	beginnings = []string{
		"document\tstart\t", "\uFEFFdocument,start,", "document\t1_id\t", "\uFEFFdocument,1_id,", "@relation matches\n",
		"(", labels.JSONLStart,
	}
	signs = []string{page.Generator, "<" + inline.Root + " ", "<COLLECTION><DAY>", `<corpus id="corpus">`}
)

// Resembles reports whether a file that begins so could be an export. Plain columns and brat could be
// anybody's, and count only if they are what is being exported.
func (f *Format) Resembles(start string) bool {
	const head = 200
	isCoNLLU := strings.HasPrefix(start, "# ") && strings.Contains(start, "# sent_id = ")
	return start == "" || isCoNLLU || f.Name == "bio" && isColumns(start) ||
		f.Paired && strings.HasPrefix(start, "T1\t") ||
		slices.ContainsFunc(beginnings, func(beginning string) bool { return strings.HasPrefix(start, beginning) }) ||
		slices.ContainsFunc(signs, func(sign string) bool {
			return strings.Contains(start[:min(len(start), head)], sign)
		})
}

// isColumns reports whether a text has sentences of rows that are all equally wide, and hold tags or one word.
func isColumns(start string) bool {
	end := strings.LastIndex(start, "\n\n")
	first, _, _ := strings.Cut(start, "\n")
	tabs := strings.Count(first, "\t")
	if end < 0 || tabs == 0 && strings.Contains(first, " ") {
		return false
	}
	for line := range strings.Lines(start[:end]) {
		if line != "\n" && (strings.Count(line, "\t") != tabs || strings.Contains(line, "\r")) {
			return false
		}
	}
	return true
}
