// Package xmltree reads XML into elements that know their lines.
package xmltree

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// A Node is an element, or text if Name is empty.
type Node struct {
	Name       string
	Text       string
	Attrs      []Attr
	Children   []*Node
	Line       int
	Start, End int
	Aside      bool // it is a comment or an instruction, which has no Text
}

// An Attr is an attribute.
type Attr struct{ Name, Value string }

// Parse returns a node whose children are the elements at the top of a text. There may be several,
// since excerpts of corpora often have no root.
func Parse(text string) (*Node, error) {
	open := []*Node{{End: len(text)}}
	line, counted := 1, 0
	s := xmlscan.New(text)
	for s.Fragments = true; s.Next(); {
		parent := open[len(open)-1]
		switch s.Kind {
		case xmlscan.Open:
			line += strings.Count(text[counted:s.Start], "\n")
			counted = s.Start
			n := &Node{Name: s.Name, Line: line, Start: s.Start, End: s.End, Attrs: make([]Attr, 0, len(s.Attrs))}
			for _, a := range s.Attrs {
				if a.Name != "xmlns" && !strings.HasPrefix(a.Name, "xmlns:") {
					n.Attrs = append(n.Attrs, Attr{a.Name, s.Value(a)})
				}
			}
			parent.Children = append(parent.Children, n)
			if !s.Empty {
				open = append(open, n)
			}
		case xmlscan.Close:
			parent.End, open = s.End, open[:len(open)-1]
		case xmlscan.Text, xmlscan.CData:
			parent.Children = append(parent.Children, &Node{Text: s.Content(), Start: s.Start, End: s.End})
		case xmlscan.Comment, xmlscan.Instruction:
			parent.Children = append(parent.Children, &Node{Start: s.Start, End: s.End, Aside: true})
		default:
		}
	}
	return open[0], s.Err()
}

// Take removes the first attribute that has one of some names, and returns its value.
func (n *Node) Take(names ...string) (string, bool) {
	for _, name := range names {
		for i, a := range n.Attrs {
			if a.Name == name {
				n.Attrs = append(n.Attrs[:i], n.Attrs[i+1:]...)
				return a.Value, true
			}
		}
	}
	return "", false
}

// Pairs returns the attributes as features in a namespace. An attribute "form" would be mistaken
// for a token's own spelling, so it has a namespace of its own.
func (n *Node) Pairs(namespace string) []analysis.Pair {
	pairs := make([]analysis.Pair, len(n.Attrs))
	for i, a := range n.Attrs {
		pairs[i] = (analysis.Pair{
			Name: analysis.Name{Namespace: namespace, Local: xmlscan.Name(a.Name)}, Value: a.Value,
		})
		if a.Name == "form" && namespace == "" {
			pairs[i].Name.Namespace = "attr"
		}
	}
	return pairs
}

// Has reports whether a text that looks like XML has an element that is accepts.
func Has(text string, is func(name string, has func(attribute string) bool) bool) bool {
	if !strings.HasPrefix(strings.TrimSpace(text[:min(len(text), 1000)]), "<") {
		return false
	}
	s := xmlscan.New(text)
	has := func(attribute string) bool {
		return slices.ContainsFunc(s.Attrs, func(a xmlscan.Attr) bool { return a.Name == attribute })
	}
	const most = 20_000 // elements; a header may declare thousands of tags
	seen := 0
	for s.Fragments = true; s.Next() && seen < most; {
		if s.Kind == xmlscan.Open {
			seen++
			if is(s.Name, has) {
				return true
			}
		}
	}
	return false
}
