package merge

import (
	"errors"
	"sort"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// alignTokens aligns the pieces that an input's tokens and words cut its text into. The tokens alone
// would not do, since they may overlap, be out of order, or leave most of the text out.
func (in *input) alignTokens(own *ownText) error {
	var lists [][]standoff.Span
	for _, t := range own.tokens {
		lists = append(lists, t.own)
	}
	words := terms.AppendWords(nil, own.body, standoff.Span{End: len(own.body)})
	pieces, runs := terms.Cut(own.body, append(lists, words))
	forms := make([]string, len(pieces))
	for i, piece := range pieces {
		forms[i] = piece.Of(own.body)
	}
	var options align.Options
	if origin := in.doc.Origin(); origin != nil {
		options.Optional = func(i int) bool {
			return origin.Aside.Start <= pieces[i].Start && pieces[i].End <= origin.Aside.End
		}
	}
	found, err := align.Tokens(own.shared.Body, forms, options)
	if mismatch, ok := errors.AsType[*align.Mismatch](err); ok {
		return own.problemAt(pieces[mismatch.Token].Start, "%v", err)
	}
	for i, t := range own.tokens {
		t.shared = terms.Spans(runs[i], found.Spans)
	}
	own.edits = align.Diff(own.shared.Body, own.body, found.Spans, pieces)
	// The counts are of the tokens, each of which may be several pieces.
	line := func(piece int) int { return own.lineAt(pieces[min(piece, len(pieces)-1)].Start) }
	if origin := in.doc.Origin(); origin != nil {
		line = func(piece int) int {
			tokens := runs[len(own.tokens)-1] // any segments come before them
			token := sort.Search(len(tokens), func(i int) bool { return tokens[i].Last >= piece })
			return origin.Line(own.firstToken + token)
		}
	}
	before := in.placement
	in.noteAlignment(found, own.shared.Body, forms, in.fileOf(own), line)
	in.placement.Respelled, in.placement.Missing = before.Respelled, before.Missing
	for _, t := range own.tokens {
		for i, span := range t.shared {
			if t.segments {
				break
			}
			if span.Empty() && !t.own[i].Empty() {
				in.placement.Missing++
			} else if !span.Empty() && span.Of(own.shared.Body) != t.own[i].Of(own.body) {
				in.placement.Respelled++
			}
		}
	}
	return nil
}
