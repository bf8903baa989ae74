package edition

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file says what TEI's elements mean for reading. Any other element is read as it stands.

var (
	// headers describe the edition, or hold data beside its text.
	headers = terms.Set("teiHeader standOff facsimile xenoData fsdDecl listPerson listPlace listOrg listEvent " +
		"listNym listRelation listWit interpGrp spanGrp fs binaryObject")
	// asides stand in the text, and are not read with it.
	asides = terms.Set("note noteGrp fw figDesc desc index interp certainty metamark wit witDetail listApp rt rp")
	// deleted are struck out by the author or the editor.
	deleted = terms.Set("del surplus am")

	// Of the branches of a choice or an apparatus, the reading text prefers the first kind, and avoids the second.
	editedBranches   = terms.Set("corr expan reg lem")
	originalBranches = terms.Set("sic abbr orig am")
	// onlyElements hold no text of their own, so whitespace in them divides no word.
	onlyElements = terms.Set("choice subst app rdgGrp ruby")

	paragraphs = terms.Set("TEI text front body back floatingText div div0 div1 div2 div3 div4 div5 div6 div7 p ab " +
		"head lg sp u list listBibl table figure titlePage titlePart docTitle docEdition docImprint imprimatur " +
		"byline epigraph argument opener closer postscript trailer castList entry surface zone")
	lines = terms.Set("l line item row speaker dateline salute signed addrLine castItem castGroup caption")
	// phrases may stand in a sentence, but not in a word.
	phrases = terms.Set("lb pb cb gb space s cell stage label docAuthor docDate roleDesc")
	// milestones break a word though they hold no text.
	milestones = terms.Set("lb pb cb gb space")
	// fields hold whole words, so two that touch are two words. Other text may touch one, as in "<name>Ida</name>s".
	fields = terms.Set("cit quote q said bibl biblScope author editor title publisher pubPlace date time role actor " +
		"name persName placeName orgName forename surname roleName nameLink genName addName street settlement " +
		"region country postCode form orth pron gramGrp gram pos gen sense def usg etym xr term gloss")
	tokens = terms.Set("w pc tok token word wf")
)

// IsStructure reports whether a name is TEI's for a part of a text's layout or of its editing.
func IsStructure(name string) bool {
	kinds := []map[string]bool{
		headers, asides, deleted, editedBranches, originalBranches, onlyElements, paragraphs, lines, phrases,
	}
	return slices.ContainsFunc(kinds, func(kind map[string]bool) bool { return kind[name] })
}

// strata returns those that an element puts its text in, unless it does so as a branch.
func (e *element) strata() align.Strata {
	switch {
	case headers[e.name], e.name == "sourceDoc" && e.parent.has("text"):
		return align.Header
	case asides[e.name], e.name == "app" && e.from != "": // That apparatus repeats a lemma that stands elsewhere.
		return align.Aside
	case e.isBesideEdition():
		return align.Aside
	case deleted[e.name] && e.parent.name != "restore":
		return align.Deleted
	case e.name == "ex", e.name == "add" && e.parent.name == "subst":
		return align.Edited
	}
	return 0
}

// commentaries are the types of the divisions that EpiDoc puts beside an edition.
var commentaries = terms.Set("apparatus translation commentary bibliography")

// isBesideEdition reports whether an element is such a division, or repeats the primary edition in another form.
func (e *element) isBesideEdition() bool {
	switch {
	case e.name != "div":
		return false
	case commentaries[e.typ]:
		return slices.ContainsFunc(e.parent.children, func(c *element) bool { return c.typ == "edition" })
	case e.typ == "edition" && e.subtype != "primary":
		return slices.ContainsFunc(e.parent.children, func(c *element) bool { return c.subtype == "primary" })
	}
	return false
}

// has reports whether an element has a child of a name with text.
func (e *element) has(name string) bool {
	return slices.ContainsFunc(e.children, func(child *element) bool { return child.name == name && child.hasText })
}

// breakAround returns the break at both ends of an element.
func (e *element) breakAround() align.Break {
	switch {
	case e.breaks == "no", e.name == "lb" && e.typ == "inWord":
		return align.Joined
	case e.breaks == "maybe":
		return align.NoBreak
	case milestones[e.name]:
		return align.WordBreak
	case !e.hasText: // A figure may stand for the first letter of a word.
		return align.NoBreak
	case paragraphs[e.name]:
		return align.ParagraphBreak
	case lines[e.name]:
		return align.LineBreak
	case phrases[e.name]:
		return align.WordBreak
	}
	return align.NoBreak
}

// isBranch reports whether an element is one of several wordings for a place.
func (e *element) isBranch() bool {
	switch e.parent.name {
	case "choice":
		return !milestones[e.name] && !asides[e.name]
	case "app", "rdgGrp":
		return e.name == "lem" || e.name == "rdg" || e.name == "rdgGrp"
	}
	return false
}

// branches counts those of an element.
func (e *element) branches() (n int) {
	for _, child := range e.children {
		if child.isBranch() {
			n++
		}
	}
	return n
}

// chosenBranch returns the child that the reading text takes, or nil if the element has no branches. A text that is
// reworded may lack that one, and then has another.
func (e *element) chosenBranch(reworded bool) (chosen *element) {
	if !onlyElements[e.name] {
		return nil
	}
	best := 0
	for _, child := range e.children {
		if rank := child.rank(reworded); child.isBranch() && rank > best {
			chosen, best = child, rank
		}
	}
	return chosen
}

// rank is greater for a branch that the reading text prefers.
func (e *element) rank(reworded bool) int {
	// A correction or a reading may be that there is no word. An empty expansion has yet to be filled in.
	isBlank := reworded || e.name == "expan" || e.name == "reg"
	switch {
	case isBlank && !e.hasText:
		return 1
	case originalBranches[e.name]:
		return 2
	case editedBranches[e.name], e.has("lem"):
		return 4
	}
	return 3
}

// isToken reports whether an element is a token, and no part of one.
func (e *element) isToken() bool {
	return tokens[e.name] && e.hasText && e.parent != nil && !tokens[e.parent.name]
}

// touches reports whether nothing stands between an element and the one before it.
func (e *element) touches(text string) bool {
	const blanks = " \t\r\n"
	at := e.span.Start
	if e.previous == nil || e.previous.span.End != at {
		return false
	}
	return !strings.ContainsAny(text[max(0, at-1):min(len(text), at+1)], blanks)
}

// lacksSpaces reports whether a file leaves it to its tokens to part the words. If more than a few have whitespace
// before them, or any has a join, then those that touch are meant to.
func lacksSpaces(all []*element, text string) bool {
	const touchingPerStray = 10
	touching, apart := 0, 0
	for _, e := range all {
		switch {
		case e.join != "" && e.isToken():
			return false
		case !e.isToken() || e.name == "pc" || e.previous == nil || !e.previous.isToken():
		case e.touches(text):
			touching++
		default:
			apart++
		}
	}
	return touching > touchingPerStray*apart
}
