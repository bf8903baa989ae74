package align

import (
	"unicode"
	"unicode/utf8"
)

// habits are what a source's tokens do so often that it is the likelier reading wherever there is a doubt.
type habits struct {
	keepsSigns bool // they have the text's punctuation, so a sign beside a respelled token may be a part of it
	inflects   bool // they are often respelled, as lemmas are, so a token may lack the ending of its word
	fuses      bool // they often melt into one word, as morphemes do, so a token may have left no trace in it

	seen      evidence
	isSettled bool // no more are learnt
}

// evidence counts the tokens that resemble their text and do not spell it, and those of them that share it.
type evidence struct{ respelled, fused int }

func (e *evidence) note(g group) {
	e.respelled += g.tokens
	if g.tokens > 1 {
		e.fused += g.tokens
	}
}

func (e *evidence) add(other evidence) {
	e.respelled += other.respelled
	e.fused += other.fused
}

// learn reports whether so many tokens have shown a new habit. The counts then begin again.
func (h *habits) learn(tokens int) bool {
	const least, oneIn = 20, 20
	isHabit := func(n int) bool { return n >= least && n*oneIn >= tokens }
	inflects, fuses := h.inflects || isHabit(h.seen.respelled), h.fuses || isHabit(h.seen.fused)
	isNew := inflects != h.inflects || fuses != h.fuses
	if h.isSettled || !isNew {
		return false
	}
	h.inflects, h.fuses, h.seen = inflects, fuses, evidence{}
	return true
}

// keepsSigns reports whether folded tokens have about as much punctuation as a folded text, for their length.
func keepsSigns(tokens, text string) bool {
	const sample = 1 << 14
	const most = 0.6 // A tool keeps nearly all signs or nearly none, so the line is drawn near the middle.
	share := func(s string) float64 {
		s = s[:min(len(s), sample)]
		signs := 0
		for _, r := range s {
			if unicode.IsPunct(r) {
				signs++
			}
		}
		return float64(signs) / float64(utf8.RuneCountInString(s))
	}
	return share(tokens) > most*share(text)
}
