package columns

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/notation"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// Outliner returns the outliner of a file, given its Start.
func Outliner(options analysis.Options) analysis.Outliner {
	lines := rows.Lines(options.Start)
	o := &outliner{layout: layoutOf(lines, options.Columns)}
	if options.Later {
		o.skip = 0
	}
	o.word = slices.Index(o.style.Columns, word)
	o.head = slices.Contains(o.style.Columns, "head")
	o.id = slices.Index(o.style.Columns, "id")
	o.coref = slices.Index(o.style.Columns, "coref")
	s := o.sampleOf(lines)
	for k := range o.width {
		if s.column(k).IsTags() && k != o.word {
			o.tags = append(o.tags, k)
		}
	}
	o.simple = o.word == 0 && o.style.Separator == "" && o.style.Quotes == "" && o.tags == nil && o.coref < 0 && !o.head
	return o.outline
}

type outliner struct {
	*layout
	word, id, coref int   // the columns, or -1
	tags            []int // the columns that spell spans
	head            bool  // rows name their heads
	simple          bool  // the first cell is all that matters
	number          int   // of the lines so far
	buffer          []string
}

func (o *outliner) outline(line string, l *analysis.Line) {
	o.number++
	if o.number <= o.skip && !rows.IsTag(line) {
		l.Header = true
		return
	}
	if o.simple && line != "" && unicode.IsLetter(rune(line[0])) && line != "EOS" { // as nearly all lines are
		form, _, _ := strings.Cut(line, "\t")
		l.Forms = append(l.Forms, form)
		return
	}
	o.buffer = o.cells(o.buffer[:0], line)
	cells := o.buffer
	switch filled := rows.Filled(cells); {
	case len(filled) == 0 || len(filled) == 1 && filled[0] == "EOS" || strings.HasPrefix(line, "#end document"):
		l.EndsSentence, l.Trails = true, true
	case rows.IsDocumentMark(line):
		l.Document = true
		l.ID = rows.DocumentID(line)
	case o.isComment(line, cells):
	case rows.IsTag(line):
		outlineTag(strings.TrimSpace(line), l)
	default:
		o.outlineRow(cells, l)
	}
}

func (o *outliner) outlineRow(cells []string, l *analysis.Line) {
	l.Forms = append(l.Forms, cellAt(cells, o.word))
	l.Continues = o.head && cellAt(cells, o.id) != "1" && cellAt(cells, o.id) != "0"
	for _, k := range o.tags {
		tag := cellAt(cells, k)
		l.Continues = l.Continues || tag != "" && strings.ContainsAny(tag[:1], "IELM")
	}
	if o.style.Last != "" && len(cells) > len(o.dialect.columns) {
		l.Entities = notation.OutlineMentions(l.Entities, cells[len(cells)-1])
	} else if o.coref >= 0 {
		l.Entities = notation.OutlineMentions(l.Entities, cellAt(cells, o.coref))
	}
}

func outlineTag(tag string, l *analysis.Line) {
	rest, closing := strings.CutPrefix(tag[1:], "/")
	name := strings.ToLower(tagName(rest))
	l.Trails = closing
	l.EndsSentence = closing && name == "s"
	switch {
	case strings.HasSuffix(tag, "/>") || tag[1] == '?' || tag[1] == '!' || name == "corpus" || name == "subcorpus":
	case name == "text" || name == "doc":
		l.Document = !closing
		for _, m := range attribute.FindAllStringSubmatch(rest, -1) {
			if m[1] == "id" || m[1] == "xml:id" {
				l.ID = xmlscan.UnescapeAttr(m[2] + m[3] + m[4])
			}
		}
	case closing:
		l.Opens = -1
	default:
		l.Opens = 1
	}
}
