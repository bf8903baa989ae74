package align

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

// This file divides the text of a group among its tokens, by their characters.

// A claim is the symbols of a group's text that a token got.
type claim struct {
	from, to int // half-open; to is 0 if it got none
	length   int // the token's symbols
	shared   int // those of them that the text has there
}

// isExact reports whether the token is there letter for letter.
func (c claim) isExact() bool { return c.shared == c.length && c.to-c.from == c.length }

// isWeak reports whether the text has no more than half of the token.
func (c claim) isWeak() bool { return 2*c.shared <= c.length }

// divide places the tokens of a group that do not spell its text.
func (tb *table) divide(g group) {
	var own, other run
	for range g.tokens {
		own.grow(tb.tokens.words[g.token:])
	}
	for range g.atoms {
		other.grow(tb.atoms.words[g.atom:])
	}
	tb.window.moveTo(&tb.atoms, g.atom)
	var alike likeness
	alike.add(&tb.window, tb.tokens.of(g.token, g.token+g.tokens))
	shared := alike.shared(other.length)
	how := methodOf(&own, &other, shared)
	if how == similar && !own.has(hasUnknown) {
		tb.seen.note(g)
	}

	at := tb.atoms.at[tb.atoms.words[g.atom].start:][:other.length+1]
	places := tb.places[tb.first+g.token:][:g.tokens]
	for i := range places {
		places[i] = place{at[0], at[other.length], how}
	}
	const largest = 250_000 // symbols of the tokens times those of the text
	isAllThere := shared == other.length
	if g.tokens == 1 || how != similar && !isAllThere || int(own.length)*int(other.length) > largest {
		return
	}
	claims := tb.claims(g, at)
	isSpelled := spell(claims, int(other.length))
	if how != similar && !isSpelled {
		return
	}
	isDivided := isSpelled || own.has(hasUnknown) || !tb.isFused(claims, at)
	fillBetween(claims, int(other.length), tb.habits.inflects)
	for i, c := range claims {
		places[i].how = similar
		if 2*c.shared < c.length && !own.has(hasUnknown) {
			places[i].how = guessed
		}
		if isDivided {
			places[i].from, places[i].to = at[c.from], at[characterEnd(at, c.to)]
		}
		isAdded := isSpelled && c.shared == 0 && c.length > shortMorpheme
		if isAdded || tb.tokens.words[g.token+i].traits&isOptional != 0 {
			places[i] = place{}
		}
	}
}

// shortMorpheme is the most symbols that a token may have and be in a word with no trace.
const shortMorpheme = 2

// spell reports whether several of some claims are exact, and have all of a text.
func spell(claims []claim, length int) bool {
	exact := 0
	for _, c := range claims {
		if c.isExact() {
			exact++
			length -= c.length
		}
	}
	return exact > 1 && length == 0
}

// methodOf says what the place of a group rests on. An unknown token says itself that it stands for anything.
func methodOf(own, other *run, shared int32) method {
	switch {
	case own.has(hasUnknown), resembles(own, other, shared):
		return similar
	case !own.has(isWord) && !other.has(isWord):
		return similar
	case isSpoken(own, other), isSpoken(other, own), areNumbers(own, other):
		return incomparable
	case other.all == isReadable, own.has(hasHan) != other.has(hasHan):
		return incomparable
	}
	return guessed
}

// characterEnd returns the first symbol from end on that begins a character.
func characterEnd(at []int32, end int) int {
	for at[end] == at[end-1] {
		end++
	}
	return end
}

// isFused reports whether words have melted into one, as "zu dem" have in "zum": they are longer than it, and little is
// left of one of them. Korean is left out, since dividing its syllables by their letters already gives each to all
// tokens that have a part in it.
func (tb *table) isFused(claims []claim, at []int32) bool {
	const mostWords = 3
	length := 0
	for _, c := range claims {
		length += c.length
	}
	first, _ := utf8.DecodeRuneInString(tb.text.bytes[at[0]:])
	return len(claims) <= mostWords && length >= len(at) && slices.ContainsFunc(claims, claim.isWeak) &&
		!unicode.Is(unicode.Hangul, first)
}

// claims aligns the symbols of a group, and returns what each token got. at has the character of each
// symbol of the text.
func (tb *table) claims(g group, at []int32) []claim {
	const sameScore, replacedScore, extraScore = 8, -2, -4
	own, text := tb.tokens.of(g.token, g.token+g.tokens), tb.atoms.of(g.atom, g.atom+g.atoms)
	claims := make([]claim, g.tokens)
	owners := make([]int, 0, len(own)) // by symbol, its token
	for i := range claims {
		claims[i].length = len(tb.tokens.of(g.token+i, g.token+i+1))
		for range claims[i].length {
			owners = append(owners, i)
		}
	}
	pairScore := func(i, j int) (score int32) {
		if own[i] == anySymbol {
			return 0
		}
		// A token had best begin where a character does, and better still where an atom does.
		startsToken, startsCharacter := i == 0 || owners[i] != owners[i-1], j == 0 || at[j] != at[j-1]
		if startsToken && startsCharacter {
			score = 1 + int32(tb.text.flags[at[j]]&atomStart)
		}
		if own[i] == text[j] {
			return score + sameScore
		}
		return score + replacedScore
	}

	width := len(text) + 1
	best := make([]int32, (len(own)+1)*width) // the score from a symbol of each side on
	for i := len(own); i >= 0; i-- {
		for j := len(text); j >= 0; j-- {
			c := i*width + j
			if i == len(own) || j == len(text) {
				best[c] = extraScore * int32(len(own)-i+len(text)-j)
			} else {
				best[c] = max(best[c+width+1]+pairScore(i, j), best[c+width]+extraScore, best[c+1]+extraScore)
			}
		}
	}
	for i, j := 0, 0; i < len(own); {
		c := i*width + j
		switch {
		case j < len(text) && best[c] == best[c+width+1]+pairScore(i, j):
			claims[owners[i]].take(j, own[i] == text[j])
			i, j = i+1, j+1
		case j == len(text) || best[c] == best[c+width]+extraScore:
			if own[i] == anySymbol && j > 0 { // it is another byte of the same character
				claims[owners[i]].take(j-1, false)
			}
			i++
		default:
			j++
		}
	}
	return claims
}

func (c *claim) take(j int, isShared bool) {
	if c.to == 0 {
		c.from = j
	}
	c.to = j + 1
	if isShared {
		c.shared++
	}
}

// fillBetween gives the symbols that no token got to the tokens beside them. One that is there letter for letter gets
// none, unless the source inflects, and then the longer of two is taken for the stem.
//
// A token that got nothing has what its neighbours leave, or else shares the symbol beside it.
func fillBetween(claims []claim, length int, inflects bool) {
	done := 0
	for i := range claims {
		c, later := &claims[i], claims[i+1:]
		next := length
		if n := slices.IndexFunc(later, func(c claim) bool { return c.to > 0 }); n >= 0 {
			next = later[n].from
		}
		switch {
		case c.to == 0 && done < next:
			c.from, c.to = done, next
		case c.to == 0:
			c.from = max(0, done-1)
			c.to = c.from + 1
		case !c.isExact() || inflects:
			c.from = min(c.from, done)
			nextTakesRest := len(later) > 0 && (later[0].to == 0 || inflects && later[0].length > c.length)
			if !nextTakesRest {
				c.to = max(c.to, next)
			}
		}
		done = c.to
	}
}
