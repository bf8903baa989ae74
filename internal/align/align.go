// Package align finds the places of tokens in a text that they may not spell exactly.
//
// Text and tokens are folded, so that what tools rewrite comes out alike. Passages that occur once
// on both sides then cut the work into small pieces, and each piece is solved by dynamic
// programming: first for tokens that are there, then for those that are respelled.
// docs/alignment.md has the rules.
package align

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/standoff"
)

// Options are the ways of aligning.
type Options struct {
	// Exact requires every token letter for letter, with only whitespace between them.
	Exact bool
	// Loose says that the spaces of the text are a guess, so that a token may run across them.
	Loose bool
}

// A Result is the places of tokens, in order and without overlap.
type Result struct {
	Spans     []standoff.Span
	Respelled []int           // tokens that the text spells otherwise
	Missing   []int           // tokens that have a form but no text, and are therefore empty
	Skipped   []standoff.Span // text that no token covers
}

// A Mismatch is the error for tokens that are not those of the text.
type Mismatch struct {
	Token  int // where they part; the number of tokens if the text goes on after them
	Offset int
	Reason string
	Forms  string // from there on
	Text   string
}

func (m *Mismatch) Error() string {
	return fmt.Sprintf("%s\n    this source: %s\n    the text:    %s", m.Reason, m.Forms, m.Text)
}

// Excerpt quotes the beginning of s.
func Excerpt(s string) string {
	if s == "" {
		return "(the end)"
	}
	return fmt.Sprintf("%.50q", s)
}

func mismatch(text string, forms []string, token, offset int, reason string) *Mismatch {
	rest := strings.Join(forms[token:min(token+20, len(forms))], " ")
	return &Mismatch{token, offset, reason, Excerpt(rest), Excerpt(text[skipSpace(text, offset):])}
}

// Tokens places forms in a text. An empty form is an empty token right after the one before it.
// The error is a *Mismatch.
func Tokens(text string, forms []string, options Options) (*Result, error) {
	spans := make([]standoff.Span, len(forms))
	token, offset := literally(text, forms, spans, options.Loose)
	if token == len(forms) && skipSpace(text, offset) == len(text) {
		return &Result{Spans: spans}, nil
	}
	if options.Exact {
		return nil, mismatch(text, forms, token, offset, "the tokens do not spell the text exactly; leave out --align exact to align them")
	}
	a := newAligner(text, forms, options.Loose)
	a.solve(piece{0, len(a.tokens), 0, len(a.text.bytes)}, anchorLength)
	if token, offset, reason := a.judge(); reason != "" {
		return nil, mismatch(text, forms, token, offset, reason)
	}
	return a.result(text, forms, spans), nil
}

// literally places forms until one is not next in the text, and returns where it stopped.
func literally(text string, forms []string, spans []standoff.Span, loose bool) (token, offset int) {
	for i, form := range forms {
		start, end := offset, endOf(text, offset, form, loose)
		for ; end < 0; end = endOf(text, start, form, loose) {
			r, n := utf8.DecodeRuneInString(text[start:])
			if !unicode.IsSpace(r) {
				return i, offset
			}
			start += n
		}
		spans[i], offset = standoff.Span{Start: start, End: end}, end
	}
	return len(forms), offset
}

// endOf returns the end of a form that stands at an offset, or -1. If loose, spaces may come into it.
func endOf(text string, at int, form string, loose bool) int {
	for i := range len(form) {
		if loose && i > 0 && at < len(text) && text[at] == ' ' && form[i] != ' ' {
			at++
		}
		if at == len(text) || text[at] != form[i] {
			return -1
		}
		at++
	}
	return at
}

// How a token came by its place.
const (
	unplaced = iota
	paired   // it stands where a word that it does not resemble does
	similar
	same
)

type place struct {
	from, to int32 // in the text's stream
	how      uint8
}

type aligner struct {
	text, forms stream
	tokens      []int32 // the forms that fold to something; "token" below means an index into this
	starts      []int32 // of each token in forms, and the end
	places      []place
	loose       bool
	folder      *folder
	table       table
}

func newAligner(text string, forms []string, loose bool) *aligner {
	f := newFolder(forms)
	a := &aligner{text: f.text(text), loose: loose, folder: f}
	a.forms, a.tokens, a.starts = f.forms(forms)
	a.places = make([]place, len(a.tokens))
	return a
}

// span returns the folded tokens from first up to end.
func (a *aligner) span(first, end int) string { return a.forms.bytes[a.starts[first]:a.starts[end]] }

