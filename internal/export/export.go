// Package export writes resolved documents in the formats that users work with.
// A new format is a function, and a row in the table here.
package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/export/inline"
	"github.com/tokmerge/tokmerge/internal/export/page"
	"github.com/tokmerge/tokmerge/internal/export/table"
	"github.com/tokmerge/tokmerge/internal/format"
	"github.com/tokmerge/tokmerge/internal/format/tupp"
	"github.com/tokmerge/tokmerge/internal/format/view"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// Options are the user's choices. Each format takes those in its Flags.
type Options struct {
	Tokens string
	Source string
	Inline inline.Options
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
	Data   []byte
	Unheld graph.Unheld
	Known  []string   // of the names of layers that the user gave
	Names  []string   // that the user could have given
	Entry  page.Entry // for the index of pages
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
	{"tsv", ".tsv", []string{"tokens"}, true, &table.TSV, writeTable(table.TSV)},
	{"csv", ".csv", []string{"tokens"}, true, &table.CSV, writeTable(table.CSV)},
	{"html", ".html", nil, false, nil, writePage},
	{"conllu", ".conllu", []string{"source"}, true, nil, writeSource("conllu")},
	{"ptb", ".ptb", []string{"source"}, true, nil, writeSource("ptb")},
	{"tiger", ".xml", []string{"source"}, false, nil, writeSource("tiger")},
	{"inline", ".xml", []string{"layers", "overlap"}, false, nil, writeInline},
	{"tupp", ".xml", []string{"tokens"}, false, nil, writeJudged},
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
		data, unheld := dialect.Rows(job.Graph, job.Name, tokens, job.Columns)
		return &Result{Data: data, Unheld: unheld}, nil
	}
}

func writePage(job *Job) (*Result, error) {
	data, entry, unheld, err := page.Write(job.Graph, job.Name, job.InCorpus)
	return &Result{Data: data, Unheld: unheld, Entry: entry}, err
}

func writeInline(job *Job) (*Result, error) {
	data, unheld, known := inline.Write(job.Graph, job.Name, job.Inline)
	return &Result{Data: data, Unheld: unheld, Known: known, Names: inline.Names(job.Graph)}, nil
}

// views returns a view of each source.
func (job *Job) views() []*view.View {
	job.ResolveAll()
	views := make([]*view.View, len(job.Sources))
	parallel.Each(len(views), func(i int) {
		var style spelling.Style
		if job.Manifest != nil && job.Manifest.Sources[i].Import != nil {
			style.Order = job.Manifest.Sources[i].Import.Style.Order
		}
		views[i] = view.New(job.Graph, job.Sources[i], style)
		views[i].Export = true
	})
	return views
}

func (job *Job) result(text string, views []*view.View) *Result {
	r := &Result{Data: []byte(text), Unheld: graph.Unheld{}}
	r.Unheld.Outside(job.Graph)
	for _, v := range views {
		r.Unheld.Add(v.Unheld())
	}
	for _, f := range job.Features {
		if job.Graph.Source(f.Source) == nil {
			r.Unheld.Values(f, len(f.Values().IDs))
		}
	}
	return r
}

func writeJudged(job *Job) (*Result, error) {
	tokens, err := job.Choose(job.Options.Tokens)
	if err != nil {
		return nil, err
	}
	views := job.views()
	return job.result(tupp.Judge(job.Graph, views, tokens), views), nil
}

func writeSource(name string) func(*Job) (*Result, error) {
	return func(job *Job) (*Result, error) {
		f, err := format.Named(name)
		if err != nil {
			return nil, err
		}
		views := job.views()
		i := job.pick(views, name != "conllu")
		if i < 0 {
			r := job.result("", views)
			r.Unheld["documents that "+job.Options.Source+" lacks"]++
			return r, nil
		}
		v := views[i]
		if v.Source.Inferred && len(v.Source.Tokens) == 0 {
			return nil, fmt.Errorf("the tokens of %s went when the project was integrated", v.Source.Label)
		}
		if v.Others = slices.Delete(slices.Clone(views), i, i+1); job.InCorpus {
			v.Prefix = standoff.SafeName(job.Name) + "-"
		}
		return job.result(f.Write(v), views), nil
	}
}

// pick returns the source that the user chose, or else the privileged one, or the first. For a format
// of trees, it prefers a source that has some.
func (job *Job) pick(views []*view.View, trees bool) int {
	labels := job.Labels()
	if job.Options.Source != "" || len(views) == 0 {
		return slices.Index(labels, job.Options.Source)
	}
	i := 0
	if job.Manifest != nil {
		i = max(0, slices.Index(labels, job.Manifest.Tokens))
	}
	hasTrees := func(v *view.View) bool { return len(v.Tree()) > 0 }
	if other := slices.IndexFunc(views, hasTrees); trees && !hasTrees(views[i]) && other >= 0 {
		return other
	}
	return i
}
