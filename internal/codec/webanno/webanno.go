// Package webanno reads WebAnno TSV 3, which INCEpTION writes too.
//
// Each cell stays a feature of its row, and the file is written again from those. The spans, relations
// and chains that the cells spell are derived.
package webanno

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// detect reports whether a text declares this format.
func detect(text string) bool { return strings.HasPrefix(text, "#FORMAT=WebAnno TSV 3") }

// A row is a token, or a part of one.
type row struct {
	id    string
	span  standoff.Span
	cells []string // those of the layers
	line  int
	node  analysis.Node
}

type sentence struct {
	text, id string
	rows     [][]string
	line     int // of its first row
}

type reader struct {
	*analysis.Analysis
	layers []*layer
	rows   []row
	byID   map[string]int
}

// Read reads a file.
func Read(content string, _ analysis.Options) (*analysis.Analysis, error) {
	r := &reader{Analysis: analysis.New(restore.WebAnno1), byID: map[string]int{}}
	lines := spelling.Split(content)
	body := slices.IndexFunc(lines, func(line string) bool {
		return strings.HasPrefix(line, "#Text=") || strings.HasPrefix(line, "#Sentence.id=")
	})
	if body < 0 {
		body = len(lines)
	}
	var head strings.Builder
	for i, line := range lines[:body] {
		head.WriteString(strings.TrimRight(line, "\r\n") + "\n")
		if !r.declare(strings.TrimSpace(line)) {
			return nil, fault.AtLine(i+1, "the header declares more columns than the limit of %d", limit.Cells)
		}
	}
	r.Style.Head = head.String()
	sentences, err := r.sentences(lines, body)
	if err != nil {
		return nil, err
	}
	text, starts, err := textOf(sentences)
	if err != nil {
		return nil, err
	}
	r.SetText(text, func(int) int { return 0 })
	offsets := analysis.NewOffsets(text, standoff.UTF16)
	for i, s := range sentences {
		n := r.MarkText(analysis.Sentences, standoff.Span{Start: starts[i], End: starts[i] + len(s.text)})
		if s.id != "" {
			r.Feature(n, analysis.Plain("sent_id"), s.id)
		}
		for k, cells := range s.rows {
			if err := r.addRow(cells, s.line+k, text, offsets); err != nil {
				return nil, fault.AtLine(s.line+k, "%v", err)
			}
		}
	}
	return r.Analysis, r.derive()
}

func (r *reader) sentences(lines []string, body int) ([]sentence, error) {
	var all []sentence
	var s sentence
	var texts []string // the lines of its text
	for i := body; i <= len(lines); i++ {
		line := ""
		if i < len(lines) {
			line = strings.TrimRight(lines[i], "\r\n")
		}
		text, isText := strings.CutPrefix(line, "#Text=")
		id, isID := strings.CutPrefix(line, "#Sentence.id=")
		if s.rows != nil && (isText || isID || terms.Blank(line)) {
			s.text = strings.Join(texts, "\n")
			all = append(all, s)
			s, texts = sentence{}, nil
		}
		switch cells := rows.Filled(strings.Split(line, "\t")); {
		case isText:
			texts = append(texts, unescape(text))
		case isID:
			s.id = id
		case len(cells) == 0 || strings.HasPrefix(line, "#"):
		case len(cells) != 3+len(r.Style.Columns) && (len(r.Style.Columns) > 0 || len(cells) < 3):
			return nil, fault.AtLine(i+1, "the header declares %d columns, and this row has %d", 3+len(r.Style.Columns),
				len(cells))
		default:
			s.line = cmp.Or(s.line, i+1)
			s.rows = append(s.rows, cells)
		}
	}
	return all, nil
}

func offsetsOf(cell string) (start, end int, err error) {
	from, to, _ := strings.Cut(cell, "-")
	start, startErr := strconv.Atoi(from)
	end, endErr := strconv.Atoi(to)
	if startErr != nil || endErr != nil {
		return 0, 0, fmt.Errorf("%q is not a start and an end", cell)
	}
	return start, end, nil
}

// textOf puts each sentence where its first token says, with line breaks between. It returns the bytes at
// which they start.
func textOf(sentences []sentence) (text string, starts []int, err error) {
	const widestGap = 1 << 16
	var b strings.Builder
	done := 0 // in UTF-16 units
	for _, s := range sentences {
		start, _, err := offsetsOf(s.rows[0][1])
		if err == nil && (start < done || start > done+widestGap) {
			err = fmt.Errorf("this sentence starts at %d, and the one before it ends at %d", start, done)
		}
		if err != nil {
			return "", nil, fault.AtLine(s.line, "%v", err)
		}
		b.WriteString(strings.Repeat("\n", start-done))
		starts = append(starts, b.Len())
		b.WriteString(s.text)
		done = start + len(utf16.Encode([]rune(s.text)))
	}
	return b.String(), starts, nil
}

func (r *reader) addRow(cells []string, line int, text string, offsets analysis.Offsets) error {
	start, end, err := offsetsOf(cells[1])
	if err != nil {
		return err
	}
	span, err := offsets.Span(start, end)
	if err != nil {
		return err
	}
	if form := span.Of(text); cells[2] != form && unescape(cells[2]) != form {
		return fmt.Errorf("the row has %.60q, but at its offsets the text has %.60q", cells[2], form)
	}
	own := row{id: cells[0], span: span, cells: cells[3 : 3+len(r.Style.Columns)], line: line}
	if strings.Contains(own.id, ".") {
		own.node = r.MarkText(analysis.Plain("subtoken"), span)
	} else {
		own.node = r.TokenAt(span, span.Of(text), line)
	}
	r.Feature(own.node, restore.RowID, own.id)
	for k, cell := range own.cells {
		if cell != "_" {
			r.Feature(own.node, analysis.Plain(r.Style.Columns[k]), cell)
		}
	}
	r.byID[own.id] = len(r.rows)
	r.rows = append(r.rows, own)
	return nil
}

var escaped = regexp.MustCompile(`\\(->|.)`)

func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	return escaped.ReplaceAllStringFunc(s, func(escape string) string {
		if at := strings.Index("tnr", escape[1:]); at >= 0 {
			return "\t\n\r"[at : at+1]
		}
		if strings.ContainsAny(escape[1:], `\[]|_;*->`) {
			return escape[1:]
		}
		return escape
	})
}

// Fit returns the share of a file's beginning that follows the format.
func Fit(start string) float64 {
	if detect(start) {
		return 1
	}
	return 0
}
