// Package export writes resolved documents in the formats that users work with.
// A new format is a function, and a row in the table here.
package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/export/inline"
	"github.com/tokmerge/tokmerge/internal/export/page"
	"github.com/tokmerge/tokmerge/internal/export/table"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/project"
)

// Options are the user's choices. Each format takes those in its Flags.
type Options struct {
	Tokens string
	Source string
	Inline inline.Options
}

// Check returns an error if the options name a source that is not among labels.
func (o Options) Check(labels []string) error {
	return cmp.Or(
		project.CheckChoice(o.Source, labels),
		project.CheckChoice(o.Tokens, slices.Concat(labels, []string{project.TermTokens, project.MaximalTokens})),
	)
}

// CheckLayers returns an error if the options name a layer that is not known, as in a Result.
func (o Options) CheckLayers(known, names []string) error {
	for _, name := range o.Inline.Layers {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no layer %q; name a source, a file, or one of %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}

// A Job is one document to export.
type Job struct {
	Options
	*graph.Graph
	Name     string
	InCorpus bool
	Columns  []string // of a table
}

// A Result is an exported document.
type Result struct {
	Data    []byte
	Omitted graph.Omitted
	Known   []string   // of the names of layers that the user gave
	Names   []string   // that the user could have given
	Entry   page.Entry // for the index of pages
}

// A Format is a way of exporting.
type Format struct {
	Name      string
	Extension string
	Flags     []string
	Joins     bool           // documents can follow each other in one file
	Table     *table.Dialect // if it is one
	Write     func(*Job) (*Result, error)
}

// Formats are all but PAULA, which needs no resolving.
var Formats = []*Format{
	{Name: "tsv", Extension: ".tsv", Flags: []string{"tokens"}, Joins: true, Table: &table.TSV, Write: writeTable(table.TSV)},
	{Name: "csv", Extension: ".csv", Flags: []string{"tokens"}, Joins: true, Table: &table.CSV, Write: writeTable(table.CSV)},
	{Name: "html", Extension: ".html", Write: writePage},
	{Name: "conllu", Extension: ".conllu", Flags: []string{"source"}, Joins: true, Write: writeCoNLLU},
	{Name: "ptb", Extension: ".ptb", Flags: []string{"source"}, Joins: true, Write: writeTrees(writeBrackets)},
	{Name: "tiger", Extension: ".xml", Flags: []string{"source"}, Write: writeTrees(writeTiger)},
	{Name: "inline", Extension: ".xml", Flags: []string{"layers", "overlap"}, Write: writeInline},
	{Name: "tupp", Extension: ".xml", Flags: []string{"tokens"}, Write: writeJudged},
}

// PAULA is the name of the format that Formats lacks.
const PAULA = "paula"

// Names returns the names of all formats.
func Names() []string {
	var names []string
	for _, f := range Formats {
		names = append(names, f.Name)
	}
	return append(names, PAULA)
}

// Named returns one of Formats.
func Named(name string) (*Format, error) {
	if i := slices.IndexFunc(Formats, func(f *Format) bool { return f.Name == name }); i >= 0 {
		return Formats[i], nil
	}
	return nil, fmt.Errorf("unknown format %q; there are %s", name, strings.Join(Names(), ", "))
}

// Resembles reports whether a file that begins so could be an export.
func Resembles(start string) bool {
	for _, beginning := range []string{"document\tstart\t", "\uFEFFdocument,start,", "# ", "("} {
		if strings.HasPrefix(start, beginning) {
			return beginning != "# " || strings.Contains(start, "# sent_id = ")
		}
	}
	return start == "" || slices.ContainsFunc([]string{page.Generator, "<" + inline.Root + " ", "<COLLECTION><DAY>", "<corpus id=\"corpus\">"},
		func(sign string) bool { return strings.Contains(start[:min(len(start), 200)], sign) })
}

func writeTable(dialect table.Dialect) func(*Job) (*Result, error) {
	return func(job *Job) (*Result, error) {
		tokens, err := job.Choose(job.Options.Tokens)
		if err != nil {
			return nil, err
		}
		job.ResolveAll()
		data, omitted := dialect.Rows(job.Graph, job.Name, tokens, job.Columns)
		return &Result{Data: data, Omitted: omitted}, nil
	}
}

func writePage(job *Job) (*Result, error) {
	data, entry, omitted, err := page.Write(job.Graph, job.Name, job.InCorpus)
	return &Result{Data: data, Omitted: omitted, Entry: entry}, err
}

func writeInline(job *Job) (*Result, error) {
	data, omitted, known := inline.Write(job.Graph, job.Name, job.Inline)
	return &Result{Data: data, Omitted: omitted, Known: known, Names: inline.Names(job.Graph)}, nil
}
