package aql

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Column of a table of frequencies is a value of one node of each match.
type Column struct {
	Title string
	node  reference
	name  name // empty for the value by which the node was found
}

// Columns reads "#1:lemma,#2:a:pos,#3:tok".
func (q *Query) Columns(spec string) ([]Column, error) {
	var columns []Column
	for title := range strings.SplitSeq(spec, ",") {
		title = strings.TrimSpace(title)
		node, feature, _ := strings.Cut(strings.TrimPrefix(title, "#"), ":")
		c := Column{Title: title, name: name{at: -1 - len(columns), local: feature}}
		if namespace, local, ok := strings.Cut(feature, ":"); ok {
			c.name.namespace, c.name.local = namespace, local
		}
		var err error
		if c.node.number, err = strconv.Atoi(node); err != nil {
			c.node.variable = node
		}
		if !slices.ContainsFunc(q.alternatives, func(a alternative) bool { return slices.ContainsFunc(a.nodes, c.node.names) }) {
			return nil, fmt.Errorf("--frequency: %q names no node of the query; write it as #1:lemma,#2:lemma", title)
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// hit returns a column's node in a match. In an alternative without that number, it is the node in
// that place.
func (c *Column) hit(m Match) *Hit {
	i := slices.IndexFunc(m.plan.nodes, c.node.names)
	if i < 0 {
		i = c.node.number - 1
	}
	if i < 0 || i >= len(m.Hits) {
		return nil
	}
	return m.Hits[i]
}

// Frequencies counts matches by their values, which are joined by a zero byte.
type Frequencies map[string]int

// Frequencies counts the matches of a search.
func (s *Search) Frequencies(ctx context.Context, columns []Column) Frequencies {
	features := make([][]*graph.Feature, len(columns))
	for i, c := range columns {
		features[i] = s.features(c.name)
	}
	counts := Frequencies{}
	values := make([]string, len(columns))
	for m := range s.Matches(ctx) {
		for i := range columns {
			switch c, h := &columns[i], columns[i].hit(m); {
			case h == nil:
				values[i] = ""
			case c.name.local == "":
				values[i] = h.Value
			case c.name.local == tok:
				values[i] = s.Text(h.ID)
			default:
				values[i] = s.valueOf(h, features[i])
			}
		}
		counts[strings.Join(values, "\x00")]++
	}
	return counts
}

// valueOf returns a node's value, from the source that it was found by if that has one. A token
// without a value has that of another source's token with the same terms.
func (s *Search) valueOf(h *Hit, features []*graph.Feature) string {
	var values []string
	for _, f := range features {
		if own := f.Values().Of(h.ID); len(own) > 0 && (values == nil || h.key >= 0 && s.Features[h.key].Source == f.Source) {
			values = own
		}
	}
	for _, f := range features {
		source := s.Source(f.Source)
		if values != nil || source == nil || s.LayerOf(h.ID).Role > graph.Token {
			continue
		}
		if i, ok := slices.BinarySearchFunc(source.Tokens, h, func(id graph.ID, h *Hit) int { return terms.Compare(s.Extent(id), h.Run) }); ok {
			if theirs := f.Values().Of(source.Tokens[i]); len(theirs) > 0 {
				values = theirs
			}
		}
	}
	return strings.Join(values, graph.Several)
}

// Add adds the counts of another document.
func (f Frequencies) Add(other Frequencies) {
	for key, n := range other {
		f[strings.Clone(key)] += n
	}
}

// A Row is one combination of values.
type Row struct {
	Values []string `json:"values"`
	Count  int      `json:"count"`
}

// Rows returns the combinations, the commonest first.
func (f Frequencies) Rows() []Row {
	rows := make([]Row, 0, len(f))
	for key, n := range f {
		rows = append(rows, Row{strings.Split(key, "\x00"), n})
	}
	slices.SortFunc(rows, func(a, b Row) int { return cmp.Or(b.Count-a.Count, slices.Compare(a.Values, b.Values)) })
	return rows
}
