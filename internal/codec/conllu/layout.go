package conllu

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/notation"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/terms"
)

func isHeader(cells []string) bool {
	return len(cells) > colForm && strings.EqualFold(cells[colID], "id") && strings.EqualFold(cells[colForm], "form")
}

// detect reports whether the first row is a word of CoNLL, or most rows are, or there are only
// comments. A file that is damaged at its start thus gets an error, and is not read as columns.
func detect(lines []string) bool {
	if declaredColumns(lines) != nil {
		return true
	}
	style := rows.Detect(lines)
	comments, all, words := false, 0, 0
	var cells []string
	for _, line := range lines {
		cells = rows.Filled(rows.Cells(cells[:0], line, style))
		switch {
		case len(cells) == 0 || isHeader(cells):
		case strings.HasPrefix(cells[0], "#"):
			comments = comments || strings.HasPrefix(line, "# sent_id") || strings.HasPrefix(line, "# text =")
		case idForm.MatchString(cells[0]) && isRow(cells, comments):
			if all == 0 {
				return true
			}
			all++
			words++
		default:
			all++
		}
	}
	return 2*words > all || all == 0 && comments
}

// isRow reports whether cells that begin with an ID are a word. With more than ten, the seventh must be a
// head, since CoNLL-2009 has as many and its heads elsewhere.
func isRow(cells []string, comments bool) bool {
	if len(cells) > width {
		return isNumber(cells[colHead]) && !isNumber(cells[colDeprel]) || comments && !isNumber(cells[colDeps])
	}
	return len(cells) == width || len(cells) == colDeps || comments && len(cells) > colFeats
}

// A layout says where the columns of a file are.
type layout struct {
	places []int // by column of CoNLL-U Plus: which of the ten it is, or -1; nil for any other file
	wide   bool  // rows go on after the tenth column
}

func declared(lines []string, name string) string {
	for _, line := range lines {
		if terms.Blank(line) {
			continue
		}
		if !strings.HasPrefix(line, "#") {
			break
		}
		if c := rows.Comment(line[1:]); c.Name.Local == name {
			return strings.TrimSpace(c.Value)
		}
	}
	return ""
}

// declaredColumns returns the columns of CoNLL-U Plus, or nil.
func declaredColumns(lines []string) []string {
	if names := strings.Fields(declared(lines, "global.columns")); len(names) > 0 {
		return names
	}
	return nil
}

func (r *reader) findLayout(lines []string) error {
	r.classField = 1
	if fields := declared(lines, "global.Entity"); fields != "" {
		isClass := func(field string) bool { return field == "etype" || field == "entity" }
		r.classField = max(0, slices.IndexFunc(strings.Split(fields, "-"), isClass))
	}
	names := declaredColumns(lines)
	if names == nil || slices.Equal(names, restore.CoNLLUColumns) {
		r.wide = r.Style.Separator == "" && rows.Share(rows.Sample(lines), func(line string) bool {
			return strings.Count(line, "\t") >= width
		}) > 0.3
		if r.wide {
			r.Writer = restore.CoNLLU2
			r.Style.Columns = slices.Clone(restore.CoNLLUColumns)
		}
		return nil
	}
	if len(names) > limit.Cells {
		return limit.RowTooWide(1)
	}
	if names[0] != "ID" || !slices.Contains(names, "FORM") ||
		len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return fault.AtLine(1,
			"this is CoNLL-U Plus, but its columns do not begin with ID, lack FORM, or have a name twice")
	}
	r.Writer, r.Style.Columns = restore.CoNLLU2, names
	for _, name := range names {
		r.places = append(r.places, slices.Index(restore.CoNLLUColumns, name))
	}
	r.Style.Absent = slices.Repeat([]string{absent}, len(names))
	return nil
}

func (r *reader) addRow(cells []string, line int, label string) error {
	next := row{line: line}
	switch n := len(cells); {
	case n > limit.Cells:
		return limit.RowTooWide(line)
	case r.places != nil && n != len(r.places):
		return fault.AtLine(line, "global.columns names %d columns, and this row has %d", len(r.places), n)
	case r.places != nil:
		next.further = slices.Clone(cells)
		for k, place := range r.places {
			if place >= 0 {
				next.cells[place], next.further[k] = cells[k], ""
			}
		}
	case r.wide && width < n:
		copy(next.cells[:], cells)
		next.further = slices.Clone(cells)
		clear(next.further[:width])
		for k := len(r.Style.Columns); k < n; k++ {
			r.Style.Columns = append(r.Style.Columns, "col"+strconv.Itoa(k+1))
		}
	case n == width:
		copy(next.cells[:], cells)
	case n == colDeps && !r.wide && (r.Len()+len(r.rows) == 0 || r.Style.Variant == short):
		copy(next.cells[:], cells)
		r.Style.Variant = short
	case r.Style.Separator != "" && n > width:
		return fault.AtLine(line, "CoNLL has 10 columns and this row has %d, so a cell may hold the separator %q; "+
			"save the file with tabs", n, r.Style.Separator)
	default:
		return fault.AtLine(line, "CoNLL has 10 columns and this row has %d; mend it, or if the file is not CoNLL, "+
			"say --format %s=columns", n, label)
	}
	r.rows = append(r.rows, next)
	return nil
}

func (r *reader) furtherFeatures(node analysis.Node, w *row) {
	for k, cell := range w.further {
		if cell != "" && (r.places == nil || cell != absent) {
			r.Feature(node, analysis.Name{
				Namespace: restore.FurtherColumns, Local: analysis.Stored(r.Style.Columns[k]),
			}, cell)
		}
	}
}

// Outliner returns the outliner of a file, given its Start.
func Outliner(options analysis.Options) analysis.Outliner {
	lines := rows.Lines(options.Start)
	style, form := rows.Detect(lines), colForm
	if names := declaredColumns(lines); names != nil {
		form = max(0, slices.Index(names, "FORM"))
	}
	var cells []string
	inside := "" // the last word of the multiword token that the lines are in
	return func(line string, l *analysis.Line) {
		if strings.HasPrefix(line, "#") {
			l.Document = rows.IsDocumentMark(line)
			if l.Document {
				l.ID = rows.DocumentID(line)
			}
			return
		}
		cells = rows.Filled(rows.Cells(cells[:0], line, style))
		if len(cells) <= form {
			l.EndsSentence = len(cells) == 0
			l.Trails = true
			return
		}
		id := cells[colID]
		l.Continues = id != "1" && !strings.HasPrefix(id, "1-") || inside != ""
		switch {
		case isHeader(cells):
			l.Header = true
			return
		case inside != "" || strings.Contains(id, "."):
			l.Forms = append(l.Forms, "")
			if id == inside {
				inside = ""
			}
		default:
			l.Forms = append(l.Forms, cells[form])
			_, inside, _ = strings.Cut(id, "-")
		}
		if _, entity, ok := strings.Cut(cells[len(cells)-1], "Entity="); ok {
			entity, _, _ = strings.Cut(entity, "|")
			l.Entities = notation.OutlineMentions(l.Entities, entity)
		}
	}
}

// Fit returns the share of a file's beginning that follows the format.
func Fit(start string) float64 {
	if detect(rows.FirstLines(start)) {
		return 1
	}
	return 0
}
