package inlinexml

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file finds the elements whose numbers are offsets into a text.

var (
	startName  = regexp.MustCompile(`start|begin|onset|from$|^(char_?)?off(set)?$|^(b|s|beg)$`)
	endName    = regexp.MustCompile(`^end|end$|stop|^c?to$|_to$|^e$`)
	lengthName = regexp.MustCompile(`len(gth)?$`)
	rangeName  = regexp.MustCompile(`offset|span|range|position|anchors|extent|^loc`)
	// otherUnit matches the names of attributes and elements whose numbers count something other than characters.
	otherUnit = regexp.MustCompile(`time$|^time[^x]|page|year|date_|line|frame|sec$|ms$|^(pb|lb|cb|milestone|gap)$`)
	// dated has TEI's elements whose from and to are years, pages or times.
	dated = strings.Fields("date origdate birth death floruit biblscope citedrange locus pause vocal kinesic " +
		"incident shift when media affiliation residence occupation")
	// teiPointers are the elements of TEI that may have offsets. On nearly any other, from and to are dates.
	teiPointers  = []string{"span", "seg", "ptr", "annotation"}
	rangeValue   = regexp.MustCompile(`^\s*[\[(]?(\d+)\s*[-~,:; ]\s*(\d+)`)
	rangePointer = regexp.MustCompile(`(?:char=|string-range\([^,]*,\s*)(\d+),\s*(\d+)`)
)

// A numbering is what the name of an attribute or a field says of its number.
type numbering uint8

const (
	otherNumber numbering = iota
	startNumber
	endNumber
	lengthNumber
)

// An offsets is the numbers that one element has, as far as it has them.
type offsets struct {
	numbers [lengthNumber + 1]int
	has     [lengthNumber + 1]bool
}

// span returns the start and the end, if the element has both.
func (o offsets) span() (start, end int, ok bool) {
	start, end = o.numbers[startNumber], o.numbers[endNumber]
	if !o.has[endNumber] {
		end = start + o.numbers[lengthNumber]
	}
	hasEnd := o.has[endNumber] || o.has[lengthNumber]
	return start, end, o.has[startNumber] && hasEnd && start <= end
}

// A meaning is what a name says of its value. A file has few names, so each is looked at once.
type meaning struct {
	numbering numbering
	isRange   bool
	otherUnit bool
}

type meanings map[string]meaning

func (ms meanings) of(name string) meaning {
	m, known := ms[name]
	if known {
		return m
	}
	lower := strings.ToLower(localName(name))
	m.isRange = rangeName.MatchString(lower)
	switch {
	case otherUnit.MatchString(lower):
		m = meaning{otherUnit: true}
	case startName.MatchString(lower):
		m.numbering = startNumber
	case endName.MatchString(lower):
		m.numbering = endNumber
	case lengthName.MatchString(lower):
		m.numbering = lengthNumber
	}
	ms[name] = m
	return m
}

// take takes in an attribute or a field.
func (o *offsets) take(m meaning, value string) {
	var pair []string
	if m.isRange {
		pair = rangeValue.FindStringSubmatch(value)
	} else if strings.Contains(value, "char=") || strings.Contains(value, "string-range(") {
		pair = rangePointer.FindStringSubmatch(value)
	}
	switch {
	case pair != nil && strings.Contains(value, "string-range("):
		o.set(startNumber, pair[1])
		o.set(lengthNumber, pair[2])
	case pair != nil:
		o.set(startNumber, pair[1])
		o.set(endNumber, pair[2])
	case m.numbering != otherNumber:
		o.set(m.numbering, value)
	}
}

func (o *offsets) set(which numbering, digits string) {
	if n, err := strconv.ParseUint(digits, 10, 30); err == nil {
		o.numbers[which], o.has[which] = int(n), true
	}
}

// A numbered is the evidence on the elements of one name that have a start and an end as attributes.
type numbered struct {
	nodes  []*node
	empty  int // those without text that stand among other elements
	landed int // those whose numbers are the edges of words in another element's text
	chance int // those among them that have neither a telling name nor a quote
	quotes int // those whose text is as long as the numbers say, and does not follow that of the one before
	timed  int // those whose text has another length
	end    int // of the one before

	// These are the places of words that numbers without a telling name fit. Each may be chance.
	guesses map[guess]bool
}

