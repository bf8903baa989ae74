package labels

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/carry"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A bratWriter writes annotations in brat's stand-off format.
type bratWriter struct {
	g       *graph.Graph
	ruler   *standoff.Ruler
	b       []byte
	count   int
	numbers map[graph.ID]int
}

// Brat returns the annotations of a document's text. Spans stay as they are, unless the plan names tokens.
// It also returns counts of what had to change.
func (p *Plan) Brat(g *graph.Graph) ([]byte, graph.Omitted, error) {
	tokens, err := carry.Choose(g, p.Tokens)
	if err != nil {
		return nil, nil, err
	}
	g = g.Words()
	w := &bratWriter{g: g, ruler: standoff.NewRuler(g.Body, standoff.CodePoints), numbers: map[graph.ID]int{}}
	moved := graph.Omitted{}
	for _, c := range p.chosen {
		var moves carry.Moves
		if p.Tokens == "" {
			moves = w.writeNodes(c.Nodes(g))
		} else {
			var spans []carry.Span
			spans, moves = tokens.Carry(c.Nodes(g), p.Fit)
			for _, s := range spans {
				w.write(s.Labelled, standoff.Span{
					Start: tokens.Span(s.Tokens.First).Start, End: tokens.Span(s.Tokens.Last).End,
				})
			}
		}
		moves.Note(moved, c.Title)
	}
	w.writeRelations()
	return w.b, moved, nil
}

func (w *bratWriter) writeNodes(nodes []carry.Labelled) (moves carry.Moves) {
	for _, node := range nodes {
		var parts []standoff.Span
		for _, run := range w.g.Stretches(node.ID) {
			parts = append(parts, run.Span(w.g.Terms))
		}
		if parts == nil {
			moves.Dropped++
		} else {
			w.write(node, parts...)
		}
	}
	return moves
}

// bratType returns a label as brat can hold it.
func bratType(label string) string { return cmp.Or(strings.Join(strings.Fields(label), "_"), "_") }

// write writes a span. As in brat, a part does not run across the end of a line.
func (w *bratWriter) write(node carry.Labelled, parts ...standoff.Span) {
	var ranges, texts []string
	for _, part := range parts {
		at := part.Start
		for line := range strings.SplitSeq(part.Of(w.g.Body), "\n") {
			if text := strings.TrimSuffix(line, "\r"); text != "" {
				ranges = append(ranges, fmt.Sprint(w.ruler.Units(at), w.ruler.Units(at+len(text))))
				texts = append(texts, text)
			}
			at += len(line) + 1
		}
	}
	w.count++
	w.numbers[node.ID] = w.count
	w.b = fmt.Appendf(w.b, "T%d\t%s %s\t%s\n", w.count, bratType(node.Label), strings.Join(ranges, ";"),
		strings.Join(texts, " "))
}

// writeRelations writes those between spans that were written.
func (w *bratWriter) writeRelations() {
	labels := graph.Union(w.g.Find(func(f *graph.Feature) bool {
		return f.Name == analysis.LabelFeature || f.Name == "func"
	}))
	count := 0
	for _, e := range w.g.Relations {
		from, to := w.numbers[e.From], w.numbers[e.To]
		if from > 0 && to > 0 && e.Type != "edep" {
			label, _ := labels.One(e.Element)
			count++
			w.b = fmt.Appendf(w.b, "R%d\t%s Arg1:T%d Arg2:T%d\n", count, bratType(cmp.Or(label, e.Type)), from, to)
		}
	}
}
