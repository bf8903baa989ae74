// Package extract takes the layers of one source back out of a project, onto that source's own text and tokens.
package extract

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/rewrite"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Result is one source as PAULA.
type Result struct {
	Layers   *standoff.Document
	Tokens   []project.Tokens        // These are the source's tokens in the project.
	Anchored []standoff.Tokenization // These are the same tokens in Layers.
	Carried  []*project.File         // These are the layers other than texts and tokens.
	Warnings fault.Problems
	Unplaced fault.Problems // These name the items that an edit has taken off the source's tokens and nodes.
}

type extraction struct {
	*project.Project
	Result
	source *project.Source
	names  *rewrite.Names
}

// Source returns the layers of a source, with any edits since the merge.
func Source(p *project.Project, source *project.Source) (*Result, error) {
	e := &extraction{Project: p, source: source, names: rewrite.NewNames(source.Label)}
	var err error
	e.Tokens, err = p.TokensOf(source)
	if err != nil {
		return nil, err
	}
	files := e.findFiles()
	primary, err := e.textsAndTokens()
	if err != nil {
		return nil, err
	}
	carried, err := e.annotations()
	if err != nil {
		return nil, err
	}
	e.Layers = standoff.NewDocument(append(primary, carried...), files)
	return &e.Result, nil
}

func (e *extraction) warn(p fault.Problem) { e.Warnings = append(e.Warnings, p.AsWarning()) }

// findFiles finds the source's layers, among them any that were added under its label, and returns
// its other files.
func (e *extraction) findFiles() []standoff.File {
	var files []standoff.File
	listed := map[string]bool{}
	for i := range e.source.Files {
		entry := &e.source.Files[i]
		listed[entry.As] = true
		switch file, isFile := e.Doc.File(entry.As); {
		case entry.Text != nil:
			e.names.Texts[entry.Name] = entry.As
		case entry.Tokens != nil:
			e.names.Moved[entry.Name], listed[entry.Tokens.Forms] = true, true
		case e.Doc.Layer(entry.As) != nil:
			e.Carried = append(e.Carried, entry)
		case isFile || entry.As == "":
			e.names.AddFile(entry.Name, entry.As)
			if _, own := project.Strip(e.source.Label, entry.Name); !own {
				// A later merge may have renamed the file, but not the values that name it.
				e.names.Kept[entry.Name] = true
			}
			files = append(files, standoff.File{Name: entry.Name, Data: file.Data})
		default:
			e.warn(fault.InFile(entry.As, "this file is gone, so %s comes back without %s", e.source.Label, entry.Name))
		}
	}
	for _, l := range e.Doc.Layers() {
		if name, own := project.Strip(e.source.Label, l.Name); own && !listed[l.Name] {
			e.Carried = append(e.Carried, &project.File{Name: name, As: l.Name})
		}
	}
	for _, entry := range e.Carried {
		e.names.Moved[entry.Name] = true
	}
	return files
}

// textsAndTokens rebuilds the source's own texts, and takes its tokens back to ranges of them.
func (e *extraction) textsAndTokens() ([]*standoff.Layer, error) {
	unit, err := standoff.ParseUnit(e.source.Offsets)
	if err != nil {
		return nil, fault.InFile(project.ManifestName, "%v", err)
	}
	var layers []*standoff.Layer
	for i := range e.source.Files {
		entry := &e.source.Files[i]
		if entry.Text == nil {
			continue
		}
		shared, err := e.TextNamed(entry.As)
		if err != nil {
			return nil, err
		}
		body, err := rewrite.OwnText(entry, shared.Body)
		if err != nil {
			return nil, err
		}
		text, err := rewrite.TextBack(entry, body)
		if err != nil {
			return nil, err
		}
		layers = append(layers, text)
		for _, t := range e.Tokens {
			if t.Text != shared {
				continue
			}
			spans, err := rewrite.OwnSpans(t, entry.Text.Edits, terms.Spans(t.Runs, shared.Terms), body)
			if err != nil {
				return nil, err
			}
			l, err := rewrite.TokensBack(t.Layer, t.File, text, unit, spans)
			if err == nil {
				l, err = rewrite.ShowDashes(l, t.File)
			}
			if err != nil {
				return nil, err
			}
			layers = append(layers, l)
			e.Anchored = append(e.Anchored, standoff.Tokenization{Layer: l, Text: text, Spans: spans})
		}
	}
	return layers, nil
}

// annotations takes the other layers back, and notes the items that an edit has left without a place in the
// source.
func (e *extraction) annotations() ([]*standoff.Layer, error) {
	tokens := make([]*rewrite.Tokens, len(e.Tokens))
	for i, t := range e.Tokens {
		tokens[i] = &rewrite.Tokens{
			Name: t.File.Name, Layer: t.Layer, Text: t.Text.Number, TermCount: len(t.Text.Terms), Runs: t.Runs,
		}
	}
	source := rewrite.NewSource(e.names, e.Doc, tokens)
	layers, lost := make([]*standoff.Layer, len(e.Carried)), make([][]int, len(e.Carried))
	err := parallel.Try(len(layers), func(i int) (err error) {
		layers[i], lost[i] = source.Back(e.Doc.Layer(e.Carried[i].As), e.Carried[i])
		layers[i], err = rewrite.ShowDashes(layers[i], e.Carried[i])
		return err
	})
	for i, items := range lost {
		if len(items) == 0 {
			continue
		}
		slices.Sort(items)
		p := e.Doc.Layer(e.Carried[i].As).Problem(items[0], "this cannot be placed on the tokens and nodes of %s; "+
			"make it start and end with tokens of %[1]s and point at no other source, or remove it", e.source.Label)
		p.More = len(slices.Compact(items)) - 1
		e.Unplaced = append(e.Unplaced, p)
	}
	return layers, err
}