// A guess is a start and an end, with the text above the element that has them.
type guess struct {
	below *node
	place [2]int
}

// fewestGuesses is how many different places such numbers must fit for that to be no chance.
const fewestGuesses = 3

// widestGap is the whitespace that may lie between two elements which have their own offsets and follow each other.
const widestGap = 4

// offsetPointers returns the elements whose numbers are offsets into a text elsewhere. Numbers under the same
// names may be years, times or the element's own place, so the values decide.
func (d *document) offsetPointers() (found []*node) {
	names, bases, isTEI := meanings{}, d.newBases(), d.isTEI()
	var kinds []*numbered
	byKind := map[string]*numbered{}
	fields := map[*node]offsets{} // by parent
	for _, n := range d.nodes[1:] {
		if n.inHeader || names.of(n.name).otherUnit || slices.Contains(dated, n.kind) {
			continue
		}
		if m := names.of(n.name); n.isField() && m != (meaning{}) && !slices.Contains(dated, n.parent.kind) {
			o := fields[n.parent]
			o.take(m, d.content(n))
			fields[n.parent] = o
			isBareOffset := o.has[startNumber] && n.kind == "offset"
			if _, _, ok := o.span(); ok || isBareOffset {
				found = append(found, n.parent)
				delete(fields, n.parent)
			}
		}
		var o offsets
		for _, p := range n.attributes {
			o.take(names.of(p.Name.Local), p.Value)
		}
		start, end, ok := o.span()
		numbers := n.unnamedNumbers(names)
		if !ok && (isTEI || numbers == nil) {
			bases.offer(n)
			continue
		}
		if byKind[n.kind] == nil {
			byKind[n.kind] = &numbered{guesses: map[guess]bool{}}
			kinds = append(kinds, byKind[n.kind])
		}
		k := byKind[n.kind]
		k.nodes = append(k.nodes, n)
		if ok {
			k.add(d, n, start, end, bases)
		} else {
			k.addUnnamed(n, numbers, bases)
		}
	}
	// Where the numbers of elements with text are times, so are those of the pauses between them.
	hasTimes := slices.ContainsFunc(kinds, func(k *numbered) bool { return k.most(k.timed) && !k.lands() })
	for _, k := range kinds {
		standsApart := k.most(k.empty) && !hasTimes
		if k.lands() || k.most(k.quotes) || standsApart {
			found = append(found, k.nodes...)
		}
	}
	return found
}

func (k *numbered) most(count int) bool { return 2*count > len(k.nodes) }

// lands reports whether the numbers of most elements are the places of words, and not by chance.
func (k *numbered) lands() bool {
	if len(k.guesses) < fewestGuesses {
		return k.most(k.landed - k.chance)
	}
	return k.most(k.landed)
}

func (k *numbered) addUnnamed(n *node, numbers []int, bases *bases) {
	if bases.haveQuoteAtAny(n, numbers) {
		k.landed++
	} else if place, ok := bases.wordsAtAny(n, numbers); ok {
		k.landed++
		k.chance++
		k.guesses[guess{bases.last, place}] = true
	}
}

// timesNext reports whether the numbers of an empty element are the times of the running text after it. They are if
// they span far more than that text, or if such elements and texts alternate and the numbers go on without a gap.
func (d *document) timesNext(n *node, length int, goesOn bool) bool {
	if n.next == nil || !d.hasSeveralWords(n.next) {
		return false
	}
	afterText := n.previous != nil && n.previous.size > 0
	alternates := afterText && n.previous.previous != nil && n.previous.previous.kind == n.kind
	if alternates && goesOn {
		return true
	}
	return length > 2*n.next.size
}

func (k *numbered) add(d *document, n *node, start, end int, bases *bases) {
	goesOn := k.end <= start && start <= k.end+widestGap
	follows := start <= widestGap || goesOn
	k.end = end
	if n.size > 0 && n.inFlow() {
		return
	}
	if !n.holdsToken && bases.haveWordsAt(n, start, end) {
		k.landed++
	}
	if n.size == 0 {
		mayPoint := !d.isTEI() || slices.Contains(teiPointers, n.kind)
		if mayPoint && !n.inFlow() && !d.timesNext(n, end-start, goesOn) {
			k.empty++
		}
		return
	}
	// The end may be inclusive.
	switch excess := utf8.RuneCountInString(d.content(n)) - (end - start); {
	case n.branches:
	case excess != 0 && excess != 1:
		k.timed++
	case !follows:
		k.quotes++
	}
}

