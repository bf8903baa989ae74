package align

import (
	"unicode"
	"unicode/utf8"
)

// This file mends the places that the table has chosen beside a gap, which cost it the same wherever the gap ends.

// widenGuesses gives a guess the rest of its word that no other token has. So "URL" lies on all of an address.
func (a *aligner) widenGuesses() {
	done := int32(0)
	for t := 0; t < len(a.places); t++ {
		p := a.places[t]
		if p.how.isGuess() {
			last := a.lastSharing(t)
			from, to := a.wordAround(p, done, a.nextPlaced(last))
			for ; t <= last; t++ {
				a.places[t].from, a.places[t].to = from, to
			}
			t = last
		}
		done = max(done, a.places[t].to)
	}
}

// nextPlaced returns where the first token after t that has a place begins, or the end of the text.
func (a *aligner) nextPlaced(t int) int32 {
	for _, p := range a.places[t+1:] {
		if p.how != unplaced {
			return p.from
		}
	}
	return int32(len(a.text.bytes))
}

// wordAround widens a place as far as there is no space, within some limits. It takes no punctuation at its ends, and
// nothing of a script without spaces.
func (a *aligner) wordAround(p place, start, end int32) (from, to int32) {
	flags := a.text.flags
	isUnspaced := func(at int32) bool {
		r, _ := utf8.DecodeRuneInString(a.text.bytes[at:])
		return kindOf(r) == ideograph
	}
	from, to = p.from, p.to
	for at := from; at > start && flags[at]&space == 0 && !isUnspaced(at-1); at-- {
		if flags[at-1]&wordy != 0 {
			from = at - 1
		}
	}
	inWord := false
	for at := to; at < end && flags[at]&space == 0 && !isUnspaced(at); at++ {
		if flags[at]&atomStart != 0 {
			inWord = flags[at]&wordy != 0
		}
		if inWord {
			to = at + 1
		}
	}
	return from, to
}

// dropForeignStops takes its place from the mark that ends a passage which the text lacks. The text's mark there ends
// other words.
func (a *aligner) dropForeignStops() {
	lost, done := 0, int32(0)
	for t, p := range a.places {
		if p.how == unplaced {
			lost++
			continue
		}
		if lost >= longRun && a.text.hasWord(done, p.from) {
			if first, _ := utf8.DecodeRuneInString(a.span(t, t+1)); unicode.Is(unicode.Terminal_Punctuation, first) {
				a.places[t] = place{}
			}
		}
		lost, done = 0, p.to
	}
}
