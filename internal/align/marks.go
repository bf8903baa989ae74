package align

import (
	"cmp"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A role says what kind of thing a unit is.
type role uint8

const (
	plain    role = iota
	unknown       // such as [UNK]: it stands for whatever text is left for it
	optional      // such as a trace: it is rightly empty if the text lacks it
)

// unknownSign is the surface of an unknown unit.
const unknownSign = "\uFFFD"

// units are what is sought in a text: the tokens without their marks of boundaries. Where tokens are
// bytes, units are whole characters, and a token covers all units that it has a byte of.
type units struct {
	surfaces []string
	roles    map[int]role // those that are not plain
	of       [][2]int32   // by token: its first and last unit; nil if token i is unit i
	marked   bool         // some convention was found
	joined   []bool       // by unit, if marked: no space stands before it
}

var (
	control     = regexp.MustCompile(`^(\[(CLS|SEP|PAD|BOS|EOS)\]|</?s>|<(pad|bos|eos|cls|sep)>|<\|\w+\|>)$`)
	placeholder = regexp.MustCompile(`^((?i:\[(UNK|MASK)\]|<(unk|mask|num)>)|@card@|@ord@)$`)
	trace       = regexp.MustCompile(`^(\*([A-Za-z?]+\*)?(-\d+)?|[0Ø∅ø])$`)
)

// NeedsNoText reports whether a token is of a kind that is rightly empty: a trace, a model's control
// token, or a mark of a boundary by itself.
func NeedsNoText(form string) bool {
	return strings.Trim(form, "▁ĠĊĉ \t\n") == "" || control.MatchString(form) || trace.MatchString(form)
}

// unitsOf finds the convention of a file's tokens, and strips its marks. The text, which may be "",
// tells a mark from a sign that is really there.
// It takes over forms.
func unitsOf(forms []string, text string) *units {
	u := &units{surfaces: forms, roles: map[int]role{}}
	special := u.findSpecial(text)
	if u.decodeByteLevel(text) {
		return u
	}
	bytes := u.decodeByteTokens(text)
	if !u.stripWordMarks(text) {
		u.stripJoiningMarks(text, special)
	}
	if bytes {
		u.regroup()
	}
	return u
}

// findSpecial finds the tokens that stand for no text or for unknown text, and reports whether a
// language model's are among them.
func (u *units) findSpecial(text string) (found bool) {
	inText := map[string]bool{}
	has := func(form string) bool {
		if _, known := inText[form]; !known {
			inText[form] = strings.Contains(text, form)
		}
		return inText[form]
	}
	for i, form := range u.surfaces {
		if form == "" || strings.IndexByte("[<@*0\xC3\xE2", form[0]) < 0 {
			continue
		}
		switch {
		case control.MatchString(form) && !has(form):
			u.surfaces[i], found = "", true
		case placeholder.MatchString(form) && !has(form):
			u.surfaces[i], u.roles[i] = unknownSign, unknown
			found = true
		case text != "" && trace.MatchString(form):
			u.roles[i] = optional
		}
	}
	return found
}

func (u *units) begin() {
	if !u.marked {
		u.marked = true
		u.joined = make([]bool, len(u.surfaces)+1)
	}
}

func (u *units) count(has func(form string) bool) (n int) {
	for _, form := range u.surfaces {
		if has(form) {
			n++
		}
	}
	return n
}

// stripWordMarks strips the signs that SentencePiece puts before a word and the first BPE after it.
func (u *units) stripWordMarks(text string) bool {
	const start, end, oneIn = "▁", "</w>", 50
	starts := u.count(func(form string) bool { return strings.HasPrefix(form, start) })
	ends := u.count(func(form string) bool { return strings.HasSuffix(form, end) })
	switch {
	case starts*oneIn >= len(u.surfaces) && starts > strings.Count(text, start):
		u.begin()
		for i, form := range u.surfaces {
			u.joined[i] = !strings.HasPrefix(form, start)
			u.surfaces[i] = strings.TrimLeft(strings.ReplaceAll(form, start, " "), " ")
		}
	case ends*oneIn >= len(u.surfaces) && ends > strings.Count(text, end):
		u.begin()
		for i, form := range u.surfaces {
			u.joined[i+1] = !strings.HasSuffix(form, end)
			u.surfaces[i] = strings.TrimSuffix(form, end)
		}
	default:
		return false
	}
	return true
}

// A joiningMark stands on the side of a piece where its word goes on.
type joiningMark struct {
	sign   string
	suffix bool
}

// knownMarks are the joining marks that are believed without a text, if one in so many tokens has them.
var knownMarks = map[joiningMark]int{
	{"##", false}: 200, {"@@", true}: 200, {"+", true}: 20, {"+", false}: 20, {"-", false}: 8, {"-", true}: 8,
}

func (m joiningMark) strip(form string) (string, bool) {
	if _, n := escapeAt(form + " "); len(form) <= len(m.sign) || n == len(form) {
		return form, false
	}
	if m.suffix {
		return strings.CutSuffix(form, m.sign)
	}
	return strings.CutPrefix(form, m.sign)
}

// countEdges counts the signs that stand before and after the words among the tokens.
func (u *units) countEdges() map[joiningMark]int {
	counts := map[joiningMark]int{}
	for _, form := range u.surfaces {
		if form == "" || isASCIIWordy(form[0]) && isASCIIWordy(form[len(form)-1]) {
			continue
		}
		first, last := strings.IndexFunc(form, isWordy), strings.LastIndexFunc(form, isWordy)
		if _, n := escapeAt(form); first < 0 || n == len(form) {
			continue
		}
		if first > 0 {
			counts[joiningMark{form[:first], false}]++
		}
		if _, size := utf8.DecodeRuneInString(form[last:]); last+size < len(form) {
			counts[joiningMark{form[last+size:], true}]++
		}
	}
	return counts
}

func isASCIIWordy(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' }

func isWordy(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// stripJoiningMarks strips the signs that many tokens have at one edge, and that the text lacks.
// Any sign can be such a mark, but for those that tools rewrite.
func (u *units) stripJoiningMarks(text string, fromModel bool) {
	const leastOfUnknownMark = 3
	var marks []joiningMark
	for mark, n := range u.countEdges() {
		oneIn, known := knownMarks[mark]
		var believed bool
		switch {
		case text == "":
			believed = known && (n > 1 || fromModel) && n*oneIn >= len(u.surfaces)
		case known:
			believed = n > occurrences(text, mark.sign)
		case n >= leastOfUnknownMark && !strings.ContainsFunc(mark.sign, isRewritten):
			believed = n > 2*strings.Count(text, mark.sign)
		}
		if believed {
			marks = append(marks, mark)
		}
	}
	// A mark is stripped before one that holds it: of "a)@@", only "@@" is a mark.
	slices.SortFunc(marks, func(a, b joiningMark) int {
		return cmp.Or(len(a.sign)-len(b.sign), cmp.Compare(a.sign, b.sign))
	})
	for _, suffix := range []bool{false, true} {
		own := slices.DeleteFunc(slices.Clone(marks), func(m joiningMark) bool { return m.suffix != suffix })
		if len(own) > 0 {
			u.strip(own)
		}
	}
}

// strip takes from each token the first that it has of some marks for one side.
func (u *units) strip(marks []joiningMark) {
	u.begin()
	for i, form := range u.surfaces {
		for _, mark := range marks {
			rest, ok := mark.strip(form)
			if !ok {
				continue
			}
			u.surfaces[i] = rest
			if mark.suffix {
				u.joined[i+1] = true
			} else {
				u.joined[i] = true
			}
			break
		}
	}
}

// occurrences counts a sign in a text, and for a hyphen all dashes.
func occurrences(text, sign string) (n int) {
	if sign != "-" {
		return strings.Count(text, sign)
	}
	for _, r := range text {
		if r == '-' || r >= utf8.RuneSelf && unicode.Is(unicode.Pd, r) {
			n++
		}
	}
	return n
}

func isRewritten(r rune) bool {
	return strings.ContainsRune(`'"-.&;\/`+"`"+unknownSign, r) || r >= utf8.RuneSelf && foldRune(r) != string(r) ||
		separates(r)
}

// Join returns a text made of tokens, without their marks, and where each stands in it. A space
// stands between words, and before each token that starts a sentence. It takes over forms.
func Join(forms []string, startsSentence []bool) (text string, spans []standoff.Span, marked bool) {
	u := unitsOf(forms, "")
	for token := 0; u.marked && token < len(forms); token++ {
		if first, _ := u.ofToken(token); startsSentence[token] {
			u.joined[first] = false
		}
	}
	size := len(u.surfaces)
	for _, surface := range u.surfaces {
		size += len(surface)
	}
	var b strings.Builder
	b.Grow(size)
	spans = make([]standoff.Span, len(u.surfaces))
	spaced := false
	for i, surface := range u.surfaces {
		spaced = spaced || !u.marked || !u.joined[i]
		if surface != "" {
			if spaced && b.Len() > 0 {
				b.WriteByte(' ')
			}
			spaced = false
		}
		spans[i] = standoff.Span{Start: b.Len(), End: b.Len() + len(surface)}
		b.WriteString(surface)
	}
	return b.String(), u.tokenSpans(spans), u.marked
}

// ofToken returns the first and last unit of a token.
func (u *units) ofToken(token int) (first, last int) {
	if u.of == nil {
		return token, token
	}
	return int(u.of[token][0]), int(u.of[token][1])
}

// tokenOf returns the first token that covers a unit.
func (u *units) tokenOf(unit int) int {
	if u.of == nil {
		return unit
	}
	return sort.Search(len(u.of), func(token int) bool { return int(u.of[token][1]) >= unit })
}

// tokenSpans returns the span of each token, given that of each unit.
func (u *units) tokenSpans(spans []standoff.Span) []standoff.Span {
	if u.of == nil {
		return spans
	}
	tokens := make([]standoff.Span, len(u.of))
	for i, of := range u.of {
		tokens[i] = spans[of[0]]
		for _, s := range spans[of[0]+1 : of[1]+1] {
			if tokens[i].Empty() {
				tokens[i] = s
			} else if !s.Empty() {
				tokens[i].End = s.End
			}
		}
	}
	return tokens
}
