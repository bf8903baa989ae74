package align

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A word is a token, or an atom of the text, as it is compared with others.
type word struct {
	start           int32 // in the symbols of its side
	at              int32 // in its stream
	traits          trait
	initial         symbol
	first, last     trait // of its first and its last character
	flags           uint8 // of an atom: what stands before it
	spaces, unknown uint8 // of a token: the spaces inside it, and its symbols that may be any
}

// A trait says what a word is made of. One that is only punctuation has none.
type trait uint8

const (
	hasLetter trait = 1 << iota
	hasDigit
	hasIdeograph
	hasHan
	hasUnknown // such as [UNK] or U+FFFD
	isOptional
	isReadable // a sign that is read as a word, such as "%"
	inWord     // an apostrophe that belongs to a word, or the hyphen of one that is broken at the end of a line

	isWord = hasLetter | hasDigit | hasIdeograph | hasUnknown
)

func traitOf(r rune) trait {
	if r == utf8.RuneError {
		return hasUnknown
	}
	switch kindOf(r) {
	case letter:
		return hasLetter
	case digit:
		return hasDigit
	case ideograph:
		if characterOf(r).isHan {
			return hasIdeograph | hasHan
		}
		return hasIdeograph
	}
	if isPunctuation(r) {
		return 0
	}
	return isReadable
}

// isPunctuation reports whether a sign parts sentences, clauses or quotations, and so is no word.
func isPunctuation(r rune) bool {
	return strings.ContainsRune("`´…¿¡·•*", r) ||
		unicode.In(r, unicode.Terminal_Punctuation, unicode.Quotation_Mark, unicode.Pd, unicode.Ps, unicode.Pe)
}

// A side is the tokens or the atoms of a piece, romanized.
type side struct {
	symbols []symbol
	words   []word  // and one for the end
	at      []int32 // of a text: by symbol, where its character is in the stream
}

func (s *side) len() int { return len(s.words) - 1 }

// of returns the symbols of the words from first up to end.
func (s *side) of(first, end int) []symbol { return s.symbols[s.words[first].start:s.words[end].start] }

// reset empties a side, and makes room for about so many words and symbols.
func (s *side) reset(words, symbols int) {
	s.words = slices.Grow(s.words[:0], words+1)
	s.symbols = slices.Grow(s.symbols[:0], symbols)
}

// readTokens fills a side with the tokens of a piece.
func (a *aligner) readTokens(s *side, p piece) {
	s.reset(p.end-p.first, int(a.starts[p.end]-a.starts[p.first]))
	for t := p.first; t < p.end; t++ {
		a.readToken(s, t)
	}
	s.words = append(s.words, word{start: int32(len(s.symbols)), at: a.starts[p.end]})
}

func (a *aligner) readToken(s *side, t int) {
	w := word{start: int32(len(s.symbols)), at: a.starts[t]}
	if a.roleOf(t) == optional {
		w.traits = isOptional
	}
	hasBegun := false
	for form := a.surface(t); form != ""; {
		folded, r, size := a.folder.next(form)
		form = form[size:]
		s.symbols = a.romanizer.append(s.symbols, r)
		if folded == "" {
			if isInside := hasBegun && form != ""; isInside && separates(r) {
				w.spaces++
			}
			continue
		}
		w.last = traitOf(r)
		w.traits |= w.last
		if w.last == hasUnknown {
			w.unknown++
		}
		if !hasBegun {
			w.first, hasBegun = w.last, true
		}
	}
	if w.traits&isOptional != 0 && isTrace(a.surface(t)) { // Its letters are none of a word's.
		s.symbols = s.symbols[:w.start]
	}
	if int(w.start) < len(s.symbols) {
		w.initial = s.symbols[w.start]
	}
	s.words = append(s.words, w)
}

// readAtoms fills a side with the atoms of a piece.
func (a *aligner) readAtoms(s *side, p piece) {
	s.reset(p.end-p.first, p.to-p.from)
	s.at = slices.Grow(s.at[:0], p.to-p.from+1)
	for at := p.from; at < p.to; {
		start := len(s.symbols)
		rest := a.original[a.text.start[at]:]
		folded, r, size := a.folder.next(rest)
		s.symbols = a.romanizer.append(s.symbols, r)
		for _, diacritic := range rest[size:diacriticsEnd(rest, size, len(rest))] {
			s.symbols = a.romanizer.append(s.symbols, diacritic)
		}
		if len(s.symbols) == start { // Each character needs a place.
			s.symbols = append(s.symbols, anySymbol)
		}
		for len(s.at) < len(s.symbols) {
			s.at = append(s.at, int32(at))
		}
		if a.text.flags[at]&atomStart != 0 {
			t := traitOf(r)
			s.words = append(s.words, word{
				start: int32(start), at: int32(at), initial: s.symbols[start],
				traits: t, first: t, last: t, flags: a.text.flags[at],
			})
		}
		at += len(folded)
	}
	s.words = append(s.words, word{start: int32(len(s.symbols)), at: int32(p.to), flags: a.text.flags[p.to]})
	s.at = append(s.at, int32(p.to))
	for k := range s.len() {
		a.readSign(&s.words[k], &s.words[k+1])
	}
}

// readSign notes what an atom is if it is a sign that belongs with a word or a number.
func (a *aligner) readSign(w, next *word) {
	isAfterWord, isBeforeWord := w.flags&space == 0, next.traits&hasLetter != 0
	isInsideWord := isAfterWord && isBeforeWord && next.flags&space == 0
	sign := a.text.bytes[w.at:next.at]
	switch {
	case sign == "-" && isAfterWord && isBeforeWord && next.flags&newline != 0:
		w.traits, w.last = inWord, inWord
		next.flags &^= space
	case sign == "'" && isInsideWord && beginsWithConsonant(next): // as in "'re"
		w.first = inWord
	case sign == "'" && isInsideWord: // as in "l'"
		w.last = inWord
	case sign == "." && isInsideWord:
		w.traits = isReadable
	case next.traits&hasDigit != 0 && slices.Contains([]string{".", "-", "/", ":"}, sign):
		w.traits = isReadable
	}
}

func beginsWithConsonant(w *word) bool {
	return w.initial < firstSound && !strings.ContainsRune("aeiouyh", rune(w.initial))
}
