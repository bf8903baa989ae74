package tupp

import (
	"cmp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/format/view"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/xmlscan"
)

// A Tag is one part of speech that a token may have.
type Tag struct {
	Name, Rank, Certainty string
	Votes                 []Vote
	Bases                 []Base
}

// A Base is a base form with its possible morphology.
type Base struct {
	Form   string
	Votes  []Vote
	Morphs []string
}

// A Vote is a judge's certainty.
type Vote struct{ Judge, Certainty string }

// writeTag writes a start tag up to its end, given names and values in turn.
func writeTag(b *strings.Builder, name string, attributes ...string) {
	b.WriteByte('<')
	b.WriteString(name)
	for i := 0; i < len(attributes); i += 2 {
		for _, s := range [...]string{" ", attributes[i], `="`, xmlscan.EscapeAttr(attributes[i+1]), `"`} {
			b.WriteString(s)
		}
	}
}

func writeToken(b *strings.Builder, form, attrs string, tags []Tag) {
	writeVotes := func(votes []Vote) {
		b.WriteByte('>')
		for _, v := range votes {
			writeTag(b, "j", "n", v.Judge, "c", v.Certainty)
			b.WriteString("/>")
		}
	}
	writeTag(b, "t", "f", form)
	b.WriteString(attrs + ">")
	for _, tag := range tags {
		writeTag(b, "P", "t", tag.Name, "r", tag.Rank, "c", tag.Certainty)
		writeVotes(tag.Votes)
		for _, base := range tag.Bases {
			writeTag(b, "b", "f", base.Form)
			writeVotes(base.Votes)
			for _, morph := range base.Morphs {
				writeTag(b, "m", "d", morph)
				b.WriteString("/>")
			}
			b.WriteString("</b>")
		}
		b.WriteString("</P>")
	}
	b.WriteString("</t>")
}

// tagsOf returns the ranked tags of each of a view's tokens that has any.
func tagsOf(v *view.View) map[int][]Tag {
	votes := func(id graph.ID) (votes []Vote) {
		v.Hold(id)
		for _, p := range v.Rest(nil, id, view.In(judges)) {
			votes = append(votes, Vote{p.Name.Local, p.Value})
		}
		return votes
	}
	tags := map[int][]Tag{}
	ranks := v.Named(v.Source.Label, "rank")
	if ranks == nil {
		return tags
	}
	bases := v.Links(baseOf, view.From)
	for _, id := range ranks.IDs {
		run := v.TokensOf(id)
		if v.LayerOf(id).Role != graph.Mark || run.Len() == 0 {
			continue
		}
		tag := Tag{Name: v.Get(id, "tag"), Rank: v.Get(id, "rank"), Certainty: cmp.Or(v.Get(id, "certainty"), "1"), Votes: votes(id)}
		for _, e := range bases[id] {
			v.Hold(e.Element)
			base := Base{Form: v.Get(e.To, "base"), Votes: votes(e.To)}
			for morph, ok := v.Take(e.To, "morph"); ok; morph, ok = v.Take(e.To, "morph") {
				base.Morphs = append(base.Morphs, morph)
			}
			tag.Bases = append(tag.Bases, base)
		}
		tags[run.First] = append(tags[run.First], tag)
	}
	return tags
}

// space returns what may stand between two tokens for the text between them.
func space(gap string) string {
	if !terms.Blank(gap) {
		return " "
	}
	return xmlscan.EscapeText(gap)
}

// Write writes back what Read read, with short names and no value left to a default.
func Write(v *view.View) string {
	var b strings.Builder
	b.WriteString(v.Style.Head)
	elements := v.Markup()
	for _, id := range v.Tree() {
		elements = append(elements, v.Element(id, cmp.Or(phrases[v.Get(id, "kind")], "ch")))
	}
	nest := v.Nest(elements)
	nest.Open = func(e view.Element) {
		b.WriteString("<" + xmlscan.Name(e.Name))
		if v.LayerOf(e.ID).Role == graph.Struct {
			if cat, ok := v.Take(e.ID, "cat"); ok {
				b.WriteString(view.Attr("c", cat))
			}
		}
		b.WriteString(v.Attributes(e.ID, meta) + ">")
		for _, p := range v.Rest(nil, e.ID, view.In(meta)) {
			name := xmlscan.Name(p.Name.Local)
			b.WriteString("<" + name + ">" + xmlscan.EscapeText(p.Value) + "</" + name + ">")
		}
		if e.Side != "" {
			nest.Close(e)
		}
	}
	nest.Close = func(e view.Element) { b.WriteString("</" + xmlscan.Name(e.Name) + ">") }

	tags := tagsOf(v)
	for i, token := range v.Source.Tokens {
		if i > 0 {
			b.WriteString(space(v.Gap(i - 1)))
		}
		nest.Before(i)
		pos, lemma := best(tags[i])
		if v.Get(token, "pos") != pos || v.Get(token, "lemma") != lemma {
			v.Note("edits of a token's pos or lemma, which only repeat its best tag; edit that")
		}
		form, info := v.Form(token), view.Attr("i", v.Get(token, "info"))
		writeToken(&b, form, info+v.Attributes(token, "", "f", "i"), tags[i])
		nest.After(i)
	}
	return b.String() + "\n"
}
