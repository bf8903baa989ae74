// Package columns reads and writes one token a line, as TreeTagger, TnT, CWB and MeCab do.
package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

const mostColumns = 1000

type reader struct {
	*analysis.Analysis
	*layout
	open     map[string][]analysis.Element
	closed   map[string]bool // the names that have an end tag somewhere
	sentence int             // its first token
	breaks   int             // between tokens
	ended    bool            // a break has come since the last token
	markup   bool
	wide     fault.Tally
}

// Read reads a file.
func Read(text string, options analysis.Options) (*analysis.Analysis, error) {
	lines := rows.Lines(text)
	layout, err := layoutOf(lines, options)
	if err != nil {
		return nil, err
	}
	r := &reader{Analysis: analysis.New(restore.Columns1), layout: layout, open: map[string][]analysis.Element{}, closed: map[string]bool{}}
	for _, line := range lines {
		if name, ok := strings.CutPrefix(strings.TrimLeft(line, ` "`), "</"); ok {
			r.closed[tagName(name)] = true
		}
	}
	var cells []string
	for i, line := range lines {
		if cells = rows.Filled(r.cells(cells[:0], line)); i > r.header || rows.IsTag(line) {
			if err := r.line(line, cells, i+1); err != nil {
				return nil, err
			}
		}
	}
	// Rows that are too wide are few if tokens hold the separator, and many if rows are ragged.
	if wide := r.wide.Problems(); wide != nil && 10*wide[0].More < r.Len() {
		return nil, wide
	}
	for _, elements := range r.open {
		for _, e := range elements {
			r.Close(e)
		}
	}
	if r.Finish(); r.breaks > 0 || !r.markup {
		r.Sentence(r.sentence)
	}
	r.style.Order, r.style.Break = r.Style.Order, r.Style.Break
	r.Style = r.style
	return r.Analysis, nil
}

func (r *reader) line(line string, cells []string, number int) error {
	alone := ""
	if len(cells) == 1 {
		alone = cells[0]
	} else if r.style.Separator != "" && rows.IsTag(line) && !strings.HasSuffix(cells[0], ">") {
		alone = strings.TrimSpace(line)
	}
	switch {
	case len(cells) == 0 || alone == "EOS":
		if r.sentence < r.Len() {
			r.Style.Break, r.ended = alone, true
		}
	case strings.HasPrefix(line, "%%") && (r.width > 1 || len(line) > 2 && line[2] == ' '):
	case strings.HasPrefix(alone, "# ") && r.width > 1:
	case rows.IsTag(alone) && r.isMarkup(alone):
		return r.tag(alone, number)
	default:
		return r.token(cells, number)
	}
	return nil
}

// isMarkup tells a tag from a token such as <unk>, which in a plain list has the line to itself.
func (r *reader) isMarkup(tag string) bool {
	return r.width > 1 || strings.ContainsAny(tag, "/=?!") || r.closed[tagName(tag[1:])]
}

func (r *reader) token(cells []string, line int) error {
	if r.ended {
		r.Sentence(r.sentence)
		r.sentence, r.breaks, r.ended = r.Len(), r.breaks+1, false
	}
	if len(cells) > r.width && r.style.Separator != "" && !r.given {
		r.wide.Add(func() fault.Problem {
			return fault.AtLine(line, "this row has %d cells where most have %d, so a token may hold the separator %q; "+
				"save the file with tabs, or name all columns with --columns %s=…", len(cells), r.width, r.style.Separator, r.label)
		})
	}
	if len(cells) > mostColumns {
		return fault.AtLine(line, "this row has more cells than the limit of %d", mostColumns)
	}
	for len(r.style.Columns) < len(cells) {
		r.addColumn("")
	}
	form, at := "", slices.Index(r.style.Columns, word)
	if at < len(cells) {
		form = cells[at]
	}
	token := r.Word(form, line)
	for i, cell := range cells {
		if i != at && cell != "" {
			r.Feature(token, analysis.Plain(r.style.Columns[i]), cell)
		}
	}
	return nil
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
