package inlinexml

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/edition"
)

// This file finds the elements that label words, as <PER> and <entity type="PER"> do.

var (
	// otherMarkup is what TEI and HTML have for layout, emphasis and links, besides the structure of an edition.
	// Names that may be classes, such as date, title and address, are left to their place in the file.
	otherMarkup = strings.Fields("hi emph foreign q quote said cit bibl ref seg add rdg unclear damage restore gap " +
		"supplied ex g c m mw se sent sentence para paragraph a b i em strong small big sub sup tt font mark ins " +
		"code pre center blockquote section h1 h2 h3 h4 h5 h6 ul ol li dl dt dd tr td th " +
		analysis.SpanLayer + " " + analysis.MentionLayer) // These two are layers of spans as they are.
	// passages hold running text, even where all of it lies in their children.
	passages = strings.Fields("s se sent sentence seg p l u")
)

// deriveSpans adds a span for each element that labels words.
func (d *document) deriveSpans(a *analysis.Analysis) {
	labelling := d.labellingNames()
	for _, n := range d.nodes {
		if labelling[n.name] && n.wrapsWords() {
			span := a.MarkText(analysis.Spans(""), d.trimmed(n))
			a.Derive(span)
			a.Label(span, cmp.Or(n.attribute("type", "TYPE", "label", "LABEL"), localName(n.name)))
		}
	}
}

func (n *node) wrapsWords() bool { return n.parent != nil && n.size > 0 && !n.inToken && !n.inHeader }

// labellingNames returns the names that are no known markup, stand in running text somewhere, and do not just cut
// it into sentences.
func (d *document) labellingNames() map[string]bool {
	isTEI := d.isTEI() || slices.ContainsFunc(d.nodes, (*node).showsTEI)
	byName := map[string][]*node{}
	running := map[*node]bool{} // the nodes whose children stand in running text
	for _, n := range d.nodes {
		if n.own > 0 || n.inToken || slices.Contains(passages, n.kind) {
			running[n] = true
		}
		if n.wrapsWords() {
			byName[n.name] = append(byName[n.name], n)
		}
		if n.parent != nil && (n.inToken || running[n.parent] || d.followsAfterSpace(n)) {
			running[n.parent], running[n] = true, true
		}
	}
	labelling := map[string]bool{}
	for name, nodes := range byName {
		inText := slices.ContainsFunc(nodes, func(n *node) bool { return running[n.parent] })
		labelling[name] = inText && !isKnown(name, isTEI) && !d.areSentences(nodes)
	}
	return labelling
}

// showsTEI reports whether a node is one that only TEI has, though the root may not say so.
func (n *node) showsTEI() bool {
	isBody := n.name == "body" && n.parent != nil && n.parent.name == "text"
	return isBody || n.kind == "teiheader"
}

// followsAfterSpace reports whether one space parts a node from the one before it, as it does words.
func (d *document) followsAfterSpace(n *node) bool {
	return n.previous != nil && n.previous.size > 0 && n.size > 0 && d.text[n.previous.span.End:n.span.Start] == " "
}

// isKnown reports whether a name is that of known markup. In TEI that is any name that begins in lower case, as all
// of TEI's own do. Elsewhere a word in capitals, such as QUOTE, is a class, but <P> is still a paragraph.
func isKnown(name string, isTEI bool) bool {
	name = localName(name)
	first, _ := utf8.DecodeRuneInString(name)
	if isTEI && unicode.IsLower(first) {
		return true
	}
	if small := strings.ToLower(name); len(name) <= len("h1") || slices.Contains(passages, small) {
		name = small
	}
	return edition.IsStructure(name) || slices.Contains(otherMarkup, name)
}

// areSentences reports whether some elements are most of the text around them, and mostly end as sentences do.
func (d *document) areSentences(nodes []*node) bool {
	size, around, ended := 0, 0, 0
	parents := map[*node]bool{}
	for _, n := range nodes {
		size += n.size
		if !parents[n.parent] {
			parents[n.parent] = true
			around += n.parent.size
		}
		last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(d.content(n), `"'’”»)」 `))
		if unicode.Is(unicode.Sentence_Terminal, last) {
			ended++
		}
	}
	return float64(size) >= mostly*float64(around) && 2*ended > len(nodes)
}
