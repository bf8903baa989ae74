package aql

import (
	"context"
	"iter"
	"sort"

	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A Line is a match with its place and context. Offsets count code points from 0, half-open.
type Line struct {
	Document string `json:"document"`
	Start    int    `json:"start"`
	End      int    `json:"end"`
	Left     string `json:"left"`
	Text     string `json:"text"`
	Right    string `json:"right"`
	Nodes    []Node `json:"nodes"`
}

// A Node is one node of a match.
type Node struct {
	Layer string        `json:"layer,omitempty"`
	ID    string        `json:"id"`
	Start int           `json:"start"`
	End   int           `json:"end"`
	Text  string        `json:"text"`
	Value string        `json:"value"`
	In    standoff.Span `json:"-"` // the line's Text
}

// Lines yields the matches with some privileged tokens of context on each side.
func (s *Search) Lines(ctx context.Context, document string, tokens int) iter.Seq[*Line] {
	ruler := s.Ruler()
	return func(yield func(*Line) bool) {
		for m := range s.Matches(ctx) {
			run := m.Run()
			span, text := run.Span(s.Terms), s.Texts[s.TextOf(run.First)].Span
			left, right := span.Start, span.End
			if before := sort.Search(len(s.Tokens), func(i int) bool { return s.Tokens[i].First >= run.First }); before > 0 && tokens > 0 {
				left = max(text.Start, s.Terms[s.Tokens[max(0, before-tokens)].First].Start)
			}
			if after := sort.Search(len(s.Tokens), func(i int) bool { return s.Tokens[i].Last > run.Last }); after < len(s.Tokens) && tokens > 0 {
				right = max(right, min(text.End, s.Terms[s.Tokens[min(len(s.Tokens), after+tokens)-1].Last].End))
			}
			line := &Line{Document: document, Left: s.Body[left:span.Start], Text: span.Of(s.Body), Right: s.Body[span.End:right]}
			line.Start, line.End = ruler.Offsets(run)
			for _, h := range m.Hits {
				own := s.Span(h.ID)
				n := Node{Layer: s.LayerOf(h.ID).Name, ID: s.Name(h.ID), Text: own.Of(s.Body), Value: h.Value}
				n.Start, n.End = ruler.Offsets(h.Run)
				n.In = standoff.Span{Start: own.Start - span.Start, End: own.End - span.Start}
				line.Nodes = append(line.Nodes, n)
			}
			if !yield(line) {
				return
			}
		}
	}
}
