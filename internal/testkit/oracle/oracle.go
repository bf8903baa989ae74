// Package oracle reads PAULA in the plainest way, for tests to judge the product by. It shares no
// code with the product, counts code points, and knows only the forms that tests and merges write.
package oracle

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A Layer is a file.
type Layer struct {
	Name    string
	XMLName xml.Name
	Type    string  `xml:"type,attr"`
	Base    string  `xml:"base,attr"`
	Body    string  `xml:",chardata"`
	Items   []*Item `xml:",any"`
}

// Kind returns "body", "mark", "struct", "rel" or "feat".
func (l *Layer) Kind() string { return strings.TrimSuffix(l.XMLName.Local, "List") }

// An Item is an element of a list, or an edge.
type Item struct {
	Layer  *Layer  `xml:"-"`
	ID     string  `xml:"id,attr"`
	Href   string  `xml:"href,attr"`
	Target string  `xml:"target,attr"`
	Value  string  `xml:"value,attr"`
	Edges  []*Item `xml:"rel"`
	Parent *Item   `xml:"-"` // of an edge

	children []*Item
}

// A Document is layers by their names.
type Document map[string]*Layer

// Read reads the XML files among files.
func Read(t testing.TB, files map[string]string) Document {
	t.Helper()
	d := Document{}
	for name, data := range files {
		if !strings.HasSuffix(name, ".xml") {
			continue
		}
		var root struct {
			Parts []*Layer `xml:",any"`
		}
		if err := xml.Unmarshal([]byte(data), &root); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		l := root.Parts[len(root.Parts)-1]
		l.Name, d[name] = name, l
		for _, item := range l.Items {
			item.Layer = l
			for _, edge := range item.Edges {
				edge.Layer, edge.Parent = l, item
			}
		}
	}
	return d
}

// Layers returns the layers of a kind whose names begin so, in order. The annoSet is not among them.
func (d Document) Layers(kind, prefix string) []*Layer {
	var layers []*Layer
	for _, name := range slices.Sorted(maps.Keys(d)) {
		if l := d[name]; l.Kind() == kind && strings.HasPrefix(name, prefix) && l.Type != "annoSet" {
			layers = append(layers, l)
		}
	}
	return layers
}

var (
	textRange = regexp.MustCompile(`string-range\(//body,'',(\d+),(\d+)\)`)
	part      = regexp.MustCompile(`([^\s,(#]*)#(?:xpointer\(id\('([^']+)'\)/range-to\(id\('([^']+)'\)\)\)|([^\s,)]+))`)
)

// Follow returns the items that a pointer in a layer names. It panics if there are none.
func (d Document) Follow(from *Layer, pointer string) []*Item {
	var items []*Item
	for _, m := range part.FindAllStringSubmatch(pointer, -1) {
		all := slices.Clone(d[cmp.Or(m[1], from.Base, from.Name)].Items)
		for _, item := range all {
			all = append(all, item.Edges...)
		}
		find := func(id string) int { return slices.IndexFunc(all, func(item *Item) bool { return item.ID == id }) }
		first, last := find(cmp.Or(m[2], m[4])), find(cmp.Or(m[3], m[4]))
		if first < 0 || last < first {
			panic(fmt.Sprintf("%s: %s names nothing", from.Name, m[0]))
		}
		items = append(items, all[first:last+1]...)
	}
	return items
}

func isLeaf(node *Item) bool { return strings.Contains(node.Href, "string-range") }

// Children returns what a markable or struct points at.
func (d Document) Children(node *Item) []*Item {
	if node.children == nil && !isLeaf(node) {
		node.children = d.Follow(node.Layer, node.Href)
		for _, edge := range node.Edges {
			node.children = append(node.children, d.Follow(node.Layer, edge.Href)...)
		}
	}
	return node.children
}

// Leaves returns the ranges of text under a node: terms, or the tokens of a plain document.
func (d Document) Leaves(node *Item) []*Item {
	if isLeaf(node) {
		return []*Item{node}
	}
	var leaves []*Item
	for _, child := range d.Children(node) {
		leaves = append(leaves, d.Leaves(child)...)
	}
	return leaves
}

// A Span is a half-open range of code points.
type Span struct {
	Text       string // all of it
	Start, End int
}

// String returns what s covers.
func (s Span) String() string { return string([]rune(s.Text)[s.Start:s.End]) }

// Blank reports whether s is empty or whitespace.
func (s Span) Blank() bool { return strings.TrimSpace(s.String()) == "" }

// Span returns the text from the start of a node to its end.
func (d Document) Span(node *Item) Span {
	hull := Span{Start: 1 << 30}
	for _, leaf := range d.Leaves(node) {
		m := textRange.FindStringSubmatch(leaf.Href)
		start, _ := strconv.Atoi(m[1])
		length, _ := strconv.Atoi(m[2])
		hull = Span{d[leaf.Layer.Base].Body, min(hull.Start, start-1), max(hull.End, start-1+length)}
	}
	return hull
}

// Spans returns the span of each of some nodes.
func (d Document) Spans(nodes []*Item) []Span {
	var spans []Span
	for _, node := range nodes {
		spans = append(spans, d.Span(node))
	}
	return spans
}

// Forms returns the text of each node of a layer.
func (d Document) Forms(layer string) []string {
	var forms []string
	for _, span := range d.Spans(d[layer].Items) {
		forms = append(forms, span.String())
	}
	return forms
}

// Facts returns, in order, what the features and relations in the files whose names begin so say.
// place describes a node.
func (d Document) Facts(prefix string, place func(*Item) string) []string {
	var describe func(item *Item) string
	describe = func(item *Item) string {
		switch {
		case item.Parent != nil:
			return place(item.Parent) + " > " + place(d.Follow(item.Layer, item.Href)[0])
		case item.Target != "":
			return describe(d.Follow(item.Layer, item.Href)[0]) + " -> " +
				describe(d.Follow(item.Layer, item.Target)[0])
		}
		return place(item)
	}
	var facts []string
	for _, l := range slices.Concat(d.Layers("feat", prefix), d.Layers("rel", prefix)) {
		for _, item := range l.Items {
			about := item
			if l.Kind() == "feat" {
				about = d.Follow(l, item.Href)[0]
			}
			facts = append(facts, l.Type+"="+item.Value+" of "+describe(about))
		}
	}
	slices.Sort(facts)
	return facts
}
