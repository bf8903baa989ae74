package project

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file tells whether a shared text that was edited still fits the offsets that count in it.

// ErrShifted is the cause of the error for a shared text that was edited so that the offsets of its terms are wrong.
var ErrShifted = errors.New("the text was edited, and its terms no longer lie on their words")

// A TextSum shows whether a shared text was edited, and whether the edit has shifted its words.
type TextSum struct {
	Bytes  int    `json:"bytes"`
	Digest string `json:"digest"`
	// Misfits is what countMisfits gave at the merge. Format 2 lacks it.
	Misfits *int `json:"misfits,omitempty"`
	// Given says that the text is a raw text of the user's, and does not come from the sources.
	Given bool `json:"given,omitempty"`
}

// SumOf returns what the manifest records of a shared text.
func SumOf(text string, spans []standoff.Span) TextSum {
	misfits := countMisfits(text, spans)
	return TextSum{Bytes: len(text), Digest: standoff.TextDigest(text), Misfits: &misfits}
}

// countMisfits counts the visible characters outside all terms, and the terms that start or end with whitespace. An
// edit that shifts the words changes this number, if only at the end of the text. An edit that keeps the length of a
// word does not, and neither does one for which the terms were corrected.
func countMisfits(text string, spans []standoff.Span) int {
	count, done := 0, 0
	for _, term := range spans {
		count += terms.CountVisible(text[done:term.Start])
		if isPadded(term.Of(text)) {
			count++
		}
		done = term.End
	}
	return count + terms.CountVisible(text[done:])
}

func isPadded(s string) bool { return len(strings.TrimSpace(s)) < len(s) }

// textEdited reports whether a shared text is known to have been edited. Format 1 does not tell.
func (p *Project) textEdited(n TextNumber) bool {
	if int(n) >= len(p.Manifest.Texts) {
		return false
	}
	l := p.Doc.Layer(n.Text())
	return l != nil && standoff.TextDigest(l.Items().Text) != p.Manifest.Texts[n].Digest
}

// checkShift returns an error if an edit has shifted the words of a text away from their terms.
func (p *Project) checkShift(t *Text) error {
	if !p.textEdited(t.Number) {
		return nil
	}
	sum, misfits := p.Manifest.Texts[t.Number], 0
	if sum.Misfits != nil {
		misfits = *sum.Misfits
	} else if sum.Bytes == len(t.Body) {
		return t.CheckEdges()
	}
	if countMisfits(t.Body, t.Terms) == misfits {
		return nil
	}
	if err := t.CheckEdges(); err != nil {
		return err
	}
	return shifted(t.Number, "")
}

// CheckEdges returns an error if a term is a word with whitespace at an edge. In an edited text that shows a shift,
// even if the manifest has no count of misfits.
func (t *Text) CheckEdges() error {
	i := slices.IndexFunc(t.Terms, func(term standoff.Span) bool {
		word := term.Of(t.Body)
		return isPadded(word) && !terms.Blank(word)
	})
	if i < 0 {
		return nil
	}
	return shifted(t.Number, fmt.Sprintf(" (%s is now %.40q)", t.TermLayer.Items().ID(i), t.Terms[i].Of(t.Body)))
}

// explainRanges adds ErrShifted to an error in the ranges of terms, if their text was edited and so may have become
// shorter.
func (p *Project) explainRanges(err error) error {
	problems := fault.From(err)
	for n := range TextNumber(len(p.Manifest.Texts)) {
		inTerms := func(problem fault.Problem) bool { return problem.File == n.Term() }
		if p.textEdited(n) && slices.ContainsFunc(problems, inTerms) {
			problems = append(problems, shifted(n, ""))
		}
	}
	return problems
}

func shifted(n TextNumber, example string) fault.Problem {
	p := fault.InFile(n.Text(), "%v%s; mend the ranges in %s to match, or undo the edit, and correct the word in a "+
		"feature form of its tokens, or with tokmerge update --text", ErrShifted, example, n.Term())
	p.Cause = ErrShifted
	return p
}

// Edits reports changes to a project's files that its offsets or the recorded spellings may not survive. A problem is
// an error, and names a source, if that source cannot come back because of it.
func (p *Project) Edits() fault.Problems {
	var problems fault.Problems
	for _, text := range p.Texts {
		if !p.textEdited(text.Number) {
			continue
		}
		problems = append(problems, fault.InFile(text.Number.Text(), "the text was edited after the merge").AsWarning())
		for _, source := range p.Manifest.Sources {
			problems = append(problems, fault.Of(source.Label, p.checkOwnText(text, source))...)
		}
	}
	if len(p.Texts) > 0 && strings.Contains(p.Texts[0].TermLayer.Raw, "\r\n") {
		problems = append(problems,
			fault.Problem{Warning: true, Message: "the project's line ends were changed to CRLF, " +
				`as git's core.autocrlf does; put "* -text" into a .gitattributes above it, and check it out again`})
	}
	return problems
}

// checkOwnText returns an error if a source's own text cannot be rebuilt from an edited shared text. Its recorded
// differences may now fall on other places, or overwrite the edit.
func (p *Project) checkOwnText(text *Text, source Source) fault.Problems {
	const instead = "undo the edit, and correct the text with tokmerge update --text"
	name := text.Number.Text()
	for _, f := range source.Files {
		if f.Text == nil || f.As != name || len(f.Text.Edits) == 0 {
			continue
		}
		if _, fits := f.Text.Edits.Apply(text.Body); !fits || p.Manifest.Texts[text.Number].Bytes != len(text.Body) {
			return fault.Problems{fault.InFile(name, "this source has a text of its own, whose differences from "+
				"this one no longer fit since the edit; %s", instead)}
		}
		for _, e := range f.Text.Edits {
			if shared := text.Body[e.At : e.At+e.Cut]; overwrites(e.Put, shared) {
				return fault.Problems{fault.InFile(name, "this source has %.40q where the edited text has %.40q, "+
					"so an edit there would not come out; %s", e.Put, shared, instead)}
			}
		}
	}
	return nil
}

// overwrites reports whether a source has other words than the shared text at a place where both have some.
func overwrites(own, shared string) bool {
	return !terms.Blank(own) && !terms.Blank(shared) && !align.Alike(own, shared)
}
