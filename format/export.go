package format

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/tokmerge/tokmerge/internal/export"
	"github.com/tokmerge/tokmerge/internal/export/inline"
	"github.com/tokmerge/tokmerge/internal/export/table"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/public"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// Export says what to write. All but Format may be left out, and each applies to the formats that take
// the command's flag of the same name.
type Export struct {
	Format    string   // one of [Exports]
	Name      string   // of the document, for the formats that show it
	Tokens    string   // a source's label, "terms" or "maximal"; the default is the privileged tokens
	Source    string   // a source's label; the default is the privileged source
	Layers    []string // the most important first
	Fragments bool     // inline XML has fragments for what crosses, and not milestones
}

// Exports returns the names of the formats that Write takes. PAULA is written by [paula.Document.Write].
func Exports() []string {
	return slices.DeleteFunc(export.Names(), func(name string) bool { return name == export.PAULA })
}

// Write writes a document, merged or not. It returns counts of what the format could not hold, by
// descriptions such as "relations of gold:dep".
func Write(w io.Writer, doc *paula.Document, e Export) (omitted map[string]int, err error) {
	omitted, err = write(w, (*standoff.Document)(doc), e)
	return omitted, public.Error(err)
}

func write(w io.Writer, doc *standoff.Document, e Export) (graph.Omitted, error) {
	f, err := export.Named(e.Format)
	if err != nil {
		return nil, err
	}
	g, err := graph.New(doc, graph.Plain{})
	if err != nil {
		return nil, err
	}
	options := export.Options{Tokens: e.Tokens, Source: e.Source, Inline: inline.Options{Layers: e.Layers, Fragments: e.Fragments}}
	if err := options.Check(g.Labels()); err != nil {
		return nil, err
	}
	job := &export.Job{Options: options, Graph: g, Name: cmp.Or(e.Name, "document")}
	var header []byte
	if f.Table != nil {
		job.Columns = table.Sort(table.Columns(g), g.Labels())
		header = f.Table.Header(job.Columns)
	}
	result, err := f.Write(job)
	if err != nil {
		return nil, err
	}
	if err := options.CheckLayers(result.Known, result.Names); err != nil {
		return nil, err
	}
	_, err = io.Copy(w, io.MultiReader(bytes.NewReader(header), bytes.NewReader(result.Data)))
	return result.Omitted, err
}
