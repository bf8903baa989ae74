package matches

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/codec/table"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/xmlscan"
)

// A Sheet is a table of matches that was read back, perhaps after edits.
type Sheet struct {
	Titles []string // Each column has one.
	Rows   []Row
	// Literal says that every change is the user's edit, even one that a spreadsheet could have made by itself.
	Literal bool
	nodes   []sheetNode
}

// A Row is one match.
type Row struct {
	Line     int
	Document string
	cells    []string
}

// A sheetNode has the indexes of one node's columns. An index is -1 if the table lacks the column.
type sheetNode struct {
	id, start, end int
	features       []Column
}

// A Column holds a feature.
type Column struct {
	Index int
	Title string // It is "LABEL:NAME", or just a name.
}

// Name returns the name of the feature.
func (c Column) Name() string {
	if _, name, ok := strings.Cut(c.Title, ":"); ok {
		return name
	}
	return c.Title
}

var numbered = regexp.MustCompile(`^(\d{1,3})_(.+)$`)

// Read reads a table, with tabs, commas or semicolons between its cells, as spreadsheets save it.
func Read(text string) (*Sheet, error) {
	if err := xmlscan.CheckText(text); err != nil {
		return nil, err
	}
	lines, header, body := 0, "", text
	for !strings.Contains(header, "_"+idField) { // A spreadsheet may have put a title or "sep=;" above it.
		if body == "" || lines > 2 {
			return nil, fault.AtLine(1,
				"this is no table of matches: it has no column such as 1_id; make one with query --table tsv")
		}
		text = body
		header, body, _ = strings.Cut(text, "\n")
		lines++
	}
	if strings.HasPrefix(header, "@") || strings.HasPrefix(text, "@attribute") {
		return nil, fault.AtLine(lines, "ARFF is not read back; save the table as CSV")
	}
	separator := slices.MaxFunc([]string{"\t", ";", ","}, func(a, b string) int {
		return strings.Count(header, a) - strings.Count(header, b)
	})
	s := new(Sheet)
	if err := rows.ReadStrict(text, separator, lines, s.add); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Sheet) add(cells []string, line int) error {
	if s.Titles == nil {
		return s.setTitles(cells, line)
	}
	for i, cell := range cells {
		if cell != "" && i > 0 && (i >= len(s.Titles) || s.Titles[i] == "") {
			return fault.AtLine(line, "column %d has the value %.20q, and no title", i+1, cell)
		}
		if rest, guarded := strings.CutPrefix(cell, "'"); guarded && table.IsFormula(rest) {
			cells[i] = rest
		}
	}
	if strings.Join(cells, "") == "" {
		return nil
	}
	row := Row{Line: line, cells: cells}
	row.Document = row.Cell(slices.Index(s.Titles, documentColumn))
	s.Rows = append(s.Rows, row)
	return nil
}

// setTitles assigns each column to a node. A column without a number belongs to the first node.
func (s *Sheet) setTitles(titles []string, line int) error {
	s.Titles = titles
	var numbers []string
	for i := range titles {
		titles[i] = strings.TrimSpace(titles[i])
		if m := numbered.FindStringSubmatch(titles[i]); m != nil && m[2] == idField {
			numbers = append(numbers, m[1])
		}
	}
	for _, n := range numbers {
		index := func(field string) int { return slices.Index(titles, n+"_"+field) }
		s.nodes = append(s.nodes, sheetNode{id: index(idField), start: index(startField), end: index(endField)})
	}
	for i, title := range titles {
		node, name := 0, title
		if m := numbered.FindStringSubmatch(title); m != nil {
			node = slices.Index(numbers, m[1])
			name = m[2]
		}
		switch {
		case title == "" || title == documentColumn || strings.Contains(title, "::"):
		case slices.Index(titles, title) < i:
			return fault.AtLine(line, "two columns have the title %q", title)
		case node < 0 || node >= len(s.nodes):
			return fault.AtLine(line,
				"the column %q belongs to no node, since the table lacks that node's column of ids", title)
		case name == title || !slices.Contains(fields, name):
			s.nodes[node].features = append(s.nodes[node].features, Column{i, name})
		}
	}
	return nil
}

// Cell returns a cell, or "" if the row lacks it.
func (r *Row) Cell(i int) string { return rows.Cell(r.cells, i) }

// Files returns the layers in which some rows name nodes.
func (s *Sheet) Files(rows []*Row) map[string]bool {
	files := map[string]bool{}
	for _, row := range rows {
		for _, n := range s.nodes {
			if file, _, isNode := strings.Cut(row.Cell(n.id), "#"); isNode {
				files[file] = true
			}
		}
	}
	return files
}

// A Node is one node of a row.
type Node struct {
	ID      graph.ID
	Columns []Column
}

// Nodes returns the nodes that a row names in a graph of words. It leaves out documents and corpora.
func (s *Sheet) Nodes(g *graph.Graph, ruler graph.Ruler, row *Row) ([]Node, error) {
	var nodes []Node
	for _, n := range s.nodes {
		file, name, isNode := strings.Cut(row.Cell(n.id), "#")
		if !isNode {
			if row.Cell(n.start) != "" {
				return nil, fault.AtLine(row.Line, "%s is %q, which is no id", s.Titles[n.id], row.Cell(n.id))
			}
			continue
		}
		id, ok := find(g, file, name)
		if !ok {
			return nil, fault.AtLine(row.Line, "the project has no node %s; make the table from this project",
				row.Cell(n.id))
		}
		start, end := ruler.SpanOffsets(g.Span(id), g.Extent(id).First)
		for column, offset := range map[int]int{n.start: start, n.end: end} {
			cell := strings.TrimSpace(row.Cell(column))
			if cell != "" && !slices.Contains(readings(cell), float64(offset)) {
				return nil, fault.AtLine(row.Line,
					"%s lies at %d-%d, and not where this row says; the table was made from "+
						"another project, or only some of its columns were sorted", row.Cell(n.id), start, end)
			}
		}
		nodes = append(nodes, Node{id, n.features})
	}
	return nodes, nil
}

func find(g *graph.Graph, file, name string) (graph.ID, bool) {
	l := g.LayerFor(g.Doc.Layer(file))
	if l == nil {
		return 0, false
	}
	id, ok := l.Find(name)
	return id, ok && l.Has(id) && g.Extent(id).Len() > 0
}
