package command

import (
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file gives each document of an update its text.

// textsOf returns the given text of each document of a group, or "": a corrected one, or else the one that it had.
func (p *pass) textsOf(g *input.Group, earlier oldTexts) (texts []string, warnings fault.Problems, err error) {
	texts = make([]string, g.Count())
	if p.Texts != nil {
		texts, warnings, err = g.Texts()
	}
	for i, d := range p.lineage.groups[g] {
		if err != nil || texts[i] != "" || !d.hadGivenText() {
			continue
		}
		if old := p.lineage.ancestor(d); old != nil {
			texts[i], err = earlier.of(old)
		} else if p.Texts != nil { // Without any, that was named as a loss.
			warnings = append(warnings, fault.InFile(p.Texts.Files.Path, "there is no text here for %s, which is cut "+
				"otherwise now, and so takes its text from its sources", g.Names()[i]).AsWarning())
		}
	}
	return texts, warnings, err
}

func (d *newDocument) hadGivenText() bool {
	return slices.ContainsFunc(d.ancestors, func(old *oldDocument) bool { return old.textIsGiven })
}

// withTextHint says where the text came from that a source does not fit, if it was given long ago.
func (p *pass) withTextHint(g *input.Group, problems fault.Problems) fault.Problems {
	last := &problems[len(problems)-1]
	if errors.Is(last, align.ErrDifferentTexts) && p.Texts == nil &&
		slices.ContainsFunc(p.lineage.groups[g], (*newDocument).hadGivenText) {
		last.Message += "\n    the project keeps the text that --text gave it; if that has changed, give the new one"
	}
	return problems
}

// oldTexts has the texts of the folders that have been read for a group.
type oldTexts map[*oldFolder]string

func (t oldTexts) of(old *oldDocument) (_ string, err error) {
	if _, isRead := t[old.folder]; !isRead {
		t[old.folder], err = old.folder.unit.SharedText()
	}
	if err != nil {
		return "", err
	}
	return old.text.Of(t[old.folder]), nil
}

// correctedIn says of each document of a group whether it has another text now. If it is cut otherwise, only a given
// text counts as another.
func (p *pass) correctedIn(g *input.Group, doc *standoff.Document, given []string, earlier oldTexts) ([]bool, error) {
	corrected := make([]bool, g.Count())
	if !g.Document {
		return corrected, nil
	}
	body := doc.Layer(project.TextNumber(0).Text()).Items().Text
	members := []project.Member{{Text: standoff.Span{End: len(body)}}}
	if g.IsBundle() {
		bundle, err := revise.Open(doc)
		if err != nil {
			return nil, err
		}
		members = bundle.Members
	}
	for i, d := range p.lineage.groups[g] {
		old := p.lineage.ancestor(d)
		if old == nil {
			corrected[i] = given[i] != "" && d.ancestors != nil && p.ownTexts == nil
			continue
		}
		was, err := earlier.of(old)
		if err != nil {
			return nil, err
		}
		corrected[i] = was != members[i].Text.Of(body)
	}
	return corrected, nil
}
