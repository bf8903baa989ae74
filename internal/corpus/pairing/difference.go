package pairing

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
)

// A difference is how far two texts are apart, as the aligner sees it.
type difference int

const (
	respelled difference = iota // Words are spelled differently or a few are dropped, as tools do.
	reworded                    // A few words are replaced by others.
	rewritten                   // Much of the text differs.
	otherText                   // The texts cannot be merged.
)

func differenceOf(a, b Document) difference {
	x, y := slices.Collect(a.Words), slices.Collect(b.Words)
	d := differenceFrom(strings.Join(x, " "), y)
	if d == otherText { // The aligner allows extra words in the text, but not among the tokens.
		return differenceFrom(strings.Join(y, " "), x)
	}
	return d
}

func lettersIn(s string) []rune {
	letters, _ := align.AppendLetters(nil, s, 0)
	return []rune(string(letters))
}

func differenceFrom(text string, words []string) difference {
	found, err := align.Tokens(text, words, align.Options{Loose: true})
	// One word in this many may be missing. A merge allows more, since there the user chose the pair.
	const mostMissing = 5
	if err != nil || mostMissing*len(found.Missing) > len(words) {
		return otherText
	}
	var added, dropped, replaced int // These count letters.
	for _, word := range found.Missing {
		added += len(lettersIn(words[word]))
	}
	for _, span := range found.Skipped {
		dropped += len(lettersIn(span.Of(text)))
	}
	for _, word := range found.Respelled {
		own, other := lettersIn(words[word]), lettersIn(found.Spans[word].Of(text))
		if !resembles(own, other) {
			replaced += max(len(own), len(other))
		}
	}
	const oneIn = 4 // A text is only reworded if at most one letter in this many is changed.
	switch {
	case oneIn*(max(added, dropped)+replaced) > len(lettersIn(text)):
		return rewritten
	case replaced > 0 || added > 0 && dropped > 0:
		return reworded
	}
	return respelled
}

// resembles reports whether two words begin or end alike in two thirds of their letters.
func resembles(a, b []rune) bool {
	shorter := min(len(a), len(b))
	same := 0
	for same < shorter && a[same] == b[same] {
		same++
	}
	for last := 1; same < shorter && a[len(a)-last] == b[len(b)-last]; last++ {
		same++
	}
	return 3*same >= 2*max(len(a), len(b))
}

// Alike reports whether two documents are one text, though a few of its words may differ.
func Alike(a, b Document) bool {
	return alikeInLength(a, b) && (Likeness(sketch(a), sketch(b)) >= surelyAlike || differenceOf(a, b) <= reworded)
}

// Covers reports whether a text has nearly all words of another, in their order.
func Covers(whole, part Document) bool {
	const mostOneIn = 4 // So many words may be missing or respelled.
	words := slices.Collect(part.Words)
	found, err := align.Tokens(strings.Join(slices.Collect(whole.Words), " "), words, align.Options{Loose: true})
	return err == nil && mostOneIn*(len(found.Missing)+len(found.Respelled)) <= len(words)
}
