package align

import (
	"math"
	"slices"
	"strings"
)

// This file offers the groups that may begin at a cell.

// A group is some tokens and the atoms that they stand for.
type group struct {
	token, atom   int // the first of each, counted from the start of the piece
	tokens, atoms int
}

// tryExact offers the tokens from t on that spell whole atoms from k on, once folded. If that is one token, it
// returns the number of atoms.
func (tb *table) tryExact(best *move, t, k int) (spelled int) {
	tokens, atoms := tb.tokens.words[t:], tb.atoms.words[k:]
	if tb.forms.bytes[tokens[0].at] != tb.text.bytes[atoms[0].at] {
		return 0
	}
	n := tb.chain(piece{tb.first + t, tb.end, int(atoms[0].at), tb.to})
	if n == 0 {
		return 0
	}
	m := 1
	for atoms[m].at-atoms[0].at < tokens[n].at-tokens[0].at {
		m++
	}
	shared := min(tokens[n].start-tokens[0].start, atoms[m].start-atoms[0].start)
	for _, w := range tokens[:n] {
		shared -= int32(w.unknown)
	}
	score := exactScore(shared, n, &atoms[0], &atoms[m]) + tb.exactBonus + tb.at(t+n, k+m).scores[0]
	if strings.HasPrefix(tb.original[tb.text.start[atoms[0].at]:], tb.surface(tb.first+t)) {
		score++ // Of two tokens that fold alike, that which needs no folding is better.
	}
	if score > best.score && m <= math.MaxUint16 {
		*best = move{score, uint16(n), uint16(m), true}
	}
	if n > 1 {
		return 0
	}
	return m
}

// A run is one side of a group.
type run struct {
	words, length int32
	spaces        int32 // inside it
	unknown       int32 // symbols
	first, last   trait // of its first and its last character
	all           trait
	initial       symbol
}

// grow adds the next of some words, the first of which begins the run.
func (r *run) grow(words []word) {
	w := &words[r.words]
	if r.words == 0 {
		r.first = w.first
		r.initial = w.initial
	} else if w.flags&space != 0 {
		r.spaces++
	}
	r.spaces += int32(w.spaces)
	r.unknown += int32(w.unknown)
	r.last = w.last
	r.all |= w.traits
	r.words++
	r.length = words[r.words].start - words[0].start
}

func (r *run) has(t trait) bool { return r.all&t != 0 }

// tryRespelled offers the groups from token t and atom k on, whatever their resemblance: one token on several atoms,
// or several tokens within one word. None has fewer atoms than the token spells, so that no other takes its
// letters.
func (tb *table) tryRespelled(best *move, t, k, spelled int, end anchor) {
	const mostTokens, mostAtoms = 40, 1000
	tokens, atoms := tb.tokens.words[t:], tb.atoms.words[k:]
	if tokens[0].traits&isOptional != 0 {
		return
	}
	var own run
	var alike likeness
	for n, more := 1, true; more && n <= min(end.token-t, mostTokens); n++ {
		own.grow(tokens)
		alike.add(&tb.window, tb.tokens.of(t+n-1, t+n))
		more = false
		var other run
		for m := 1; m <= min(end.at-k, mostAtoms) && mayTake(&own, &other, &atoms[m-1]); m++ {
			other.grow(atoms)
			more = more || hasRoom(&other, &own)
			after := tb.at(t+n, k+m).scores[0]
			shared := alike.shared(other.length)
			highest := after + sharedScore*shared + fitScore
			if m < spelled || highest <= best.score {
				continue
			}
			score := tb.respelledScore(&own, &other, shared) + after
			if score <= best.score {
				continue
			}
			if shared < min(own.length, other.length) || tb.maySurround(group{t, k, n, m}, &other) {
				*best = move{score: score, tokens: uint16(n), atoms: uint16(m)}
			}
		}
	}
}

// slack is by how many symbols one side of a group may be the longer and still take another word.
const slack = 5

// mayTake reports whether the text of a group may take the next atom.
func mayTake(own, other *run, next *word) bool {
	if other.words == 0 {
		return true
	}
	isSameWord := next.flags&space == 0
	isUnspaced := other.has(hasIdeograph) || next.traits&hasIdeograph != 0
	switch {
	case own.words > 1 && own.has(hasUnknown):
		return isSameWord && !isUnspaced && own.unknown < own.length
	case own.words > 1:
		return isSameWord && !isUnspaced && other.length < own.length+slack
	case isSameWord && own.has(hasUnknown):
		return other.length < windowSize
	case isSameWord && isUnspaced:
		return other.length < own.length+slack
	case isSameWord:
		return other.length < own.length+2*slack
	case isSpoken(own, other):
		return hasRoom(own, other)
	}
	return other.length < own.length
}

// hasRoom reports whether one side of a group may stand for more words than the other has so far.
func hasRoom(one, other *run) bool {
	const wordsOfDigit, bytesOfCharacter = 2, 4
	switch {
	case isSpoken(one, other):
		return other.words < wordsOfDigit*(one.length+1)
	case other.has(hasUnknown):
		return other.words < bytesOfCharacter*one.length && other.length-other.unknown <= one.length
	}
	return other.length < one.length+slack
}

// isSpoken reports whether one side is a number, and the other may be its words.
func isSpoken(number, words *run) bool {
	return number.has(hasDigit) && words.has(isWord) && !words.has(hasDigit|hasUnknown)
}

// maySurround judges a group one side of which may be in the other letter for letter. Such a token is not stretched
// over more text, and no other token joins it, unless the source has that habit.
func (tb *table) maySurround(g group, text *run) bool {
	if g.tokens > 1 {
		token := tb.tokenThatIsAll(g)
		if token == g.token && tb.habits.fuses {
			return len(tb.tokens.of(token+1, token+g.tokens)) <= shortMorpheme
		}
		return token < 0
	}
	atom := tb.atomsThatAreAll(g)
	if atom == g.atom && tb.habits.inflects {
		return text.spaces == 0 && text.last&isWord != 0
	}
	return atom < 0
}

// tokenThatIsAll returns the token of a group that is all its text but for case, or -1. Accents count, since
// Portuguese "à" is two words "a".
func (tb *table) tokenThatIsAll(g group) int {
	text := tb.atoms.of(g.atom, g.atom+g.atoms)
	for t := g.token; t < g.token+g.tokens; t++ {
		surface := tb.surface(tb.first + t)
		if slices.Equal(tb.tokens.of(t, t+1), text) && strings.EqualFold(surface, tb.textOf(g.atom, g.atom+g.atoms)) {
			return t
		}
	}
	return -1
}

// atomsThatAreAll returns the first of some atoms of a group that spell its one token without the others, or -1.
func (tb *table) atomsThatAreAll(g group) int {
	token, end := tb.tokens.of(g.token, g.token+1), g.atom+g.atoms
	for first := g.atom; first < end; first++ {
		last := first
		for last+1 < end && len(tb.atoms.of(first, last+1)) < len(token) {
			last++
		}
		if last+1-first < g.atoms && slices.Equal(tb.atoms.of(first, last+1), token) {
			return first
		}
	}
	return -1
}

// textOf returns the original text of some atoms.
func (tb *table) textOf(first, end int) string {
	s := tb.spanOf(place{from: tb.atoms.words[first].at, to: tb.atoms.words[end].at})
	return tb.original[s.Start:diacriticsEnd(tb.original, s.End, len(tb.original))]
}