// judge returns a reason if these are different texts, and the first place where they part for
// longer than a few tokens.
func (a *aligner) judge() (token, offset int, reason string) {
	found, breaks, parts, done := 0, 0, -1, int32(0)
	firstLost, streak := -1, 0
	for t, p := range a.places {
		broken := p.how < similar
		if !broken {
			if broken = found > 0 && p.from > done && a.hasWord(int(done), int(p.from)); broken {
				breaks++
			}
			found, done = found+1, p.to
		}
		if !broken {
			streak = max(0, streak-1)
			continue
		}
		if firstLost < 0 {
			firstLost = t
		}
		if streak == 0 && parts < 0 {
			token = t
		}
		if streak += 3; streak > 12 && parts < 0 {
			parts = token
		}
	}
	switch total := len(a.places); {
	case 5*found < 4*total:
		reason = fmt.Sprintf("these are different texts: only %d of %d tokens are found", found, total)
	case breaks >= 3 && 3*breaks > found:
		reason = "these are different texts: the tokens are found only scattered through the text"
	default:
		return 0, 0, ""
	}
	if parts < 0 {
		parts = firstLost
	}
	for t := parts - 1; t >= 0 && offset == 0; t-- {
		if a.places[t].how != unplaced {
			offset = int(a.text.end[a.places[t].to-1])
		}
	}
	return int(a.tokens[parts]), offset, reason
}

func (a *aligner) hasWord(from, to int) bool {
	for _, flag := range a.text.flags[from:to] {
		if flag&wordy != 0 {
			return true
		}
	}
	return false
}

// result turns places into spans, and places the tokens that fold to nothing.
func (a *aligner) result(text string, forms []string, spans []standoff.Span) *Result {
	r := &Result{Spans: spans}
	placed := make([]bool, len(forms))
	last := -1
	for t, p := range a.places {
		// Tokens share a word only if no other stands between them, which would then be out of order.
		i := a.tokens[t]
		if p.how != unplaced && (last < 0 || p.from != a.places[last].from || i == a.tokens[last]+1) {
			spans[i], placed[i], last = standoff.Span{Start: int(a.text.start[p.from]), End: int(a.text.end[p.to-1])}, true, t
		}
	}
	done, next := 0, 0
	for i, form := range forms {
		for next < len(forms) && (next <= i || !placed[next]) {
			next++
		}
		limit := len(text)
		if next < len(forms) {
			limit = spans[next].Start
		}
		if placed[i] {
			spans[i] = a.widen(text[:max(limit, spans[i].End)], done, form, spans[i])
		} else if spans[i] = a.blank(text[:max(limit, done)], done, form); spans[i].Empty() && form != "" {
			r.Missing = append(r.Missing, i)
		}
		s := spans[i]
		if !s.Empty() && s.Of(text) != form {
			r.Respelled = append(r.Respelled, i)
		}
		r.skip(text, done, s.Start)
		done = max(done, s.End)
	}
	r.skip(text, done, len(text))
	return r
}

func (r *Result) skip(text string, from, to int) {
	if from < to {
		if from = skipSpace(text[:to], from); from < to {
			r.Skipped = append(r.Skipped, standoff.Span{Start: from, End: from + len(strings.TrimSpace(text[from:to]))})
		}
	}
}

// widen takes into a span what folds to nothing at the edges of its form, if the text has it too.
func (a *aligner) widen(text string, done int, form string, s standoff.Span) standoff.Span {
	if s.End-s.Start == len(form) {
		return s
	}
	if lead := strings.Index(form, s.Of(text)); lead >= 0 && s.Start-lead >= done && strings.HasPrefix(text[s.Start-lead:], form) {
		wide := standoff.Span{Start: s.Start - lead, End: s.Start - lead + len(form)}
		if a.skipBlank(text, wide.Start, s.Start) == s.Start && a.skipBlank(text, s.End, wide.End) == wide.End {
			return wide
		}
	}
	return s
}

// skipBlank returns the first offset from at on, up to end, that folds to something.
func (a *aligner) skipBlank(text string, at, end int) int {
	for at < end {
		folded, _, n := a.folder.next(text[at:end])
		if folded != "" {
			break
		}
		at += n
	}
	return at
}

// blank places a token that has no place yet: on its own spelling if that folds to nothing and
// comes before any more text, and else as an empty token.
func (a *aligner) blank(text string, done int, form string) standoff.Span {
	const reach = 1024
	if form != "" {
		gap := text[done:a.skipBlank(text, done, min(len(text), done+len(form)+reach))]
		if at := strings.Index(gap, form); at >= 0 {
			return standoff.Span{Start: done + at, End: done + at + len(form)}
		}
	}
	return standoff.Span{Start: done, End: done}
}
