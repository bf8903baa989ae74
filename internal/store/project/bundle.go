package project

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file is the part of the format that stores many short documents in one folder.

// The layers of a bundle: a markable for each of its documents, and their names.
const (
	DocumentsName = "merged.document.xml"
	NamesName     = "merged.document_name.xml"
)

// BundleFiles are all that Members needs.
var BundleFiles = []string{
	ManifestName, DocumentsName, NamesName, TextNumber(0).Text(), TextNumber(0).Term(), TextNumber(0).Tok(),
}

// Separator stands between the texts of two documents.
const Separator = "\n\n"

// A Bundle is what the manifest records of a bundle's documents.
type Bundle struct {
	Documents int `json:"documents"`
	// Digest covers the names and the first terms of the documents. No source holds those, so they must not be edited.
	Digest string `json:"digest"`
	// Margins maps the number of a document to how many bytes of its text lie before its first term and after its last.
	Margins map[int][2]int `json:"margins,omitempty"`
	// Given has the numbers of the documents whose texts the user gave.
	Given []int `json:"given,omitempty"`
}

// A Member is a document of a bundle.
type Member struct {
	Name  string
	Text  standoff.Span // It lies in the shared text.
	Terms terms.Run
	Given bool // The user gave the text.
}

// BundleLayers returns the layers that list the members of a bundle, and its entry in the manifest.
func BundleLayers(members []Member, spans []standoff.Span) ([]*standoff.Layer, *Bundle) {
	bundle := &Bundle{Documents: len(members), Digest: digestOf(members, TermID), Margins: map[int][2]int{}}
	marks := &standoff.Table{Len: len(members), IDs: standoff.Numbered("document_")}
	names := &standoff.Table{Len: len(members)}
	toTerms := marks.Href.To(standoff.Destination{IDs: TermIDs})
	toMarks := names.Href.To(standoff.Destination{IDs: marks.IDs})
	for i, m := range members {
		marks.Href.Add(toTerms, m.Terms.First, m.Terms.Last)
		names.Href.Add(toMarks, i, i)
		names.Values.Add(m.Name)
		if m.Given {
			bundle.Given = append(bundle.Given, i)
		}
		if covered := m.Terms.Span(spans); covered != m.Text {
			bundle.Margins[i] = [2]int{covered.Start - m.Text.Start, m.Text.End - covered.End}
		}
	}
	return []*standoff.Layer{
		standoff.Build(DocumentsName,
			standoff.NewHead(DocumentsName, standoff.Marks, "document", TextNumber(0).Term(), 0), marks),
		standoff.Build(NamesName, standoff.NewHead(NamesName, standoff.Features, "name", DocumentsName, 0), names),
	}, bundle
}

// Members returns the documents of a bundle, or nil for any other project.
func (p *Project) Members() ([]Member, error) {
	bundle := p.Manifest.Bundle
	if bundle == nil {
		return nil, nil
	}
	marks := p.Doc.Layer(DocumentsName)
	if marks == nil || len(p.Texts) != 1 || marks.Items().Len != bundle.Documents {
		return nil, fault.InFile(DocumentsName, "this layer must list the %d documents of the bundle", bundle.Documents)
	}
	text, resolver := p.Texts[0], p.Doc.Resolver(marks)
	members := make([]Member, bundle.Documents)
	next, done := 0, 0 // These are the first term and the first byte after the documents so far.
	for i := range members {
		run := terms.None
		refs, _ := resolver.At(i, standoff.Href)
		for k := range refs {
			if own, ok := text.Under(&refs[k]); ok {
				run = run.Hull(own)
			}
		}
		if run.Len() == 0 || run.First != next || i == len(members)-1 && run.Last != len(text.Terms)-1 {
			return nil, marks.Problem(i, "the documents of a bundle must follow each other, and cover all terms")
		}
		span, margins := run.Span(text.Terms), bundle.Margins[i]
		span.Start -= min(max(0, margins[0]), span.Start-done)
		end := len(text.Body)
		if run.Last+1 < len(text.Terms) {
			end = text.Terms[run.Last+1].Start
		}
		span.End += min(max(0, margins[1]), end-span.End)
		_, given := slices.BinarySearch(bundle.Given, i)
		members[i] = Member{Name: "doc-" + strconv.Itoa(i+1), Text: span, Terms: run, Given: given}
		next, done = run.Last+1, span.End
	}
	if err := p.nameMembers(members); err != nil {
		return nil, err
	}
	if digestOf(members, text.TermLayer.Items().ID) != bundle.Digest {
		return nil, fault.InFile(DocumentsName, "the documents of this bundle, or their names in %s, were edited, "+
			"which cannot come out in any source; undo the edit, change the marks or ids in the sources, "+
			"and give those to tokmerge update", NamesName)
	}
	return members, nil
}

func digestOf(members []Member, termID func(int) string) string {
	var b strings.Builder
	for _, m := range members {
		b.WriteString(m.Name + "\n" + termID(m.Terms.First) + "\n")
	}
	return standoff.TextDigest(b.String())
}

func (p *Project) nameMembers(members []Member) error {
	names := p.Doc.Layer(NamesName)
	if names == nil {
		return fault.InFile(NamesName, "the names of the bundle's documents are missing")
	}
	items, resolver := names.Items(), p.Doc.Resolver(names)
	for i := range items.Len {
		name := items.Get(i, standoff.Value)
		if !isLocal(name) {
			return names.Problem(i, "the name %q leads outside the project", name)
		}
		refs, _ := resolver.At(i, standoff.Href)
		if len(refs) == 1 && refs[0].Found() && refs[0].Layer.Name == DocumentsName {
			members[refs[0].First].Name = name
		}
	}
	return nil
}
