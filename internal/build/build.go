// Package build makes a PAULA document from tokens and what is said of them.
package build

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Name names a layer or a feature. The namespace may be empty.
type Name struct{ Namespace, Local string }

// String returns "NAMESPACE:LOCAL", or just the local name.
func (n Name) String() string {
	if n.Namespace == "" {
		return n.Local
	}
	return n.Namespace + ":" + n.Local
}

// A Node is a token, markable, struct, edge or relation of a Builder.
type Node struct {
	list  *list
	index int32
	edge  bool
}

// A list is a layer of nodes or relations, with their features.
type list struct {
	builder  *Builder
	name     Name
	kind     standoff.Kind
	file     string
	prefix   string // of ids
	count    int
	ids      map[int32]string // those that were given
	marks    [][]terms.Run
	links    []link // edges or relations
	features []*column
	byName   map[Name]*column
}

type link struct {
	from, to Node
	typ      string
}

type column struct {
	name   Name
	nodes  []int32 // an edge is -1 - its index
	values []string
}

// A Builder collects an analysis. The places of its tokens come last, with the text.
type Builder struct {
	tokens *list
	lists  []*list
	byName map[listKey]*list
	files  map[string]bool
}

type listKey struct {
	name Name
	kind standoff.Kind
}

// TextFile is the name of a built document's text.
const TextFile = "doc.text.xml"

// New returns an empty builder.
func New() *Builder {
	b := &Builder{byName: map[listKey]*list{}, files: map[string]bool{TextFile: true}}
	b.tokens = b.newList(Name{Local: "tok"}, standoff.Marks)
	return b
}

// fileName returns a free name of the form [NAMESPACE.]doc.LOCAL.xml.
func fileName(taken map[string]bool, name Name) string {
	const longest = 80
	local := strings.ReplaceAll(standoff.SafeName(name.Local), ".", "_")
	stem := "doc." + local[:min(len(local), longest)]
	if name.Namespace != "" {
		stem = standoff.SafeName(name.Namespace) + "." + stem
	}
	file := stem + ".xml"
	for n := 2; taken[strings.ToLower(file)]; n++ {
		file = stem + "-" + strconv.Itoa(n) + ".xml"
	}
	taken[strings.ToLower(file)] = true
	return file
}

func (b *Builder) newList(name Name, kind standoff.Kind) *list {
	l := &list{builder: b, name: name, kind: kind, file: fileName(b.files, name), prefix: standoff.SafeName(name.Local) + "_"}
	b.lists = append(b.lists, l)
	return l
}

func (b *Builder) add(name Name, kind standoff.Kind) Node {
	l := b.byName[listKey{name, kind}]
	if l == nil {
		l = b.newList(name, kind)
		b.byName[listKey{name, kind}] = l
	}
	l.count++
	return Node{list: l, index: int32(l.count - 1)}
}

// Layers returns the number of layers of nodes and relations.
func (b *Builder) Layers() int { return len(b.lists) }

// AddToken adds a token.
func (b *Builder) AddToken() Node {
	b.tokens.count++
	return b.Token(b.tokens.count - 1)
}

// Token returns token i, counted from 0, which may be added later.
func (b *Builder) Token(i int) Node { return Node{list: b.tokens, index: int32(i)} }

// TokenIndex returns the number of a token of b, or false for any other node.
func (b *Builder) TokenIndex(n Node) (int, bool) { return int(n.index), n.list == b.tokens }

// Owns reports whether n is a node of b.
func (b *Builder) Owns(n Node) bool { return n.list != nil && n.list.builder == b }

// IsStruct reports whether n is a struct.
func (n Node) IsStruct() bool { return n.list.kind == standoff.Structs && !n.edge }

// IsLink reports whether n is an edge or a relation.
func (n Node) IsLink() bool { return n.edge || n.list.kind == standoff.Relations }

// Mark adds a markable over runs of tokens.
func (b *Builder) Mark(layer Name, tokens ...terms.Run) Node {
	n := b.add(layer, standoff.Marks)
	n.list.marks = append(n.list.marks, tokens)
	return n
}

// Cover sets the tokens of a markable.
func (b *Builder) Cover(mark Node, tokens terms.Run) {
	mark.list.marks[mark.index] = []terms.Run{tokens}
}

// Struct adds a struct with no children yet.
func (b *Builder) Struct(layer Name) Node { return b.add(layer, standoff.Structs) }

// Edge makes a struct dominate a node.
func (b *Builder) Edge(parent, child Node, typ string) Node {
	l := parent.list
	l.links = append(l.links, link{parent, child, typ})
	return Node{list: l, index: int32(len(l.links) - 1), edge: true}
}

// Relation adds a relation that points from one node to another.
func (b *Builder) Relation(layer Name, from, to Node) Node {
	n := b.add(layer, standoff.Relations)
	n.list.links = append(n.list.links, link{from: from, to: to})
	return n
}

// Feature gives a node a value. A node may have several of one name.
func (b *Builder) Feature(n Node, name Name, value string) {
	l := n.list
	c := l.byName[name]
	if c == nil {
		if c = (&column{name: name}); l.byName == nil {
			l.byName = map[Name]*column{}
		}
		l.byName[name], l.features = c, append(l.features, c)
	}
	if len(c.nodes) == cap(c.nodes) { // append would grow them by too little at a time
		c.nodes, c.values = slices.Grow(c.nodes, len(c.nodes)), slices.Grow(c.values, len(c.nodes))
	}
	at := n.index
	if n.edge {
		at = -1 - at
	}
	c.nodes, c.values = append(c.nodes, at), append(c.values, value)
}

// SetID gives a node an id other than its layer's name and its number. The caller keeps ids unique.
func (b *Builder) SetID(n Node, id string) {
	if n.list.ids == nil {
		n.list.ids = map[int32]string{}
	}
	n.list.ids[n.index] = id
}

// Document returns the analysis on a text, given a span for each token. form, if not nil, gives
// the tokens' own spellings, and those that differ from the text become a feature "form".
// The builder may be used again, but not changed while the document is in use.
func (b *Builder) Document(text string, spans []standoff.Span, form func(token int) string) (*standoff.Document, error) {
	if len(spans) != b.tokens.count {
		return nil, fmt.Errorf("there are %d spans for %d tokens", len(spans), b.tokens.count)
	}
	taken := make(map[string]bool, len(b.files))
	for file := range b.files {
		taken[file] = true
	}
	layers := []*standoff.Layer{
		standoff.ConstructText(TextFile, text),
		standoff.ConstructTokens(b.tokens.file, TextFile, text, 0, spans, func(w *standoff.Writer, i int) { b.tokens.writeID(w, int32(i)) }),
	}
	respelled := &column{name: Name{Local: "form"}}
	for i := 0; i < len(spans) && form != nil; i++ {
		if form := form(i); spans[i].Of(text) != form {
			respelled.nodes, respelled.values = append(respelled.nodes, int32(i)), append(respelled.values, form)
		}
	}
	for _, l := range b.lists {
		columns := l.features
		if l != b.tokens {
			layers = append(layers, l.layer())
		} else if respelled.nodes != nil {
			columns = slices.Insert(slices.Clone(columns), 0, respelled)
		}
		layers = append(layers, l.featureLayers(columns, taken)...)
	}
	return standoff.NewDocument(layers, nil), nil
}
