package align

import (
	"unicode"
	"unicode/utf8"
)

// This file mends the places in and beside gaps. The table does not count what a gap holds, or see where a word ends.

// pairGaps places a few tokens that resemble nothing, if the text between their neighbours has just as many words.
func (a *aligner) pairGaps() {
	const most = 6 // Longer passages that differ have the same length by chance too often.
	var lost []int
	done := int32(0)
	pair := func(end int32) {
		if len(lost) > 0 && len(lost) <= most && !a.pair(lost, done, end, space) {
			a.pair(lost, done, end, atomStart)
		}
		lost = lost[:0]
	}
	for t, p := range a.places {
		if p.how != unplaced {
			pair(p.from)
			done = p.to
		} else if a.roleOf(t) != optional {
			lost = append(lost, t)
		}
	}
	pair(int32(len(a.text.bytes)))
}

// pair cuts some text at one kind of boundary, and guesses that each token is on one part. It does nothing unless
// there is a word for each word and a sign for each sign.
func (a *aligner) pair(tokens []int, from, to int32, boundary uint8) bool {
	if from >= to || a.text.flags[from]&a.text.flags[to]&atomStart == 0 {
		return false
	}
	edges := []int32{from}
	for at := from + 1; at < to && len(edges) <= len(tokens); at++ {
		if a.text.flags[at]&boundary != 0 {
			edges = append(edges, at)
		}
	}
	if len(edges) != len(tokens) {
		return false
	}
	edges = append(edges, to)
	for i, t := range tokens {
		if a.forms.hasWord(a.starts[t], a.starts[t+1]) != a.text.hasWord(edges[i], edges[i+1]) {
			return false
		}
	}
	for i, t := range tokens {
		a.places[t] = place{edges[i], edges[i+1], guessed}
		if a.span(t, t+1) == a.text.bytes[edges[i]:edges[i+1]] && !a.text.hasWord(edges[i], edges[i+1]) {
			a.places[t].how = same
		}
	}
	return true
}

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
	atomIsWord := false
	for at := to; at < end && flags[at]&space == 0 && !isUnspaced(at); at++ {
		if flags[at]&atomStart != 0 {
			atomIsWord = flags[at]&wordy != 0
		}
		if atomIsWord {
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
