// Package tupp reads and writes the inline markup of TüPP-D/Z and DEREKO (Ule 2004).
package tupp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/build"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/format/xmltree"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// The layers of a token's analyses, and the namespaces of their judges and of an article's data.
const (
	tagLayer  = "tag"
	baseLayer = "base"
	baseOf    = "baseOf" // relations from a tag to its base forms
	judges    = "judge"
	meta      = "meta"
)

// phrases are the elements that become structs, by their long and short names.
var phrases = map[string]string{
	"ch": "ch", "chunk": "ch", "fd": "fd", "field": "fd", "fdc": "fdc", "cl": "cl", "c1": "cl", "clause": "cl",
}

func isToken(name string) bool { return name == "t" || name == "token" }

// Detect reports whether a text has tokens with their forms in an attribute.
func Detect(text string) bool {
	return xmltree.Has(text, func(name string, has func(string) bool) bool {
		return name == "t" && has("f") || name == "token" && has("form")
	})
}

type reader struct {
	*draft.Draft
	unknown fault.Tally
}

// Read reads a file.
func Read(text string, _ draft.Options) (*draft.Draft, error) {
	root, err := xmltree.Parse(text)
	if err != nil {
		return nil, err
	}
	r := &reader{Draft: draft.New()}
	r.Spaced = true
	if first := slices.IndexFunc(root.Children, func(e *xmltree.Node) bool { return e.Name != "" }); first >= 0 {
		r.Style.Head = text[:root.Children[first].Start]
	}
	if err := r.walk(root, nil, nil); err != nil {
		return nil, err
	}
	r.Finish()
	r.Warnings = r.unknown.Problems()
	return r.Draft, nil
}

func (r *reader) passOver(line int, what string) {
	r.unknown.Add(func() fault.Problem {
		return fault.AtLine(line, "%s has no place in the layers, and will not come back", what).AsWarning()
	})
}

// walk reads what is inside an element, given the phrase and the other markup around it.
func (r *reader) walk(parent *xmltree.Node, phrase, around *build.Node) error {
	for _, e := range parent.Children {
		var child build.Node
		var err error
		switch kind := phrases[e.Name]; {
		case e.Name == "":
			r.between(e.Text, parent.Line)
			continue
		case isToken(e.Name):
			child, err = r.token(e)
		case kind != "" && holdsToken(e):
			child = r.Struct(draft.Constituents)
			r.Number(child)
			r.Feature(child, draft.Plain("kind"), kind)
			if cat, ok := e.Take("c", "cat", "category"); ok {
				r.Feature(child, draft.Plain("cat"), cat)
			}
			r.Features(child, e.Pairs("attr"))
			err = r.walk(e, &child, around)
		default:
			if err := r.markup(e, phrase, around); err != nil {
				return err
			}
			continue
		}
		if err != nil {
			return err
		}
		if phrase != nil {
			r.Edge(*phrase, child, "")
		}
	}
	return nil
}

func holdsToken(e *xmltree.Node) bool {
	return isToken(e.Name) || slices.ContainsFunc(e.Children, holdsToken)
}

// between takes in the text between tokens, which the format allows to be only whitespace.
func (r *reader) between(text string, line int) {
	if !terms.Blank(text) {
		r.passOver(line, "text outside a token")
		text = " "
	}
	if n := len(r.Tokens); n > 0 {
		r.Tokens[n-1].After += text
	}
}

// markup reads an element of the document's structure. One that holds only text, such as an
// article's author, is a feature of the element around it.
func (r *reader) markup(e *xmltree.Node, phrase, around *build.Node) error {
	if around != nil && len(e.Attrs) == 0 && !slices.ContainsFunc(e.Children, func(c *xmltree.Node) bool { return c.Name != "" }) {
		text := ""
		for _, c := range e.Children {
			text += c.Text
		}
		if !terms.Blank(text) {
			r.Features(*around, []draft.Pair{{Name: build.Name{Namespace: meta, Local: e.Name}, Value: text}})
			return nil
		}
	}
	element, err := r.Open(e.Name, e.Line, e.Pairs(draft.Markup))
	if err != nil {
		return err
	}
	err = r.walk(e, phrase, &element.Node)
	r.Close(element)
	return err
}

