package revise

import (
	"slices"
	"sort"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file finds the earlier terms in the new text.

// nowhere is the place of what the new text lacks.
var nowhere = standoff.Span{Start: -1, End: -1}

// A passage is a text, or a document of a bundle, that both states of a folder have.
type passage struct {
	from, to standoff.Span // They are places in the bodies of the two graphs.
	terms    terms.Run     // These are the earlier terms in it.
	patch    align.Patch   // It counts from the beginning of the passage.
}

// places lead from an earlier text to the new one.
type places struct {
	from, to *graph.Graph
	passages []passage
	terms    []standoff.Span // It has the new place of each earlier term.
	// reworded says of each earlier term whether another word has taken its place.
	reworded []bool
}

// newPlaces aligns two states of a folder. documents has the earlier number of each document that the folder has now,
// or -1.
func newPlaces(from, to *graph.Graph, documents []int) *places {
	p := &places{from: from, to: to, terms: make([]standoff.Span, len(from.Terms))}
	p.reworded = make([]bool, len(p.terms))
	for i := range p.terms {
		p.terms[i] = nowhere
	}
	before, now := passagesOf(from), passagesOf(to)
	for i, own := range now {
		earlier := i
		if from.Members() != nil || to.Members() != nil {
			earlier = documents[i]
		}
		if 0 <= earlier && earlier < len(before) {
			p.align(passage{from: before[earlier].from, to: own.from, terms: before[earlier].terms})
		}
	}
	return p
}

func passagesOf(g *graph.Graph) (passages []passage) {
	for _, member := range g.Members() {
		passages = append(passages, passage{from: member.Text, terms: member.Terms})
	}
	if passages != nil {
		return passages
	}
	for _, text := range g.Texts {
		passages = append(passages, passage{from: text.Span, terms: text.Terms})
	}
	return passages
}

// align places the terms of a passage as a merge would place a tool's tokens, so that they end up where those do.
func (p *places) align(own passage) {
	before, now := own.from.Of(p.from.Body), own.to.Of(p.to.Body)
	spans, forms := make([]standoff.Span, own.terms.Len()), make([]string, own.terms.Len())
	for i := range spans {
		spans[i] = shifted(p.from.Terms[own.terms.First+i], -own.from.Start)
		forms[i] = spans[i].Of(before)
	}
	patch, _, _, onlySpacing := align.Whitespace(before, now)
	var moved []standoff.Span
	if onlySpacing {
		moved = patch.Map(spans)
	} else {
		found, err := align.Tokens(now, forms, align.Options{})
		if err != nil { // It is another text, in which nothing has a place.
			return
		}
		moved, patch = found.Spans, align.Diff(before, now, spans, found.Spans)
		for _, i := range found.Guessed {
			p.reworded[own.terms.First+i] = true
		}
	}
	for i, span := range moved {
		if !span.Empty() || spans[i].Empty() {
			p.terms[own.terms.First+i] = shifted(span, own.to.Start)
		}
	}
	own.patch = patch
	p.passages = append(p.passages, own)
}

func shifted(s standoff.Span, by int) standoff.Span {
	return standoff.Span{Start: s.Start + by, End: s.End + by}
}

// ofRun returns the new place of some earlier terms. They have none if all are other words now.
func (p *places) ofRun(run terms.Run) standoff.Span {
	if run.Len() == 0 || p.terms[run.First] == nowhere || p.terms[run.Last] == nowhere {
		return nowhere
	}
	if p.areReworded(run) {
		return nowhere
	}
	return run.Span(p.terms)
}

func (p *places) areReworded(run terms.Run) bool {
	return run.Len() > 0 && !slices.Contains(p.reworded[run.First:run.Last+1], false)
}

// ofText returns the new place of any stretch of the earlier text.
func (p *places) ofText(span standoff.Span) standoff.Span {
	for _, own := range p.passages {
		if span.Start < own.from.Start || span.End > own.from.End {
			continue
		}
		moved := own.patch.Map([]standoff.Span{shifted(span, -own.from.Start)})[0]
		first := sort.Search(len(p.from.Terms), func(i int) bool { return p.from.Terms[i].End > span.Start })
		end := sort.Search(len(p.from.Terms), func(i int) bool { return p.from.Terms[i].Start >= span.End })
		if span.Empty() || !moved.Empty() && !p.areReworded(terms.Run{First: first, Last: end - 1}) {
			return shifted(moved, own.to.Start)
		}
	}
	return nowhere
}

// newTerms returns the new terms that begin and end where some earlier ones do. It reports false if a cut has gone.
func (p *places) newTerms(run terms.Run) (terms.Run, bool) {
	if p.ofRun(run) == nowhere {
		return terms.None, false
	}
	first, last := p.termAt(run.First, false), p.termAt(run.Last, true)
	return terms.Run{First: first, Last: last}, first >= 0 && last >= first
}

// termAt returns the new term that begins with an earlier one, or else ends with it, or -1.
func (p *places) termAt(earlier int, atEnd bool) int {
	span, fresh := p.terms[earlier], p.to.Terms
	if span.Empty() { // The k-th empty term at an offset stays the k-th.
		at := sort.Search(len(fresh), func(i int) bool { return fresh[i].Start >= span.Start })
		for k := earlier - 1; k >= 0 && p.terms[k] == span; k-- {
			at++
		}
		return indexIf(at < len(fresh) && fresh[at] == span, at)
	}
	if atEnd {
		at := sort.Search(len(fresh), func(i int) bool { return fresh[i].End >= span.End })
		return indexIf(at < len(fresh) && fresh[at].End == span.End, at)
	}
	at := sort.Search(len(fresh), func(i int) bool { return fresh[i].End > span.Start })
	return indexIf(at < len(fresh) && fresh[at].Start == span.Start, at)
}

func indexIf(found bool, index int) int {
	if !found {
		return -1
	}
	return index
}
