package records

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// This file finds the places of spans that are only a quote and a class, as ["Ada", "PER"] is.

// isQuoteAndClass reports false for a token with its tag, as ["Ada", "B-PER"] is.
func isQuoteAndClass(v *value) bool {
	return isStrings(v) && len(v.Items) == 2 && !isTagOrOutside(v.At(1))
}

// placeQuotes gives a field of such pairs its marks, if its key suggests spans.
// Each takes the next free place after the one before, or else the first free place.
func (b *body) placeQuotes(f *field) {
	const mostQuotes = 1000 // Each costs a search of the whole text.
	pairs := f.value.List()
	if !b.hasText || !f.hint.spans || !isListOf(f.value, isQuoteAndClass) || len(pairs) > mostQuotes {
		return
	}
	listed := map[string]int{}
	for _, pair := range pairs {
		listed[textOf(pair.At(0))]++
	}
	var marks []mark
	var missing []*value
	taken := map[standoff.Span]bool{}
	done := 0
	for _, pair := range pairs {
		quote := textOf(pair.At(0))
		places := b.occurrences(quote)
		isGuess := len(places) > listed[quote]
		places = slices.DeleteFunc(places, func(s standoff.Span) bool { return taken[s] })
		if len(places) == 0 {
			missing = append(missing, pair)
			continue
		}
		next := slices.IndexFunc(places, func(s standoff.Span) bool { return s.Start >= done })
		place := places[max(next, 0)]
		taken[place] = true
		done = place.End
		marks = append(marks, b.markOfQuote(pair, place, isGuess))
	}
	f.marks, f.unplaced, f.rest = marks, missing, nil
}

// occurrences returns the places where the text has a quote as whole words.
func (b *body) occurrences(quote string) (places []standoff.Span) {
	for from := 0; quote != ""; {
		at := strings.Index(b.text[from:], quote)
		if at < 0 {
			break
		}
		place := standoff.Span{Start: from + at, End: from + at + len(quote)}
		if edgeCost(b.text, place) < insideWordCost {
			places = append(places, place)
		}
		from = place.End
	}
	return places
}

// markOfQuote makes up a start, which is no part of the record and so leaves no hole.
func (b *body) markOfQuote(pair *value, place standoff.Span, isGuess bool) mark {
	from := utf8.RuneCountInString(b.text[:place.Start])
	start := &value{Kind: jsontree.Literal, Text: strconv.Itoa(from), Offset: pair.Offset, Taken: true}
	return mark{
		start: start, from: from, family: byCharacter, guessed: isGuess,
		holder: pair, quote: pair.At(0), context: context{depth: 1},
	}
}
