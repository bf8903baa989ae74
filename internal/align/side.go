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
	endsWord   // an apostrophe between two words, or the hyphen of a word that is broken at the end of a line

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
	if r != '`' && unicode.IsSymbol(r) || strings.ContainsRune("%&#@§‰", r) {
		return isReadable
	}
	return 0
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
		w := word{start: int32(len(s.symbols)), at: a.starts[t]}
		if a.roleOf(t) == optional {
			w.traits = isOptional
		}
		isFirst := true
		for form := a.units.surfaces[a.tokens[t]]; form != ""; {
			folded, r, size := a.folder.next(form)
			form = form[size:]
			s.symbols = a.romanizer.append(s.symbols, r)
			if folded != "" {
				w.last = traitOf(r)
				if w.last == hasUnknown {
					w.unknown++
				}
				if isFirst {
					w.first = w.last
				}
				isFirst = false
				w.traits |= w.last
			} else if separates(r) && form != "" && len(s.symbols) > int(w.start) {
				w.spaces++
			}
		}
		if int(w.start) < len(s.symbols) {
			w.initial = s.symbols[w.start]
		}
		s.words = append(s.words, w)
	}
	s.words = append(s.words, word{start: int32(len(s.symbols)), at: a.starts[p.end]})
}

// readAtoms fills a side with the atoms of a piece.
func (a *aligner) readAtoms(s *side, p piece) {
	s.reset(p.end-p.first, p.to-p.from)
	s.at = slices.Grow(s.at[:0], p.to-p.from+1)
	for at := p.from; at < p.to; {
		rest := a.original[a.text.start[at]:]
		folded, r, size := a.folder.next(rest)
		if flags := a.text.flags[at]; flags&atomStart != 0 {
			if a.continuesBrokenWord(at) {
				flags &^= space
			}
			t := traitOf(r)
			s.words = append(s.words, word{start: int32(len(s.symbols)), at: int32(at), traits: t, first: t, last: t, flags: flags})
		}
		s.symbols = a.romanizer.append(s.symbols, r)
		for _, sign := range rest[size:signsEnd(rest, size, len(rest))] {
			s.symbols = a.romanizer.append(s.symbols, sign)
		}
		if len(s.symbols) == len(s.at) { // each character needs a place
			s.symbols = append(s.symbols, anySymbol)
		}
		for len(s.at) < len(s.symbols) {
			s.at = append(s.at, int32(at))
		}
		at += len(folded)
	}
	s.words = append(s.words, word{start: int32(len(s.symbols)), at: int32(p.to), flags: a.text.flags[p.to]})
	s.at = append(s.at, int32(p.to))
	for k := range s.len() {
		w, next := &s.words[k], &s.words[k+1]
		w.initial = s.symbols[w.start]
		isInsideWord := (w.flags|next.flags)&space == 0 && next.traits&hasLetter != 0
		switch sign := a.text.bytes[w.at:next.at]; {
		case isInsideWord && sign == "'", isInsideWord && sign == "-" && next.flags&newline != 0:
			w.traits = endsWord
			w.last = endsWord
		case next.traits&hasDigit != 0 && strings.Contains(".-/:", sign):
			w.traits = isReadable
		}
	}
}

// continuesBrokenWord reports whether an atom begins a line, after a word with a hyphen.
func (a *aligner) continuesBrokenWord(at int) bool {
	return at > 1 && a.text.flags[at]&newline != 0 && a.text.bytes[at-1] == '-' && a.text.flags[at-1]&space == 0
}
