package align

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file finds the marks that join a piece to its neighbour, and tells them from signs of the text.

// A joiningMark stands on the side of a piece where its word goes on.
type joiningMark struct {
	sign   string
	suffix bool
}

// knownMarks are those that can be believed without a text.
var knownMarks = []joiningMark{{"##", false}, {"@@", true}, {"+", true}, {"+", false}, {"-", false}, {"-", true}}

// MayHaveMark reports whether a token has a sign where models and segmenters put their marks, or is a control token.
func MayHaveMark(form string) bool {
	hasMark := func(m joiningMark) bool {
		_, ok := m.strip(form)
		return ok
	}
	marksWord := strings.HasPrefix(form, "▁") || strings.HasPrefix(form, "Ġ") || strings.HasSuffix(form, "</w>")
	return marksWord || IsControl(form) || slices.ContainsFunc(knownMarks, hasMark)
}

// isAmbiguous reports whether words have the sign too, as "A+" and "-based" do.
func (m joiningMark) isAmbiguous() bool { return m.sign == "+" || m.sign == "-" }

func (m joiningMark) strip(form string) (rest string, ok bool) {
	if m.suffix {
		rest, ok = strings.CutSuffix(form, m.sign)
	} else {
		rest, ok = strings.CutPrefix(form, m.sign)
	}
	if !ok || rest == "" || ownsItsSigns(form) {
		return form, false
	}
	return rest, true
}

// ownsItsSigns reports whether the signs of a token are plainly its own, as those of "-LRB-", "[UNK]" and "*T*" are.
func ownsItsSigns(form string) bool {
	_, n := escapeAt(form)
	return n == len(form) || IsSpecial(form) || isTrace(form)
}

// sides returns a piece without its mark and the neighbour that the mark would join it to, in their order.
func (u *units) sides(mark joiningMark, i int) (left, right string) {
	if mark.suffix {
		i++
	}
	if i > 0 {
		left = strings.Trim(u.surfaces[i-1], mark.sign)
	}
	if i < len(u.surfaces) {
		right = strings.Trim(u.surfaces[i], mark.sign)
	}
	return left, right
}

// findEdges returns the signs that stand before and after the words among the tokens, each with its tokens.
func (u *units) findEdges() map[joiningMark][]int {
	edges := map[joiningMark][]int{}
	for i, form := range u.surfaces {
		if form == "" || isASCIIWordy(form[0]) && isASCIIWordy(form[len(form)-1]) {
			continue
		}
		first, last := strings.IndexFunc(form, isWordy), strings.LastIndexFunc(form, isWordy)
		if first < 0 || ownsItsSigns(form) {
			continue
		}
		_, size := utf8.DecodeRuneInString(form[last:])
		for _, edge := range []joiningMark{{form[:first], false}, {form[last+size:], true}} {
			if edge.sign != "" {
				mark := markIn(edge)
				edges[mark] = append(edges[mark], i)
			}
		}
	}
	return edges
}

// markIn returns the model's mark at the outside of some signs, as in "<unk>@@", or else all of them.
func markIn(edge joiningMark) joiningMark {
	for _, mark := range knownMarks {
		if _, ok := mark.strip(edge.sign); ok && mark.suffix == edge.suffix && !mark.isAmbiguous() {
			return mark
		}
	}
	return edge
}

