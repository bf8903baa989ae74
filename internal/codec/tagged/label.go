package tagged

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/codec/edition"
)

// This file tells a label from markup. Well-formed XML follows it too, so that a root changes nothing.

// labelAttributes give an element its label. The first that it has counts.
var labelAttributes = []string{"type", "label", "class"}

var (
	// markup is what TEI, HTML and JATS have for layout, emphasis and links, besides the structure of an edition.
	markup = strings.Fields("hi emph foreign q said cit bibl ref add rdg unclear restore gap supplied ex g c m mw " +
		"w pc tok token se sent sentence para paragraph doc document a b i em strong small big sub sup tt font ins " +
		"code pre kbd var center blockquote section br hr img html h1 h2 h3 h4 h5 h6 ul ol li dl dt dd tr td th " +
		"italic bold underline sc monospace xref ext-link")
	// alsoClasses belong to the structure of an edition, but are likelier to be classes where they stand amid words.
	alsoClasses = strings.Fields("app argument cell figure index item label space speaker stage surface zone")
	// neutral has those that are labels only if an attribute gives one.
	neutral = strings.Fields("span mark seg")
)

// Label returns the label of an element, which is empty for markup, and whether an attribute gives it. attribute
// returns the value of an attribute in any case, or "".
func Label(name string, attribute func(name string) string) (label string, declared bool) {
	small := name
	if len(name) <= len("h1") { // A word in capitals, such as CODE, is a class, but <P> is still a paragraph.
		small = strings.ToLower(name)
	}
	if IsMarkup(small) {
		return "", false
	}
	for _, key := range labelAttributes {
		if value := attribute(key); value != "" {
			return value, true
		}
	}
	if slices.Contains(neutral, small) {
		return "", false
	}
	return name, false
}

// IsMarkup reports whether the elements of a name lay out or divide a text, whatever their attributes say.
func IsMarkup(name string) bool {
	isStructure := edition.IsStructure(name) && !slices.Contains(alsoClasses, name)
	return isStructure || slices.Contains(markup, name)
}

// IsName reports whether a text that stands by itself is likely to be one name, given its label.
func IsName(text, label string, declared bool) bool {
	hasSentence := strings.Contains(text, "\n") || strings.TrimRight(text, ".!?。！？") != text
	return isClear(label, declared) && !hasSentence
}

// isClear reports whether a label is in capitals or in an attribute, which markup by chance seldom is.
func isClear(label string, declared bool) bool {
	inCapitals := strings.ContainsFunc(label, unicode.IsUpper) && !strings.ContainsFunc(label, unicode.IsLower)
	return inCapitals || declared
}
