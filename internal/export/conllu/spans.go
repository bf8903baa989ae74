package conllu

import (
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/carry"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/sourceview"
)

// A tagColumn is spans as tags, by token of the exported source.
type tagColumn struct {
	name  string
	tags  []string
	first bool // of its layer: only that shows the tag O
}

// carrySpans makes tags of the other sources' spans and mentions, and of those of its own that no value
// of the source spells.
func (e *exporter) carrySpans() {
	words := e.WordsOf(e.Source)
	tokens := carry.Onto(e.Graph, e.Source, words)
	views := e.Others
	if e.Source.Record == nil || e.Source.Record.Derived == nil {
		views = append([]*sourceview.Reader{e.Reader}, views...)
	}
	layers := carry.Layers(e.Graph)
	for _, v := range views {
		for i, l := range layers {
			if l.Source != v.Source.Label || l.Kind > carry.Mentions || slices.Index(layers, l) < i {
				continue
			}
			spans, moves := tokens.Carry(l.Nodes(e.Graph), e.Fit)
			moves.Note(e.Moved, l.String())
			markWritten(v, l, spans)
			for depth, tags := range tokens.Tags(spans, e.Scheme, carry.Depth(spans)) {
				column := tagColumn{name: l.String(), tags: make([]string, len(e.Source.Tokens)), first: depth == 0}
				if depth > 0 {
					column.name += "-" + strconv.Itoa(depth+1)
				}
				for k, id := range words {
					column.tags[e.Index(id)] = tags[k]
				}
				e.tags = append(e.tags, column)
			}
		}
	}
}

// markWritten also takes the tags that spell a layer on its own tokens, which would be wrong on others.
func markWritten(v *sourceview.Reader, l carry.Layer, spans []carry.Span) {
	for _, s := range spans {
		v.MarkWritten(s.ID)
		v.Take(s.ID, analysis.LabelFeature)
	}
	spelling := v.Find(func(f *graph.Feature) bool {
		return f.Source == l.Source && l.Kind == carry.Spans && analysis.Namespace(f.Name) == l.Name
	})
	for _, f := range spelling {
		for _, id := range v.Source.Tokens {
			v.TakeIn(id, analysis.Name{Namespace: f.Namespace, Local: f.Name})
		}
	}
}
