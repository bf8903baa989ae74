package align

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// escapes are what tools write for characters that their formats reserve.
var escapes = [...][2]string{
	{"-LRB-", "("}, {"-RRB-", ")"}, {"-LSB-", "["}, {"-RSB-", "]"}, {"-LCB-", "{"}, {"-RCB-", "}"},
	{`\/`, "/"}, {`\*`, "*"},
}

// escapeAt returns the meaning and length of the escape or entity that begins s, or 0.
func escapeAt(s string) (string, int) {
	switch s[0] {
	case '-', '\\':
		for _, e := range escapes {
			if len(s) >= len(e[0]) && strings.EqualFold(s[:len(e[0])], e[0]) {
				return e[1], len(e[0])
			}
		}
	case '&':
		if n := strings.IndexByte(s[:min(len(s), 10)], ';') + 1; n > 3 {
			if meaning := html.UnescapeString(s[:n]); utf8.RuneCountInString(meaning) == 1 {
				return meaning, n
			}
		}
	}
	return "", 0
}

// A folder spells characters so that what tools rewrite comes out alike. Whitespace, underscores
// and invisible characters come out as nothing.
type folder struct {
	literal map[string]bool // escapes that the tool cuts apart, and so did not see as such
	cache   map[rune]string
}

func newFolder(forms []string) *folder {
	f := &folder{literal: map[string]bool{}, cache: map[rune]string{}}
	for i, form := range forms {
		at := strings.LastIndexAny(form, `-\&`)
		if at < 0 || len(form)-at > 9 {
			continue
		}
		joined := form[at:] + strings.Join(forms[i+1:min(i+4, len(forms))], "")
		if _, n := escapeAt(joined); n > len(form)-at {
			f.literal[joined[:n]] = true
		}
	}
	return f
}

var asciiFolds = func() (folds [utf8.RuneSelf]string) {
	for r := range folds {
		folds[r] = foldRune(rune(r))
	}
	return folds
}()

// next folds the character or escape that begins s, and returns its length.
func (f *folder) next(s string) (folded string, r rune, n int) {
	meaning, n := escapeAt(s)
	if n == 0 || f.literal[s[:n]] {
		r, n = utf8.DecodeRuneInString(s)
	} else {
		r, _ = utf8.DecodeRuneInString(meaning)
	}
	if r < utf8.RuneSelf {
		return asciiFolds[r], r, n
	}
	folded, ok := f.cache[r]
	if !ok {
		folded = foldRune(r)
		f.cache[r] = folded
	}
	return folded, r, n
}

func foldRune(r rune) string {
	switch {
	case separates(r) || invisible(r):
		return ""
	case strings.ContainsRune("'`´‘’‚‛‹›′ʼ＇", r):
		return "'"
	case strings.ContainsRune("\"“”„‟«»″＂", r):
		return "''"
	case r == '—' || r == '―':
		return "--"
	case r == '−' || unicode.Is(unicode.Pd, r) && r != '〜':
		return "-"
	}
	return strings.ReplaceAll(cases.Fold().String(norm.NFKD.String(string(r))), " ", "")
}

func separates(r rune) bool { return r == '_' || unicode.IsSpace(r) }

// invisible includes the pictures that stand in for control characters, which XML cannot hold.
func invisible(r rune) bool {
	return unicode.In(r, unicode.Cf, unicode.Cc, unicode.Variation_Selector) || 0x2400 <= r && r < 0x2420
}

// The kinds of character. An atom, the least that a token is matched with, is a run of letters, of
// digits or of one mark of punctuation that tools repeat, or any other single character.
const (
	letter = iota + 1
	digit
	ideograph // of a script that has no spaces
	repeated
	sign
)

func kindOf(r rune) int {
	switch {
	case unicode.IsDigit(r):
		return digit
	case r == '-' || r == '.':
		return repeated
	case !unicode.IsLetter(r) || r == 'ʼ':
		return sign
	case r >= 0x0E00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao,
		unicode.Khmer, unicode.Myanmar, unicode.Tibetan) || r == 'ー':
		return ideograph
	}
	return letter
}

// What may stand before a byte of a stream.
const (
	charStart = 1 << iota
	atomStart
	space
	newline
	wordy // the character is a letter or digit
)

// A stream is a text or a list of tokens, folded, and so without whitespace.
type stream struct {
	bytes string
	flags []uint8 // by byte, and one for the end
	start []int32 // of a text: by byte, where its character starts
	end   []int32 // and ends
}

func (f *folder) text(text string) stream {
	s := stream{flags: make([]uint8, 0, len(text)+1), start: make([]int32, 0, len(text)), end: make([]int32, 0, len(text))}
	bytes := make([]byte, 0, len(text))
	pending := uint8(atomStart | space | newline)
	var last rune
	lastKind := 0
	for at := 0; at < len(text); {
		folded, r, n := f.next(text[at:])
		if folded == "" {
			if separates(r) {
				pending |= atomStart | space
			}
			if at += n; r == '\n' {
				pending |= newline
			}
			continue
		}
		kind := kindOf(r)
		switch {
		case r >= 0x300 && unicode.IsMark(r) && lastKind != 0:
			kind, r = lastKind, last
		case kind != lastKind || kind == ideograph || kind == sign || kind == repeated && r != last || isNegation(text[at:]):
			pending |= atomStart
		}
		if kind <= ideograph {
			pending |= wordy
		}
		for k := range len(folded) {
			s.flags, s.start, s.end = append(s.flags, 0), append(s.start, int32(at)), append(s.end, int32(at+n))
			if k == 0 {
				s.flags[len(bytes)] = pending | charStart
			}
		}
		bytes = append(bytes, folded...)
		at, last, lastKind, pending = at+n, r, kind, 0
	}
	s.bytes, s.flags = string(bytes), append(s.flags, charStart|atomStart|space|newline)
	return s
}

// isNegation reports whether s begins with "n't", which most English tokenizers cut from its word.
func isNegation(s string) bool {
	return s[0] == 'n' && (strings.HasPrefix(s, "n't") || strings.HasPrefix(s, "n’t"))
}

// forms folds tokens. It returns those that do not fold to nothing, and where each starts in the
// stream, with the end as the last.
func (f *folder) forms(forms []string) (s stream, tokens, starts []int32) {
	var bytes []byte
	tokens, starts = make([]int32, 0, len(forms)), make([]int32, 0, len(forms)+1)
	for i, form := range forms {
		from, pending := len(bytes), uint8(0)
		for form != "" {
			folded, r, n := f.next(form)
			if form = form[n:]; separates(r) {
				pending = space
			}
			for range len(folded) {
				if kindOf(r) <= ideograph {
					pending |= wordy
				}
				s.flags, pending = append(s.flags, pending), 0
			}
			bytes = append(bytes, folded...)
		}
		if len(bytes) > from {
			tokens, starts = append(tokens, int32(i)), append(starts, int32(from))
		}
	}
	s.bytes = string(bytes)
	return s, tokens, append(starts, int32(len(bytes)))
}
