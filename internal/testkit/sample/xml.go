// Package sample writes PAULA for tests, by hand and at random. It uses none of the product's
// writers.
package sample

import (
	"fmt"
	"html"
	"strings"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

const prolog = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<paula version=\"1.1\">\n<header paula_id=\"x\"/>\n"

// Text returns the file of a text.
func Text(body string) string {
	return prolog + "<body>" + html.EscapeString(body) + "</body>\n</paula>\n"
}

// List returns a layer of a kind such as "mark", whose first item is on line 5. base may be "".
func List(kind, typ, base string, items ...string) string {
	if base != "" {
		base = ` xml:base="` + base + `"`
	}
	return fmt.Sprintf("%s<%sList xmlns:xlink=\"http://www.w3.org/1999/xlink\" type=%q%s>\n%s</%[2]sList>\n</paula>\n",
		prolog, kind, typ, base, strings.Join(append(items, ""), "\n"))
}

// Mark returns a markable.
func Mark(id, pointer string) string { return `<mark id="` + id + `" xlink:href="` + pointer + `"/>` }

// Token returns a token, given its half-open range from 0.
func Token(id string, start, end int) string {
	return Mark(id, fmt.Sprintf("#xpointer(string-range(//body,'',%d,%d))", start+1, end-start))
}

// Range returns the pointer to the items from one to another.
func Range(first, last string) string {
	return "#xpointer(id('" + first + "')/range-to(id('" + last + "')))"
}

// Feat returns a feature.
func Feat(pointer, value string) string {
	return `<feat xlink:href="` + pointer + `" value="` + html.EscapeString(value) + `"/>`
}

// Struct returns a struct whose edges have the ids ID.1, ID.2 and so on.
func Struct(id string, children ...string) string {
	s := `<struct id="` + id + `">`
	for i, child := range children {
		s += fmt.Sprintf(`<rel id="%s.%d" type="edge" xlink:href="%s"/>`, id, i+1, child)
	}
	return s + "</struct>"
}

// Rel returns a relation.
func Rel(id, from, to string) string {
	return `<rel id="` + id + `" xlink:href="` + from + `" target="` + to + `"/>`
}

// Cut returns a document of a text with brackets around its tokens, as in "[does][n't]". Its files
// are d.text.xml, d.tok.xml with the ids t1, t2 and so on, and d.tok_pos.xml with the values P1, P2.
func Cut(bracketed string) testkit.Files {
	var text []rune
	var tokens, tags []string
	start := 0
	for _, r := range bracketed {
		switch n := len(tokens) + 1; r {
		case '[':
			start = len(text)
		case ']':
			tokens = append(tokens, Token(fmt.Sprint("t", n), start, len(text)))
			tags = append(tags, Feat(fmt.Sprint("#t", n), fmt.Sprint("P", n)))
		default:
			text = append(text, r)
		}
	}
	return testkit.Files{
		"d.text.xml":    Text(string(text)),
		"d.tok.xml":     List("mark", "tok", "d.text.xml", tokens...),
		"d.tok_pos.xml": List("feat", "pos", "d.tok.xml", tags...),
	}
}
