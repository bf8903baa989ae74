// Package inlinexml reads XML whose string value is its text, such as TEI. Elements are markables with their
// attributes, and w and pc are tokens.
package inlinexml

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// Root returns the name of a text's first element, without its prefix, or "" if it has none.
func Root(text string) string {
	s := xmlscan.New(text)
	for s.Next() {
		if s.Kind == xmlscan.Open {
			return localName(s.Name)
		}
	}
	return ""
}

func localName(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// detect reports whether lines are XML that has tags and text on one line, or running text between its
// tags. A vertical text has neither.
func detect(lines []string) bool {
	if len(lines) == 0 || Root(strings.Join(lines, "\n")) == "" {
		return false
	}
	content := slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return terms.Blank(line) || rows.IsTag(line) && strings.Count(line, "<") == 1
	})
	return rows.Share(content, func(line string) bool {
		token, _, _ := strings.Cut(strings.TrimLeft(line, " \t"), "\t")
		return strings.Contains(token, "</") || strings.Contains(token, "/>") || strings.Count(token, " ") > 2
	}) > 0.3
}

// A node is an element, a comment or an instruction.
type node struct {
	name       string // as it is spelled; "!" for a comment, and "?" for an instruction
	attributes []analysis.Pair
	span       standoff.Span
	depth      int
	line       int
	holdsToken bool
}

func isToken(name string) bool { return localName(name) == "w" || localName(name) == "pc" }

// Read reads a file.
func Read(content string, _ analysis.Options) (*analysis.Analysis, error) {
	a := analysis.New(restore.InlineXML1)
	nodes, text, err := scan(content, &a.Style)
	if err != nil {
		return nil, err
	}
	if terms.Blank(text) {
		return nil, fmt.Errorf("this is XML with the root <%s> and no text, so it is not inline XML; "+
			"export it from its tool as CoNLL-U, WebAnno TSV or brat", nodes[0].name)
	}
	a.SetText(text, func(offset int) int {
		after := sort.Search(len(nodes), func(i int) bool { return nodes[i].span.Start > offset })
		return nodes[max(0, after-1)].line
	})
	for i, n := range nodes {
		if err := add(a, text, n, i); err != nil {
			return nil, err
		}
	}
	return a, nil
}

func add(a *analysis.Analysis, text string, n node, serial int) error {
	span := analysis.Trimmed(text, n.span)
	var added analysis.Node
	if isToken(n.name) && !n.holdsToken {
		added = a.TokenAt(span, span.Of(text), n.line)
		for i, p := range n.attributes {
			if p.Name.Local == "form" { // which would be mistaken for the token's own spelling
				n.attributes[i].Name.Namespace = "attr"
			}
		}
	} else {
		layer := cmp.Or(map[string]string{"!": "comment", "?": "instruction"}[n.name], localName(n.name))
		added = a.MarkText(analysis.Name{Namespace: analysis.Markup, Local: layer}, span)
	}
	if err := a.CheckLayers(n.line); err != nil {
		return err
	}
	if localName(n.name) == "teiHeader" {
		a.Aside = n.span
	}
	a.Features(added, n.attributes)
	place := restore.Place{
		Serial: serial, Depth: n.depth, Lead: span.Start - n.span.Start, Trail: n.span.End - span.End, Name: n.name,
	}
	a.Feature(added, restore.PlaceFeature, place.String())
	return nil
}

// scan returns the nodes inside the root and the root, in order, and the string value. It notes what
// stands around the root in the style.
func scan(content string, style *spelling.Style) (nodes []node, text string, err error) {
	var b strings.Builder
	var open []int
	line, counted := 1, 0
	s := xmlscan.New(content)
	for s.Next() {
		line += strings.Count(content[counted:s.Start], "\n")
		counted = s.Start
		n := node{name: s.Name, span: standoff.Span{Start: b.Len(), End: b.Len()}, depth: len(open), line: line}
		switch raw := content[s.Start:s.End]; {
		case s.Kind == xmlscan.Open:
			if nodes == nil {
				style.Head = content[:s.Start]
			}
			for _, attribute := range s.Attrs {
				n.attributes = append(n.attributes, analysis.Pair{
					Name: analysis.Plain(attribute.Name), Value: s.Value(attribute),
				})
			}
			for i := len(open) - 1; i >= 0 && isToken(s.Name) && !nodes[open[i]].holdsToken; i-- {
				nodes[open[i]].holdsToken = true
			}
			if !s.Empty {
				open = append(open, len(nodes))
			}
			nodes = append(nodes, n)
		case s.Kind == xmlscan.Close:
			nodes[open[len(open)-1]].span.End = b.Len()
			open = open[:len(open)-1]
			style.Tail = content[s.End:]
		case len(open) == 0:
		case s.Kind == xmlscan.Comment || s.Kind == xmlscan.Instruction:
			n.name = raw[1:2]
			n.attributes = []analysis.Pair{{Name: restore.RawMarkup, Value: raw}}
			nodes = append(nodes, n)
		default:
			b.WriteString(s.Content())
		}
	}
	return nodes, b.String(), s.Err()
}

// Fit returns the share of a file's beginning that follows the format.
func Fit(start string) float64 {
	if detect(rows.FirstLines(start)) {
		return 1
	}
	return 0
}
