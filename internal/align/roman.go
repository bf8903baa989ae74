package align

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gosimple/unidecode"
	"golang.org/x/text/unicode/norm"
)

// This file spells words in the one alphabet in which their resemblance is measured.

// A symbol is a letter of that alphabet: an ASCII character, or a hash of a character that has no spelling in ASCII.
type symbol uint16

const (
	anySymbol    = 0                   // stands for what a tool did not know, or a decoder lost
	hashes       = 448                 // of one kind
	firstSound   = utf8.RuneSelf       // the hashes of how Han characters are read
	firstShape   = firstSound + hashes // the hashes of characters
	alphabetSize = firstShape + hashes
)

// A romanizer spells characters as symbols. Other scripts become Latin, so that a transliteration resembles its
// original, katakana resembles hiragana, and a syllable resembles another with the same consonant.
//
// A Han character becomes two hashes, of its reading and of itself. So its simplified form shares half of it.
type romanizer struct {
	readsHan bool // Han characters become their readings, since only one side has them
}

var spellings, readings runeCache[[]symbol]

// append appends the symbols of a character.
func (z romanizer) append(symbols []symbol, r rune) []symbol {
	switch {
	case r < utf8.RuneSelf:
		return appendASCII(symbols, asciiFolds[r])
	case z.readsHan:
		return append(symbols, *readings.get(r, z.spell)...)
	}
	return append(symbols, *spellings.get(r, z.spell)...)
}

func (z romanizer) spell(r rune) []symbol {
	c := characterOf(r)
	var symbols []symbol
	switch {
	case r == utf8.RuneError:
		return []symbol{anySymbol}
	case isVowelSign(r):
		return appendASCII(nil, romanized(string(r)))
	case c.folded == "":
		return nil
	case len(c.folded) == utf8.RuneCountInString(c.folded):
		return appendASCII(nil, c.folded)
	case c.isHan && !z.readsHan:
		return []symbol{firstSound + hash(romanized(c.folded)), firstShape + hash(c.folded)}
	case isWordy(r):
		symbols = appendASCII(nil, romanized(norm.NFKC.String(string(r))))
	}
	if symbols == nil && c.kind == letter && unicode.In(r, unicode.Arabic, unicode.Hebrew) {
		return []symbol{'a'} // The letters without a spelling, such as alef, carry a vowel.
	}
	if symbols == nil {
		return []symbol{firstShape + hash(c.folded)}
	}
	return symbols
}

// isVowelSign reports whether r is a sign of a script of South or Southeast Asia. Those scripts always write their
// vowels so, while Arabic and Hebrew mostly leave them out.
func isVowelSign(r rune) bool {
	const devanagari, khmerEnd = 0x0900, 0x1800
	return devanagari <= r && r < khmerEnd && unicode.IsMark(r)
}

// romanized returns small Latin letters and digits for a character. Doubled letters, which stand for length or for
// a variant of a sound, are written once.
func romanized(character string) string {
	var letters []byte
	for _, c := range []byte(strings.ToLower(unidecode.Unidecode(character))) {
		doubled := len(letters) > 0 && letters[len(letters)-1] == c
		if isASCIIWordy(c) && !doubled {
			letters = append(letters, c)
		}
	}
	return string(letters)
}

func appendASCII(symbols []symbol, s string) []symbol {
	for i := range len(s) {
		symbols = append(symbols, symbol(s[i]))
	}
	return symbols
}

func hash(s string) symbol {
	const prime = 16777619
	var h uint32
	for _, r := range s {
		h = (h ^ uint32(r)) * prime
	}
	return symbol(h % hashes)
}

// onlyOneHasHan reports whether one of two folded texts is written in Han characters, and the other is not.
func onlyOneHasHan(a, b string) bool {
	const sample, times = 1 << 14, 10
	count := func(s string) (n int) {
		for _, r := range s[:min(len(s), sample)] {
			if characterOf(r).isHan {
				n++
			}
		}
		return n
	}
	x, y := count(a), count(b)
	return max(x, y) > times*min(x, y)
}