// stripJoiningMarks strips the signs at the edges of tokens that the words of the file need to be whole.
func (u *units) stripJoiningMarks(text string) {
	edges := u.findEdges()
	var marks []joiningMark
	for mark := range edges {
		if u.believes(mark, edges, text) {
			marks = append(marks, mark)
		}
	}
	if marks == nil {
		return
	}
	// A file has one tool's marks, so beside a model's, a "+" is a sign.
	isModels := func(m joiningMark) bool { return slices.Contains(knownMarks, m) && !m.isAmbiguous() }
	u.segments = !slices.ContainsFunc(marks, isModels)
	if !u.segments && text == "" {
		marks = slices.DeleteFunc(marks, joiningMark.isAmbiguous)
	}
	// A mark is stripped before one that holds it: of "a)+", only "+" is a mark.
	slices.SortFunc(marks, func(a, b joiningMark) int {
		return cmp.Or(len(a.sign)-len(b.sign), cmp.Compare(a.sign, b.sign))
	})
	u.begin()
	keeps := u.ownersOfSigns(text)
	first := len(u.surfaces)
	for _, suffix := range []bool{false, true} {
		own := slices.DeleteFunc(slices.Clone(marks), func(m joiningMark) bool { return m.suffix != suffix })
		first = min(first, u.strip(own, keeps))
	}
	if u.segments && text == "" {
		u.firstGuess = first
	}
}

// believes reports whether the signs at an edge are marks. Given a text, any sign can be, but for those that tools
// rewrite.
func (u *units) believes(mark joiningMark, edges map[joiningMark][]int, text string) bool {
	const leastOfUnknownMark, oneIn = 3, 200
	n, known := len(edges[mark]), slices.Contains(knownMarks, mark)
	switch {
	case known && text != "":
		return n > mark.occurrences(text) || u.joinsWordsOf(text, mark, edges[mark])
	case mark.isAmbiguous():
		return u.looksSegmented(mark, edges)
	case known:
		left, right := u.sides(mark, edges[mark][0])
		isNoSlip := n > 1 || mayJoin(left, right, mark.sign) || slices.ContainsFunc(u.surfaces, IsSpecial)
		return isNoSlip && n*oneIn >= len(u.surfaces)
	case text == "" || n < leastOfUnknownMark || strings.ContainsFunc(mark.sign, isRewritten):
		return false
	}
	return n > 2*strings.Count(text, mark.sign)
}

// joinsWordsOf reports whether a text has most of some pieces joined to their neighbours, and without the sign.
func (u *units) joinsWordsOf(text string, mark joiningMark, pieces []int) bool {
	sample, joined := fewFromAllOver(pieces), 0
	for _, i := range sample {
		left, right := u.sides(mark, i)
		if left == "" || right == "" || !strings.Contains(text, left+right) {
			continue
		}
		if !standTogether(text, left+mark.sign, right) && !standTogether(text, left, mark.sign+right) {
			joined++
		}
	}
	return 2*joined > len(sample)
}

// JoinsWordsOf reports whether some tokens have marks, by the evidence of a text in which their words are whole.
func JoinsWordsOf(text string, forms []string) bool {
	u := &units{surfaces: forms}
	edges := u.findEdges()
	return slices.ContainsFunc(knownMarks, func(m joiningMark) bool { return u.joinsWordsOf(text, m, edges[m]) })
}

// looksSegmented reports whether a file with no text has a "+" or "-" as a segmenter uses it: often, and mostly
// where a word could go on.
func (u *units) looksSegmented(mark joiningMark, edges map[joiningMark][]int) bool {
	const fewest = 2
	oneIn := map[string]int{"+": 20, "-": 8}[mark.sign] // Words have a hyphen far more often.
	other := joiningMark{mark.sign, !mark.suffix}
	own, others := u.countJoints(mark, edges[mark]), u.countJoints(other, edges[other])
	isOften := own+others >= fewest+len(u.surfaces)/oneIn
	return isOften && 2*own >= len(edges[mark])
}

