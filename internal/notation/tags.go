// Package notation reads and writes the ways in which values of tokens spell spans: tags such as B-PER,
// and brackets such as "(12" and "(PER*".
package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Span is some tokens with a class. A mention has an entity, and may have gaps.
type Span struct {
	Tokens        []terms.Run
	Label, Entity string
}

// A Column is the values of one feature.
type Column struct {
	Len int
	// At returns a value and its token. Tokens ascend, and one without a value is left out.
	At func(i int) (token int, value string)
	// StartsSentence tells where a run of tags must end.
	StartsSentence func(token int) bool
	// Textless, which may be nil, reports whether a token has no text of its own: it is empty, or covers the
	// text of the one before it. Without a tag, such a token does not end a run.
	Textless func(token int) bool
}

// A Flaw is a place where values do not follow their notation.
type Flaw struct {
	Token   int
	Message string
}

// cutTag returns the prefix and the class of a tag. L, U and M come out as E, S and I, and what is
// outside any span as O.
func cutTag(tag string) (prefix byte, label string, ok bool) {
	if tag == "O" || tag == "_" || tag == "-" || tag == "" {
		return 'O', "", true
	}
	at := strings.IndexByte("BIESLUM", tag[0])
	if at < 0 || len(tag) == 2 || len(tag) > 2 && tag[1] != '-' && tag[1] != '_' || len(tag) == 1 && at > 1 {
		return 'O', "", false
	}
	return "BIESESI"[at], tag[min(2, len(tag)):], true
}

// IsTags reports whether a column is tags: nine in ten of its values are, and some mark a span or are O.
func (c Column) IsTags() bool {
	const allowance = 10
	others, marking, classes := 0, 0, 0
	for i := range c.Len {
		_, value := c.At(i)
		prefix, label, ok := cutTag(value)
		switch {
		case !ok:
			others++
		case label != "" || value == "O":
			classes++
		case prefix != 'O':
			marking++
		}
		if others > allowance+i/10 {
			return false
		}
	}
	return classes > 0 && others*10 <= c.Len && others < classes+marking
}

// TagSpans returns the spans that tags spell, as conlleval reads them, and the ill-formed places.
func (c Column) TagSpans() (spans []Span, flaws []Flaw) {
	var bare, unclosed []Flaw // spans that begin without B, and that end without E
	var closes, begins int    // tags E or S, and tags B that no span of their class precedes
	previous, previousLabel, previousToken := byte('O'), "", -1
	for i := range c.Len {
		token, value := c.At(i)
		prefix, label, ok := cutTag(value)
		if !ok {
			flaws = append(flaws, Flaw{token, fmt.Sprintf("%q is no tag, and is taken for O", value)})
		}
		adjacent := c.follows(token, previousToken) && !c.StartsSentence(token) && label == previousLabel
		open := previous == 'B' || previous == 'I'
		continues := open && adjacent && (prefix == 'I' || prefix == 'E')
		if open && !continues {
			unclosed = append(unclosed, Flaw{
				previousToken, "a span of " + previousLabel + " has no last tag, and ends here",
			})
		}
		switch {
		case continues:
			spans[len(spans)-1].Tokens[0].Last = token
		case prefix == 'I' || prefix == 'E':
			bare = append(bare, Flaw{token, value + " continues no span, and is taken to begin one"})
			fallthrough
		case prefix != 'O':
			spans = append(spans, Span{Tokens: []terms.Run{{First: token, Last: token}}, Label: label})
		}
		if prefix == 'E' || prefix == 'S' {
			closes++
		} else if prefix == 'B' && (!open || !adjacent) {
			begins++
		}
		previous = prefix
		previousLabel = label
		previousToken = token
	}
	if begins >= len(bare) { // otherwise the scheme is IOB1, where most spans begin with I
		flaws = append(flaws, bare...)
	}
	if closes > len(unclosed) {
		flaws = append(flaws, unclosed...)
	}
	slices.SortStableFunc(flaws, func(a, b Flaw) int { return a.Token - b.Token })
	return spans, flaws
}

// IsClasses reports whether a column has O and bare classes, as CoreNLP writes entities.
func (c Column) IsClasses() bool {
	outside := false
	for i := range c.Len {
		_, value := c.At(i)
		outside = outside || value == "O"
		if strings.TrimFunc(value, func(r rune) bool { return r == '_' || unicode.IsLetter(r) }) != "" {
			return false
		}
	}
	return outside
}

// ClassSpans returns a span for each run of one class.
func (c Column) ClassSpans() []Span {
	tags := c
	tags.At = func(i int) (int, string) {
		token, value := c.At(i)
		if value != "O" && value != "_" && value != "" {
			value = "I-" + value
		}
		return token, value
	}
	spans, _ := tags.TagSpans() // which has only the flaws of other schemes
	return spans
}

func (c Column) follows(token, previous int) bool {
	for token > previous+1 && c.Textless != nil && c.Textless(token-1) && !c.StartsSentence(token-1) {
		token--
	}
	return token == previous+1
}

// A Scheme is a way of writing tags.
type Scheme string

// The schemes.
const (
	IOB2  Scheme = "iob2"
	IOB1  Scheme = "iob1"
	IOBES Scheme = "iobes"
	BILOU Scheme = "bilou"
)

// Schemes are the names of all schemes, the usual one first.
var Schemes = []string{string(IOB2), string(IOB1), string(IOBES), string(BILOU)}

// Write writes the tags of a span, given a slice for its tokens. touches says that a span of the same
// class ends right before it.
func (s Scheme) Write(tags []string, label string, touches bool) {
	first, last, single := "B-", "I-", "B-"
	switch {
	case s == IOB1 && !touches:
		first, single = "I-", "I-"
	case s == IOBES:
		last, single = "E-", "S-"
	case s == BILOU:
		last, single = "L-", "U-"
	}
	if len(tags) == 1 {
		tags[0] = single + label
		return
	}
	inside := "I-" + label
	for i := range tags {
		tags[i] = inside
	}
	tags[0] = first + label
	tags[len(tags)-1] = last + label
}
