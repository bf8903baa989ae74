// Package table writes a row for each token, with a column for each feature.
package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// The signs in a cell. They are characters that annotations hardly ever have, so that ordinary
// values stand as they are; where a value does have one, escape comes before it.
const (
	fromAbove = "←" // the node began in an earlier row
	goesOn    = "→" // it goes on in a later row
	empty     = "∅" // the value is the empty string; a cell with no value is empty
	escape    = "␛"
)

var escaper = strings.NewReplacer(fromAbove, escape+fromAbove, goesOn, escape+goesOn, empty, escape+empty, "‖", escape+"‖", escape, escape+escape)

// inRows calls do for the values of a feature that are on tokens and markables, and returns how many
// are not.
func inRows(g *graph.Graph, f *graph.Feature, do func(id graph.ID, value string)) (others int) {
	values := f.Values()
	var l *graph.Layer
	for i, id := range values.IDs {
		if l == nil || id >= l.At(l.Len) {
			l = g.LayerOf(id)
		}
		if l.Role <= graph.Mark && id < l.At(l.Len) {
			do(id, values.At(i))
		} else {
			others++
		}
	}
	return others
}

// Columns returns the titles of a document's columns, for Sort.
func Columns(g *graph.Graph) []string {
	var columns []string
	g.ResolveAll()
	for _, f := range g.Features {
		if inRows(g, f, func(graph.ID, string) {}) < len(f.Values().IDs) {
			columns = append(columns, f.Title())
		}
	}
	for _, c := range g.Containers() {
		for _, m := range c.Meta {
			columns = append(columns, m.Title(c.Level))
		}
	}
	return columns
}

// Sort orders titles by their labels, then their names, and removes repeats.
func Sort(columns, labels []string) []string {
	rank := func(title string) int {
		label, _, _ := strings.Cut(title, ":")
		place := slices.Index(labels, label)
		if place < 0 {
			place = len(labels)
		}
		if strings.Contains(title, "::") { // metadata come after all features
			place += len(labels) + 1
		}
		return place
	}
	slices.SortFunc(columns, func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b)) })
	return slices.Compact(columns)
}

// A stretch is a value over some rows.
type stretch struct {
	first, last   int32
	before, after bool // its node has rows outside these
	plain         bool // it is metadata, which each row has whole
	value         string
}

// A column hands out its cells from top to bottom.
type column struct {
	waiting, active []stretch
}

func (c *column) cell(row int32) string {
	if len(c.active) == 0 && (len(c.waiting) == 0 || c.waiting[0].first > row) {
		return ""
	}
	for ; len(c.waiting) > 0 && c.waiting[0].first == row; c.waiting = c.waiting[1:] {
		c.active = append(c.active, c.waiting[0])
	}
	cell := c.active[0].in(row)
	if len(c.active) > 1 {
		values := make([]string, len(c.active))
		for i, s := range c.active {
			values[i] = s.in(row)
		}
		cell = strings.Join(values, graph.Several)
	}
	c.active = slices.DeleteFunc(c.active, func(s stretch) bool { return s.last == row })
	return cell
}

func (s stretch) in(row int32) string {
	value := s.value
	if s.plain {
		return value
	}
	if s.before || row > s.first {
		value = fromAbove + value
	}
	if s.after || row < s.last {
		value += goesOn
	}
	return value
}

// fill gives a column the values of a feature, and returns how many have no row.
func (c *column) fill(g *graph.Graph, f *graph.Feature, rows []terms.Run) (lost int) {
	var own []terms.Run
	others := inRows(g, f, func(id graph.ID, value string) {
		own = own[:0]
		for _, run := range g.Cover(id) {
			if over := terms.Overlapping(rows, run); over.Len() > 0 {
				own = append(own, over)
			}
		}
		if len(own) == 0 {
			lost++
		}
		if strings.IndexByte(value, 0xE2) >= 0 { // the first byte of every sign
			value = escaper.Replace(value)
		}
		own = terms.Coalesce(own)
		for i, run := range own {
			c.waiting = append(c.waiting, stretch{
				first: int32(run.First), last: int32(run.Last), before: i > 0, after: i < len(own)-1, value: cmp.Or(value, empty),
			})
		}
	})
	return lost + others
}

// fillMetadata gives a column the metadata that have its title.
func (c *column) fillMetadata(containers []graph.Container, title string, rows []terms.Run) {
	for _, container := range containers {
		over := terms.Overlapping(rows, container.Run)
		for _, m := range container.Meta {
			if over.Len() > 0 && m.Title(container.Level) == title {
				value := cmp.Or(escaper.Replace(m.Value), empty)
				c.waiting = append(c.waiting, stretch{first: int32(over.First), last: int32(over.Last), plain: true, value: value})
			}
		}
	}
}

// Rows returns the lines of a document, which has a row for each of the chosen tokens.
func (d Dialect) Rows(g *graph.Graph, document, choice string, titles []string) ([]byte, graph.Omitted, error) {
	g = g.Words()
	tokens, forms, err := g.Rows(choice)
	if err != nil {
		return nil, nil, err
	}
	g.ResolveAll()
	omitted := graph.Omitted{}
	columns := make([]column, len(titles))
	lost := make([]int, len(g.Features))
	containers := g.Containers()
	parallel.Each(len(titles), func(k int) {
		columns[k].fillMetadata(containers, titles[k], tokens)
		for i, f := range g.Features {
			if f.Title() == titles[k] {
				lost[i] = columns[k].fill(g, f, tokens)
			}
		}
		slices.SortStableFunc(columns[k].waiting, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })
	})
	for i, f := range g.Features {
		if !slices.Contains(titles, f.Title()) {
			lost[i] = len(f.Values().IDs)
		}
		omitted.Values(f, lost[i])
	}
	omitted.FeatureRelations(g)
	for _, l := range g.Layers {
		if l.Role > graph.Mark {
			omitted.Items(l, l.Len)
		}
	}

	b := make([]byte, 0, len(tokens)*(len(document)+32+3*len(titles)))
	ruler := g.Ruler()
	for row, run := range tokens {
		name := document
		if text := g.TextOf(run.First); text > 0 {
			name += "#" + strconv.Itoa(text+1)
		}
		start, end := ruler.Offsets(run)
		b = strconv.AppendInt(append(d.appendCell(b, name), d.separator), int64(start), 10)
		b = strconv.AppendInt(append(b, d.separator), int64(end), 10)
		b = d.appendCell(append(b, d.separator), cmp.Or(forms[row], run.Span(g.Terms).Of(g.Body)))
		for k := range columns {
			b = append(b, d.separator)
			if cell := columns[k].cell(int32(row)); cell != "" {
				b = d.appendCell(b, cell)
			}
		}
		b = append(b, d.lineEnd...)
	}
	return b, omitted, nil
}