// countJoints counts the pieces whose mark stands where a word could go on.
func (u *units) countJoints(mark joiningMark, pieces []int) int {
	neighbours, distinct := map[string]bool{}, map[string]bool{}
	joints, capitals := 0, 0
	for _, i := range pieces {
		left, right := u.sides(mark, i)
		neighbour, piece := left, right
		if mark.suffix {
			neighbour, piece = right, left
		}
		if !mayJoin(left, right, mark.sign) || slices.Contains(conjunctions, strings.ToLower(neighbour)) {
			continue
		}
		joints++
		first, _ := utf8.DecodeRuneInString(piece)
		switch {
		case unicode.IsUpper(first):
			capitals++
		case mark.sign == "+" && unicode.In(first, unicode.Arabic, unicode.Hebrew):
			joints++ // It counts twice, since these scripts are often segmented so, and their words have no "+".
		}
		neighbours[neighbour] = true
		distinct[piece] = true
	}
	// Signs that always stand beside one word stand beside a conjunction, in whatever language.
	besideOneWord := mark.sign == "-" && len(neighbours) == 1 && len(distinct) > 1
	// "A+" and "Disney+" are names, and "-Hola" begins a speech. A segmenter also has pieces in small letters.
	if besideOneWord || capitals == joints {
		return 0
	}
	return joints
}

// mayJoin reports whether a sign stands between letters of a script with spaces, and
// not between options such as "-l" and "-a".
func mayJoin(left, right, sign string) bool {
	last, _ := utf8.DecodeLastRuneInString(left)
	first, _ := utf8.DecodeRuneInString(right)
	areOptions := sign == "-" && len(left) == 1 && len(right) == 1
	return isLetterOrAccent(last) && isLetterOrAccent(first) && !areOptions
}

func isLetterOrAccent(r rune) bool { return kindOf(r) == letter || unicode.IsMark(r) }

// conjunctions stand beside the hyphen of a shortened compound, as in "pre- and post-war" and "und -geräte".
var conjunctions = strings.Fields("and or to nor und oder bzw sowie bis noch en of och og eller ja tai sekä és vagy")

// ownersOfSigns returns a test for the tokens that keep their sign in a segmenter's file, such as "C++" and "-5".
// They are the words that the text has with it, or with no text, those that are plainly no morphs.
func (u *units) ownersOfSigns(text string) func(form string) bool {
	const signs = "+-"
	switch {
	case !u.segments:
		return func(string) bool { return false }
	case text == "":
		return func(form string) bool {
			isNumber := strings.Trim(form, signs+"0123456789.,%") == "" && strings.ContainsAny(form, "123456789")
			return isNumber || strings.HasSuffix(form, "++") || strings.HasPrefix(form, "--")
		}
	}
	surplus := map[string]int{} // of the text's words with such a sign, over the tokens that are spelled like them
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isWordy(r) && r != '+' && r != '-' }) {
		if strings.Trim(word, signs) != word {
			surplus[word]++
		}
	}
	for _, form := range u.surfaces {
		if _, ok := surplus[form]; ok {
			surplus[form]--
		}
	}
	return func(form string) bool {
		n, ok := surplus[form]
		return ok && n >= 0
	}
}

// strip takes from each token the first that it has of some marks for one side. It returns the first token that had
// one, or their number.
func (u *units) strip(marks []joiningMark, keeps func(form string) bool) (first int) {
	first = len(u.surfaces)
	for i, form := range u.surfaces {
		for _, mark := range marks {
			rest, ok := mark.strip(form)
			if !ok || keeps(form) {
				continue
			}
			u.surfaces[i] = rest
			first = min(first, i)
			if mark.suffix {
				u.joined[i+1] = true
			} else {
				u.joined[i] = true
			}
			break
		}
	}
	return first
}

// occurrences counts the sign in a text, with the characters that tools rewrite to it.
func (m joiningMark) occurrences(text string) int {
	n := strings.Count(text, m.sign)
	if !m.isAmbiguous() {
		return n
	}
	for _, r := range text {
		isDash := m.sign == "-" && r >= utf8.RuneSelf && (r == '−' || unicode.Is(unicode.Pd, r))
		isPlus := m.sign == "+" && (r == '＋' || r == '⁺')
		if isDash || isPlus {
			n++
		}
	}
	return n
}

func isRewritten(r rune) bool {
	return strings.ContainsRune(`'"-.&;\/`+"`"+unknownSign, r) || r >= utf8.RuneSelf && foldRune(r) != string(r) ||
		separates(r)
}
