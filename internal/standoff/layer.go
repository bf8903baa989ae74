// Package standoff holds a PAULA document as it is spelled.
//
// A layer is its file's text and an index into it, so writing what was read cannot change a byte,
// and an item costs no heap object. Layers are immutable. A changed layer is made by splicing the
// text, and shares what it does not change. A constructed layer is a function that writes its
// items; it is indexed, by the parser that reads files, only if someone looks inside.
package standoff

import (
	"fmt"
	"iter"
	"sort"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/charset"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/xmlscan"
)

// Kind is what a layer lists.
type Kind uint8

// The kinds of layer.
const (
	Text Kind = iota + 1
	Marks
	Structs
	Relations
	Features
	MultiFeatures
	Types
)

var kinds = [...]struct{ list, item, child, dtd string }{
	Text:          {"body", "", "", "text"},
	Marks:         {"markList", "mark", "", "mark"},
	Structs:       {"structList", "struct", "rel", "struct"},
	Relations:     {"relList", "rel", "", "rel"},
	Features:      {"featList", "feat", "", "feat"},
	MultiFeatures: {"multiFeatList", "multiFeat", "feat", "multiFeat"},
	Types:         {"typeList", "type", "type", "type"},
}

// String returns the name of the list element, such as "markList".
func (k Kind) String() string {
	if int(k) >= len(kinds) {
		return ""
	}
	return kinds[k].list
}

// DTD returns the name of the DTD for a layer of this kind.
func (k Kind) DTD() string { return "paula_" + kinds[k].dtd + ".dtd" }

// A Layer is one PAULA file: Head, then the items, then Tail.
type Layer struct {
	Name string
	Head
	Tail     string // from the list's end tag on
	Encoding charset.Encoding
	Column   *Column // or nil
	content  *content
}

// A Column is what a constructed featList says: a value for each of some items of its base. No value
// names a file. Whoever finds one need not have the layer written and indexed.
type Column struct {
	Items  []int32
	Values []string
}

// content is what stands inside a list. Layers that differ only in name and head share one.
type content struct {
	emit  func(*Writer) // of a constructed layer
	spans []Span        // of constructed tokens, which need not be read back
	once  sync.Once
	err   error
	Items
}

// A Span is a half-open range of bytes.
type Span struct{ Start, End int }

// Empty reports whether s holds nothing.
func (s Span) Empty() bool { return s.Start == s.End }

// Of returns the part of text that s covers.
func (s Span) Of(text string) string { return text[s.Start:s.End] }

// A Field is a part of an item whose place the index holds.
type Field uint8

// The fields: the whole element, and the values of four attributes.
const (
	Whole Field = iota
	ID
	Href
	Value
	Target
)

// An element is the start and end of each field in the body. An absent one ends at 0.
type element [Target + 1][2]uint32

// Items is the indexed content of a layer. Items 0 to Len-1 are the list's own, in file order.
// Their children (edges, a multiFeat's features) follow, up to Total-1.
type Items struct {
	Body string // as spelled
	Text string // decoded, of a Text layer
	Len  int

	Dashes     bool   // a comment holds "--"
	Undeclared string // a prefix of href that the file does not declare
	Targets    bool   // some item has a target
	Filed      bool   // some pointer may name a file

	elements   []element
	firstChild []int32 // by item, and one more; nil if there are no children
	escaped    bool
	ids        *idTable
}

// Items returns the content of l.
func (l *Layer) Items() *Items {
	c := l.content
	if c.emit != nil {
		c.once.Do(func() {
			parsed, err := parse(l.Name, l.String())
			if c.ids, c.err = new(idTable), err; err == nil {
				c.Items = parsed.content.Items
			}
		})
	}
	return &c.Items
}

// Err reports a constructed layer that is not well-formed, and therefore has no items.
func (l *Layer) Err() error {
	l.Items()
	return l.content.err
}

// IsAnnoSet reports whether l lists files rather than nodes.
func (l *Layer) IsAnnoSet() bool { return l.Kind == Structs && strings.EqualFold(l.Type, "annoSet") }

// HasNodes reports whether the items of l are tokens, markables or structs.
func (l *Layer) HasNodes() bool { return l.Kind == Marks || l.Kind == Structs && !l.IsAnnoSet() }

// Renamed returns l under another name.
func (l *Layer) Renamed(name string) *Layer {
	renamed := *l
	renamed.Name = name
	return &renamed
}

// Problem returns an error at item i.
func (l *Layer) Problem(i int, format string, args ...any) fault.Problem {
	items := l.Items()
	line := strings.Count(l.Raw, "\n") + fault.LineOf(items.Body, items.Span(i, Whole).Start)
	return fault.Problem{File: l.Name, Line: line, ID: items.ID(i), Message: fmt.Sprintf(format, args...)}
}

// Total returns the number of items and children.
func (it *Items) Total() int { return len(it.elements) }

// Has reports whether item i has a field.
func (it *Items) Has(i int, f Field) bool { return it.elements[i][f][1] != 0 }

// Span returns the place of a field in Body.
func (it *Items) Span(i int, f Field) Span {
	at := it.elements[i][f]
	return Span{int(at[0]), int(at[1])}
}

// Raw returns a field as it is spelled.
func (it *Items) Raw(i int, f Field) string {
	at := it.elements[i][f]
	return it.Body[at[0]:at[1]]
}

// Quote returns the quote around an attribute that item i has.
func (it *Items) Quote(i int, f Field) byte { return it.Body[it.elements[i][f][1]] }

// Get returns the value of an attribute, or "".
func (it *Items) Get(i int, f Field) string {
	if it.escaped {
		return xmlscan.UnescapeAttr(it.Raw(i, f))
	}
	return it.Raw(i, f)
}

// ID returns the id of item i, or "".
func (it *Items) ID(i int) string { return it.Get(i, ID) }

// Attr returns the value of an attribute that the index does not hold, or "".
func (it *Items) Attr(i int, name string) string {
	return xmlscan.AttrOf(it.Raw(i, Whole), name)
}

// Children returns the half-open range of the children of item i.
func (it *Items) Children(i int) (from, to int) {
	if it.firstChild == nil {
		return it.Len, it.Len
	}
	return it.Len + int(it.firstChild[i]), it.Len + int(it.firstChild[i+1])
}

// Parent returns the item that holds a child.
func (it *Items) Parent(child int) int {
	return sort.Search(it.Len, func(i int) bool { return it.Len+int(it.firstChild[i+1]) > child })
}

// All yields items and children in file order.
func (it *Items) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range it.Len {
			if !yield(i) {
				return
			}
			for child, end := it.Children(i); child < end; child++ {
				if !yield(child) {
					return
				}
			}
		}
	}
}

// Pointers returns the half-open range of the elements whose href says what node i of a layer
// covers: a markable itself, or the edges of a struct.
func (l *Layer) Pointers(i int) (from, to int) {
	if l.Kind == Marks {
		return i, i + 1
	}
	return l.Items().Children(i)
}
