package inlinexml

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file finds the elements that are tokens.

// A role is what an element becomes.
type role uint8

const (
	markable role = iota
	token
	multiword   // a markable whose text its children share, as "zu" and "dem" share "zum"
	sharingWord // one of those children, which is empty and has its spelling in an attribute
)

var (
	// usualWords are the names, other than TEI's w, that formats give their tokens. Some are also used for other
	// things, so they need evidence.
	usualWords = []string{"tok", "token", "word", "t", "wf", "wd", "wrd", "wordform"}
	// punctuation has the names of marks between words. TEI's c may also be a letter or a space.
	punctuation = []string{"c", "punct", "punc", "pun", "punctuation"}
	// neverWords are parts of a text's structure. They seem to be single words in a language without spaces.
	neverWords = []string{
		"s", "se", "sent", "sentence", "p", "l", "line", "u", "seg", "item", "cell", "head", "title", "text", "div",
	}
)

const (
	// mostly is the share of an element's uses that make a rule. Some tokens hold a space, such as "New York".
	mostly = 0.8
	// An element of an unknown name is a token only if it is used fewestUnknown times, more than a list of a few
	// names would use it, and has at most longestMean characters on average, fewer than a clause in Chinese.
	fewestUnknown = 5
	longestMean   = 10
	// longestWord spares looking through the text of large elements.
	longestWord = 200
)

func (n *node) isToken() bool { return n.role == token || n.role == sharingWord }

// spelling returns the form that an empty element gives its word, or "".
func (n *node) spelling() string { return n.attribute("norm", "form") }

// A usage is the evidence that the elements of one name are tokens.
type usage struct {
	first                     *node
	count, words, withDetails int // all that have text, those with one word, and those with attributes
	size                      int
	parents                   map[*node]bool
}

// tokenizes reports whether the elements are single words that follow each other, with little text between them.
// size is that of the whole text, which may be all sentences of one word.
func (u *usage) tokenizes(size int) bool {
	between := 0
	for parent := range u.parents {
		between += parent.own
	}
	follow := u.count > len(u.parents) || u.size == size
	return float64(u.words) >= mostly*float64(u.count) && follow && u.size > 2*between
}

// tokenizesAlone reports whether the elements are tokens whatever their name, in a text of some size.
func (u *usage) tokenizesAlone(size int) bool {
	return u.tokenizes(size) && u.count >= fewestUnknown && u.size <= longestMean*u.count &&
		float64(u.withDetails) >= mostly*float64(u.count) && float64(u.size) >= mostly*float64(size)
}

func (d *document) usages() map[string]*usage {
	usages := map[string]*usage{}
	for _, n := range d.nodes[1:] {
		mayBeWord := !n.branches || n.kind == "w" || slices.Contains(usualWords, n.kind)
		if n.size == 0 || n.inHeader || !mayBeWord {
			continue
		}
		u := usages[n.kind]
		if u == nil {
			u = &usage{first: n, parents: map[*node]bool{}}
			usages[n.kind] = u
		}
		u.count++
		u.size += n.size
		u.parents[n.parent] = true
		if n.size <= longestWord && !strings.ContainsFunc(d.content(n), unicode.IsSpace) {
			u.words++
		}
		if len(n.attributes) > 0 {
			u.withDetails++
		}
	}
	return usages
}

// wordNames returns the names of the elements that are words. If one is a guess, it returns its first element too.
func (d *document) wordNames(options analysis.Options) (names []string, guessed *node) {
	if options.Recorded != nil {
		return strings.Fields(options.Recorded.Style.Variant), nil
	}
	usages, size := d.usages(), d.bodySize()
	if slices.ContainsFunc(d.nodes, func(n *node) bool { return n.kind == "w" }) {
		names = append(names, "w")
	}
	for _, name := range usualWords {
		if u := usages[name]; u != nil && u.tokenizes(size) {
			names = append(names, name)
		}
	}
	if names != nil {
		return names, nil
	}
	for _, name := range slices.Sorted(maps.Keys(usages)) {
		if u := usages[name]; u.tokenizesAlone(size) && !slices.Contains(neverWords, name) {
			return []string{name}, u.first
		}
	}
	return nil, nil
}

// markTokens gives the nodes their roles. Of two candidates, one inside the other, the outer is the token if it
// has text of its own, as a word with a tagged hyphen has.
func (d *document) markTokens(words []string) {
	candidates := d.candidates(words)
	inner := map[*node]int{} // the characters in the candidates inside a node, if there are any
	sharing := map[*node]bool{}
	for _, n := range slices.Backward(d.nodes) {
		size, holds := inner[n]
		if candidates[n] {
			hasOwnText := size < n.size && n.kind != "mw"
			if !holds || hasOwnText {
				n.role = token
			}
			if n.role == token && sharing[n] && size == 0 && n.size > 0 {
				n.role = multiword
			}
			size, holds = n.size, true
		}
		if holds {
			inner[n.parent] += size
		}
		if n.isTextlessWord() {
			sharing[n.parent] = true
		}
	}
	for _, n := range d.nodes {
		switch {
		case n.parent == nil || !n.parent.inToken:
			n.inToken = n.role != markable
		case n.parent.role == multiword && n.isTextlessWord():
			n.role, n.inToken = sharingWord, true
		default:
			n.role, n.inToken = markable, true
		}
	}
	for _, n := range slices.Backward(d.nodes[1:]) {
		if n.isToken() || n.holdsToken {
			n.parent.holdsToken = true
		}
	}
}

// isTextlessWord reports whether a node is a word without text, as TEI and TEITOK write those of a contraction.
func (n *node) isTextlessWord() bool {
	return (n.kind == "w" || n.kind == "dtok") && n.size == 0 && n.spelling() != ""
}

// candidates returns the elements that are tokens unless they hold others.
func (d *document) candidates(words []string) map[*node]bool {
	candidates := map[*node]bool{}
	for _, n := range d.nodes {
		switch {
		case n.kind == "pc" || slices.Contains(words, n.kind):
			candidates[n] = true
		case len(words) == 0 || n.size == 0 || n.inHeader:
		case n.inFlow() && d.isInsideWord(n):
		case n.kind == "mw":
			candidates[n] = true
		case slices.Contains(punctuation, n.kind) && !n.branches && !slices.Contains(words, n.parent.kind):
			candidates[n] = !terms.HasLetterOrDigit(d.content(n))
		}
	}
	return candidates
}

// isInsideWord reports whether a node has a letter or a digit on both sides.
func (d *document) isInsideWord(n *node) bool {
	before, _ := utf8.DecodeLastRuneInString(d.text[:n.span.Start])
	after, _ := utf8.DecodeRuneInString(d.text[n.span.End:])
	return terms.IsLetterOrDigit(before) && terms.IsLetterOrDigit(after)
}

// markInnermostTokens finds the tokens of a file that was recorded with the writer InlineXML1.
func (d *document) markInnermostTokens() {
	for _, n := range slices.Backward(d.nodes) {
		isWord := localName(n.name) == "w" || localName(n.name) == "pc"
		if isWord && !n.holdsToken {
			n.role = token
		}
		if n.parent != nil && (isWord || n.holdsToken) {
			n.parent.holdsToken = true
		}
	}
}
