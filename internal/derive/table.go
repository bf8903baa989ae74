package derive

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/matches"
)

// This file takes the values of a table of matches.

// Edits count what a table said of a document.
type Edits struct {
	Rows    int `json:"rows"`
	Changed int `json:"changed"` // the values that are new, other than they were, or gone
	Recast  int `json:"recast"`  // the cells that only a spreadsheet has changed, which keep their values
}

// Add adds the counts of another document.
func (e *Edits) Add(other Edits) {
	e.Rows += other.Rows
	e.Changed += other.Changed
	e.Recast += other.Recast
}

// A cell is what a row says of one feature of a node.
type cell struct {
	id     graph.ID
	column matches.Column
	line   int
	value  string
	edited bool
}

// cellsOf compares some rows with the project.
func cellsOf(g *graph.Graph, sheet *matches.Sheet, rows []*matches.Row, edits *Edits) (cells []cell, _ error) {
	features, ruler := matches.NewFeatures(g), g.Ruler()
	for _, row := range rows {
		nodes, err := sheet.Nodes(g, ruler, row)
		if err != nil {
			return nil, err
		}
		for _, n := range nodes {
			for _, column := range n.Columns {
				c := cell{id: n.ID, column: column, line: row.Line, value: row.Cell(column.Index)}
				old, _ := features.Value(n.ID, column.Title)
				c.edited = !matches.Recast(old, c.value)
				if !c.edited && c.value != old {
					c.value = old
					edits.Recast++
				}
				cells = append(cells, c)
			}
		}
	}
	return cells, nil
}

// EditedColumns returns the columns in which some rows differ from the project.
func EditedColumns(g *graph.Graph, sheet *matches.Sheet, rows []*matches.Row) (map[int]bool, error) {
	cells, err := cellsOf(g.Words(), sheet, rows, new(Edits))
	edited := map[int]bool{}
	for _, c := range cells {
		if c.edited {
			edited[c.column.Index] = true
		}
	}
	return edited, err
}

// Take gives the draft the values of some columns. A copy of a source takes only those that were edited.
// Where rows differ on one node, the one that was edited holds.
func (d *Draft) Take(sheet *matches.Sheet, rows []*matches.Row, columns map[int]bool) (Edits, error) {
	edits := Edits{Rows: len(rows)}
	cells, err := cellsOf(d.g, sheet, rows, &edits)
	if err != nil {
		return edits, err
	}
	taken := map[slot]cell{}
	for _, c := range cells {
		if !columns[c.column.Index] || !c.edited && (d.source != nil || c.value == "") {
			continue
		}
		n := d.nodeFor(c.id)
		if n == nil {
			return edits, fault.AtLine(c.line, "%s has no tokens in the new source", d.describe(d.g.Extent(c.id)))
		}
		key := slot{from: n, name: c.column.Name()}
		earlier, seen := taken[key]
		switch {
		case seen && earlier.edited && c.edited && earlier.value != c.value:
			return edits, fault.AtLine(c.line, "this row gives %s the %s %q, and line %d gives it %q",
				d.describe(n.extent), key.name, c.value, earlier.line, earlier.value)
		case seen && (earlier.edited || !c.edited):
			continue
		case c.value == "":
			n.features = without(n.features, key.name)
		default:
			d.set(n, key.name, c.value)
		}
		taken[key] = c
		if c.edited {
			edits.Changed++
		}
	}
	return edits, nil
}

// nodeFor returns the draft's node for one of the graph. If it has none, that becomes a markable.
func (d *Draft) nodeFor(id graph.ID) *node {
	if n := d.find(id); n != nil {
		return n
	}
	tokens := d.tokensUnder(id)
	if tokens == nil {
		return nil
	}
	l := d.g.LayerOf(id)
	layer := analysis.Name{Namespace: l.Namespace, Local: l.Type}
	if l.Role <= graph.Token {
		layer = analysis.Plain("word")
	}
	if layer == analysis.Sentences { // the draft has those already
		i := slices.IndexFunc(d.nodes, func(n *node) bool { return n.layer == layer && slices.Equal(n.tokens, tokens) })
		if i >= 0 {
			d.byID[id] = d.nodes[i]
			return d.nodes[i]
		}
	}
	d.byID[id] = d.addMark(layer, tokens...)
	return d.byID[id]
}
