package tiger

import "github.com/tokmerge/tokmerge/internal/codec/xmltree"

// wordless is the fit of a beginning that has the format's other elements and no terminal yet. It outweighs that of
// inline XML, which any XML has.
const wordless = 0.9

// Fit returns the share of the terminals in a file's beginning that have their word as an attribute.
func Fit(start string) float64 {
	var root string
	hasFrame, inHead := false, false
	evidence := xmltree.Survey(start, func(t xmltree.Tag) string {
		depth := t.Depth()
		if t.Empty {
			depth++
		}
		switch depth {
		case 1:
			root, inHead = t.Name, false
		case 2:
			inHead = root == "corpus" && t.Name == "head"
		}
		isEdge := t.Name == "edge" && (t.Has("href") || t.Has("idref"))
		hasFrame = hasFrame || isEdge || t.Name == "terminals"
		if t.Name == "t" || t.Name == "w" {
			return "word"
		}
		return ""
	})
	// A header that declares every tag or frame may be longer than the beginning.
	const longHead = 2 << 10
	onlyHead := inHead && len(start) > longHead
	if evidence == (xmltree.Evidence{}) && (hasFrame || onlyHead) {
		return wordless
	}
	return evidence.Share()
}
