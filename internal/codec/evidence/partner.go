package evidence

import (
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/align"
)

// PartnerSize is as many bytes of a partner's text as are of use.
const PartnerSize = 32 << 10

// The evidence for tokens that all spell the partner's text, whose first do, and whose first begin it. The last two
// tell a header from a first token.
const (
	forAll, forFirst, forOpening = 8.0, 3.0, 4.0
	mostByPartner                = forAll + forFirst + forOpening
)

// A text is the letters and digits of a partner's text in lower case, which tools rarely disagree about.
type text string

func newText(s string) text {
	return text(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s[:min(len(s), PartnerSize)]))
}

// confirms returns the evidence that some tokens spell the text. A partner of another text gives none to any
// reading, so it does no harm.
func (t text) confirms(tokens []string) float64 {
	const (
		phrase      = 3 // tokens, which seldom stand together by chance
		mostPhrases = 40
	)
	var words []string
	for _, token := range tokens {
		// That the text lacks a model's "[CLS]" proves nothing.
		if word := newText(token); word != "" && !align.NeedsNoText(token) {
			words = append(words, string(word))
		}
		if len(words) == mostPhrases+phrase-1 {
			break
		}
	}
	if len(words) < 2 { // Any text begins with the first word of its first line.
		return 0
	}
	score, phrases := 0.0, max(1, len(words)-phrase+1)
	for i := range phrases {
		at := strings.Index(string(t), strings.Join(words[i:min(i+phrase, len(words))], ""))
		if at >= 0 {
			score += forAll / float64(phrases)
		}
		if at >= 0 && i == 0 {
			score += forFirst
		}
		if at == 0 && i == 0 {
			score += forOpening
		}
	}
	return score
}
