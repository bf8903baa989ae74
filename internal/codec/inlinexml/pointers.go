package inlinexml

import (
	"regexp"
	"strings"
	"unicode"
)

// This file finds the elements that point at text, and do not enclose it.

// A pointer is such an element.
type pointer struct {
	*node
	by pointing
}

type pointing uint8

const (
	byOffsets  pointing = iota
	byTokenIDs          // in a format other than TEI, or with a value that would be taken for text
	byLinks             // between elements, which leaves the text and the other markup as they seem
)

// pointers returns the elements that point at text, those with offsets first.
func (d *document) pointers() (found []pointer) {
	withOffsets := d.offsetPointers()
	for _, n := range withOffsets {
		found = append(found, pointer{n, byOffsets})
	}
	return append(found, d.idPointers()...)
}

// pointerName matches the attributes in which a plain number may be an id.
var pointerName = regexp.MustCompile(`(?i).id|ref|target|from|^to$|span|head|dep|gov|tok|word|start|end`)

// idPointers returns the elements that name tokens by their ids, or link two elements, and were not understood.
func (d *document) idPointers() (found []pointer) {
	targets := map[string]*node{} // by id: what has text, or points at what has
	declare := func(n *node) {
		for _, p := range n.attributes {
			if isID(p.Name.Local) && targets[p.Value] == nil {
				targets[p.Value] = n
			}
		}
	}
	for _, n := range d.nodes {
		if !n.inHeader && (n.size > 0 || n.isToken()) {
			declare(n)
		}
	}
	isTEI := d.isTEI()
	var atTokens []*node
	for _, n := range d.nodes {
		inText := n.size > 0 && (n.inFlow() || n.branches)
		if n.inHeader || n.inToken || n.holdsToken || n.understood || inText {
			continue
		}
		count, atToken := n.pointsAt(targets)
		switch {
		case n.isTEILink() && n.size > 0:
			found = append(found, pointer{n, byTokenIDs})
		case n.isTEILink():
			found = append(found, pointer{n, byLinks})
		case isTEI && n.size > 0: // A note or a reference is an annotation where it stands.
		case atToken && !isTEI:
			found = append(found, pointer{n, byTokenIDs})
			atTokens = append(atTokens, n)
		case atToken, count > 1 && n.size == 0:
			found = append(found, pointer{n, byLinks})
		}
		if count > 0 {
			declare(n)
		}
	}
	if standInText(atTokens) {
		for i, p := range found {
			if p.size == 0 {
				found[i].by = byLinks
			}
		}
	}
	return found
}

// standInText reports whether most of some elements stand next to tokens, as traces do. Stand-off annotations stand
// in lists of their own.
func standInText(nodes []*node) bool {
	hasToken := func(n *node) bool { return n != nil && (n.isToken() || n.holdsToken) }
	beside := 0
	for _, n := range nodes {
		if hasToken(n.previous) || hasToken(n.next) {
			beside++
		}
	}
	return 2*beside > len(nodes)
}

func isID(name string) bool { return len(name) >= 2 && strings.EqualFold(name[len(name)-2:], "id") }

// isTEILink reports whether a node is one of TEI's elements for annotations that stand apart from their text.
func (n *node) isTEILink() bool {
	isLink := n.kind == "link" || n.kind == "span" || n.kind == "join"
	return isLink && !n.inFlow() && strings.Contains(n.attribute("target", "targets", "from"), "#")
}

// pointsAt counts the other elements whose ids a node's attributes have, and reports whether one is a token.
func (n *node) pointsAt(targets map[string]*node) (count int, atToken bool) {
	separates := func(r rune) bool { return r == '#' || r == ',' || r == ';' || unicode.IsSpace(r) }
	for _, p := range n.attributes {
		for id := range strings.FieldsFuncSeq(strings.ReplaceAll(p.Value, "..", " "), separates) {
			target := targets[id]
			if target == nil || target == n || target == n.parent {
				continue
			}
			if strings.ContainsFunc(id, unicode.IsLetter) || pointerName.MatchString(p.Name.Local) {
				count++
				atToken = atToken || target.isToken()
			}
		}
	}
	return count, atToken
}