func (r *reader) token(e *xmltree.Node) (build.Node, error) {
	form, ok := e.Take("f", "form")
	if !ok {
		return build.Node{}, fault.AtLine(e.Line, "<%s> has no form", e.Name)
	}
	token := r.Word(form, e.Line)
	if info, _ := e.Take("i", "info"); info != "" {
		r.Feature(token, draft.Plain("info"), info)
	}
	r.Features(token, e.Pairs("attr"))
	var tags []Tag
	for _, child := range e.Children {
		if child.Name == "P" || child.Name == "p" || child.Name == "pos" {
			tags = append(tags, r.tag(child))
		} else if child.Name != "" {
			r.passOver(child.Line, "<"+child.Name+">")
		}
	}
	r.add(token, tags)
	return token, nil
}

// orOne returns an attribute whose default in the format's DTD is 1.
func orOne(e *xmltree.Node, names ...string) string {
	value, _ := e.Take(names...)
	return cmp.Or(value, "1")
}

func (r *reader) tag(e *xmltree.Node) Tag {
	tag := Tag{Rank: orOne(e, "r", "rank"), Certainty: orOne(e, "c", "cert")}
	tag.Name, _ = e.Take("t", "tag")
	for _, child := range e.Children {
		if child.Name != "b" && child.Name != "baseform" {
			tag.Votes = r.appendVote(tag.Votes, child)
			continue
		}
		var base Base
		base.Form, _ = child.Take("f", "form")
		for _, part := range child.Children {
			if part.Name == "m" || part.Name == "morph" {
				description, _ := part.Take("d", "desc")
				base.Morphs = append(base.Morphs, description)
			} else {
				base.Votes = r.appendVote(base.Votes, part)
			}
		}
		tag.Bases = append(tag.Bases, base)
	}
	return tag
}

func (r *reader) appendVote(votes []Vote, e *xmltree.Node) []Vote {
	if e.Name != "j" && e.Name != "judge" {
		if e.Name != "" {
			r.passOver(e.Line, "<"+e.Name+">")
		}
		return votes
	}
	judge, _ := e.Take("n", "name")
	return append(votes, Vote{judge, orOne(e, "c", "cert")})
}

// add makes a markable on the token of each tag and base form, and gives the token itself the best
// tag and that tag's first base form.
func (r *reader) add(token build.Node, tags []Tag) {
	here := terms.Run{First: len(r.Tokens) - 1, Last: len(r.Tokens) - 1}
	addVotes := func(n build.Node, votes []Vote) {
		pairs := make([]draft.Pair, len(votes))
		for i, v := range votes {
			pairs[i] = draft.Pair{Name: build.Name{Namespace: judges, Local: v.Judge}, Value: v.Certainty}
		}
		r.Features(n, pairs)
	}
	for _, tag := range tags {
		mark := r.Mark(draft.Plain(tagLayer), here)
		r.Feature(mark, draft.Plain("tag"), tag.Name)
		r.Feature(mark, draft.Plain("rank"), tag.Rank)
		r.Feature(mark, draft.Plain("certainty"), tag.Certainty)
		addVotes(mark, tag.Votes)
		for _, base := range tag.Bases {
			b := r.Mark(draft.Plain(baseLayer), here)
			r.Relation(draft.Plain(baseOf), mark, b)
			r.Feature(b, draft.Plain("base"), base.Form)
			addVotes(b, base.Votes)
			for _, morph := range base.Morphs {
				r.Feature(b, draft.Plain("morph"), morph)
			}
		}
	}
	pos, lemma := best(tags)
	if pos != "" {
		r.Feature(token, draft.Plain("pos"), pos)
	}
	if lemma != "" {
		r.Feature(token, draft.Plain("lemma"), lemma)
	}
}

// best returns the first tag of the best rank, and its first base form. Rank 0 is ignored.
func best(tags []Tag) (pos, lemma string) {
	top := 0
	for _, tag := range tags {
		if rank, _ := strconv.Atoi(strings.TrimSpace(tag.Rank)); rank > 0 && (top == 0 || rank < top) {
			if top, pos, lemma = rank, tag.Name, ""; len(tag.Bases) > 0 {
				lemma = tag.Bases[0].Form
			}
		}
	}
	return pos, lemma
}