// The bases are the texts that offsets may count in: the last element of several words, the longest, and the one
// that the offsets stand in.
type bases struct {
	d             *document
	last, longest *node
	runes         map[*node][]rune
}

func (d *document) newBases() *bases {
	b := &bases{d: d, runes: map[*node][]rune{}}
	for _, n := range d.nodes {
		if d.isPlainText(n) && (b.longest == nil || n.size > b.longest.size) {
			b.longest = n
		}
	}
	return b
}

// isPlainText reports whether a node holds running text with no markup.
func (d *document) isPlainText(n *node) bool {
	return !n.branches && !n.inHeader && !n.inToken && d.hasSeveralWords(n)
}

func (d *document) hasSeveralWords(n *node) bool {
	return strings.ContainsFunc(d.content(n), isNoLetter)
}

func isNoLetter(r rune) bool { return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.IsPunct(r) }

func (b *bases) offer(n *node) {
	if b.d.isPlainText(n) {
		b.last = n
	}
}

func (b *bases) haveWordsAt(n *node, start, end int) bool { return b.haveAt(n, start, end, "") }

// haveAt reports whether some base has words at a place. Unless the quote is empty, they must spell it.
func (b *bases) haveAt(n *node, start, end int, quote string) bool {
	candidates := []*node{b.last, b.longest}
	if n.size == 0 && n.inFlow() && n.parent.own == n.parent.size {
		candidates = append(candidates, n.parent)
	}
	return slices.ContainsFunc(candidates, func(base *node) bool {
		if base == nil || base.kind == n.kind {
			return false
		}
		if b.runes[base] == nil {
			b.runes[base] = []rune(base.span.Of(b.d.text))
		}
		text := b.runes[base]
		if !areWords(text, start, end) {
			return false
		}
		return quote == "" || string(text[start:end]) == quote
	})
}

func areWords(text []rune, start, end int) bool {
	return start < end && end <= len(text) && isEdge(text, start) && isEdge(text, end) &&
		!unicode.IsSpace(text[start]) && !unicode.IsSpace(text[end-1])
}

// unnamedNumbers returns the numbers of an empty element among other elements, which may be offsets whatever they
// are called.
func (n *node) unnamedNumbers(names meanings) (numbers []int) {
	const mostNumbers = 4 // Among more, some pair would fit by chance.
	if n.size > 0 || n.inFlow() {
		return nil
	}
	for _, p := range n.attributes {
		counts := !isID(p.Name.Local) && p.Name.Local != "n" && !names.of(p.Name.Local).otherUnit
		if number, err := strconv.ParseUint(p.Value, 10, 30); err == nil && counts {
			numbers = append(numbers, int(number))
		}
	}
	if len(numbers) > mostNumbers {
		return nil
	}
	return numbers
}

// wordsAtAny returns the start and end of some words, if one of an element's numbers is their start and another is
// their end, their inclusive end or their length.
func (b *bases) wordsAtAny(n *node, numbers []int) (place [2]int, ok bool) {
	for i, start := range numbers {
		for k, other := range numbers {
			for _, end := range []int{other, other + 1, start + other} {
				if i != k && b.haveWordsAt(n, start, end) {
					return [2]int{start, end}, true
				}
			}
		}
	}
	return place, false
}

// haveQuoteAtAny reports whether an attribute of an element quotes the words that begin at one of its numbers.
func (b *bases) haveQuoteAtAny(n *node, numbers []int) bool {
	for _, p := range n.attributes {
		if !strings.ContainsFunc(p.Value, unicode.IsLetter) {
			continue
		}
		length := utf8.RuneCountInString(p.Value)
		for _, start := range numbers {
			if b.haveAt(n, start, start+length, p.Value) {
				return true
			}
		}
	}
	return false
}

// isEdge reports whether a word may begin or end at a place. In Chinese and Japanese, that is anywhere.
func isEdge(text []rune, at int) bool {
	if at == 0 || at == len(text) {
		return true
	}
	inWord := terms.IsLetterOrDigit(text[at-1]) && terms.IsLetterOrDigit(text[at])
	return !inWord || unicode.In(text[at], unicode.Han, unicode.Hiragana, unicode.Katakana)
}
