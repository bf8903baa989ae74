package ptb

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// Outliner returns the outliner of a file of trees.
func Outliner(options analysis.Options) analysis.Outliner {
	d := dialectOf("", options)
	depth := 0
	return func(line string, l *analysis.Line) {
		if strings.HasPrefix(line, "*x*") {
			return
		}
		if depth == 0 && isRemark(strings.TrimSpace(line)) {
			// An end tag belongs with the trees above it, and any other remark with those below.
			l.Trails, l.EndsSentence = strings.HasPrefix(line, "</"), true
			return
		}
		l.Forms = d.appendForms(l.Forms, line)
		l.Opens = strings.Count(line, "(") - strings.Count(line, ")")
		isWordlessTree := d.historical && l.Opens == 0
		l.Trails = len(l.Forms) == 0 && (depth > 0 || isWordlessTree || terms.Blank(line))
		depth += l.Opens
		l.EndsSentence = depth == 0
	}
}

// appendForms appends the words of a line that stand for text.
func (d dialect) appendForms(forms []string, line string) []string {
	if d.slashes {
		for field := range strings.FieldsSeq(line) {
			if field[0] != '(' && field[0] != ')' {
				forms = append(forms, d.meaningOf("", strings.TrimRight(field, ")")).form)
			}
		}
		return forms
	}
	for _, l := range leavesOf(line) {
		switch {
		case d.isWordless(l.label) || d.isEmpty(l.label, l.word):
		case d.historical || d.lemmas:
			forms = append(forms, d.meaningOf(l.label, l.word).surface)
		default:
			forms = append(forms, l.word)
		}
	}
	return forms
}
