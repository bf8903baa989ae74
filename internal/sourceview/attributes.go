package sourceview

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// Attr returns an XML attribute with a space before it.
func Attr(name, value string) string { return " " + name + `="` + xmlscan.EscapeAttr(value) + `"` }

// Attributes returns the features of a node that are not yet written as XML attributes, but for
// those in the namespace skip. An element can have a name only once, and has those in taken already.
func (v *Reader) Attributes(id graph.ID, skip string, taken ...string) string {
	var b strings.Builder
	v.Rest(nil, id, func(p analysis.Pair) bool {
		name := xmlscan.Name(p.Name.Local)
		if skip != "" && p.Name.Namespace == skip || slices.Contains(taken, name) {
			return false
		}
		taken = append(taken, name)
		b.WriteString(Attr(name, p.Value))
		return true
	})
	return b.String()
}
