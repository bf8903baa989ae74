package corpus

import (
	"context"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/export"
	"github.com/tokmerge/tokmerge/internal/export/page"
	"github.com/tokmerge/tokmerge/internal/export/table"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// An exporting is one run of the command export.
type exporting struct {
	*Run
	in      *Input
	format  *export.Format
	options export.Options
	corpus  bool
	columns []string
	unheld  graph.Unheld
	known   []string // of the layers that the user named
	names   []string // and all that there are
	entries []page.Entry
	tally   compare.Tally
}

// Export writes an input to a file, to a folder with a file for each document, or, if to has no
// path, to stdout. It returns what the format could not hold.
func (r *Run) Export(ctx context.Context, in *Input, format *export.Format, options export.Options, to Target, stdout io.Writer) (graph.Unheld, error) {
	e := &exporting{Run: r, in: in, format: format, options: options, corpus: len(in.Documents()) > 1, unheld: graph.Unheld{}}
	if err := in.CheckLabel(options.Source); err != nil {
		return nil, err
	}
	if err := in.CheckLabel(options.Tokens, project.TermTokens, project.MaximalTokens); err != nil {
		return nil, err
	}
	oneFile := !e.corpus || format.Table != nil || format.Joins && (to.Path == "" || filepath.Ext(to.Path) != "")
	if to.Path == "" {
		if !oneFile {
			return nil, fmt.Errorf("a corpus makes a file for each document in %s; name a folder with -o DIR", format.Name)
		}
		return e.unheld, e.toOneFile(ctx, stdout)
	}
	out, err := output.Begin(to.Path, output.Options{Inputs: []string{in.Path()}, File: oneFile, Force: to.Force, Ours: isExport})
	if err != nil {
		return nil, err
	}
	defer out.Discard()
	if oneFile {
		err = out.WriteFile(ctx, "", func(w io.Writer) error { return e.toOneFile(ctx, w) })
	} else {
		err = e.toFolder(ctx, out)
	}
	if err != nil {
		return nil, err
	}
	return e.unheld, out.Publish()
}

func (e *exporting) toOneFile(ctx context.Context, w io.Writer) error {
	// A table's header needs the columns of all documents, which takes a pass of its own.
	if e.format.Table != nil && e.corpus {
		quiet := *e.Run
		quiet.Warn = func(fault.Problem) {}
		err := Graphs(ctx, &quiet, e.in, func(_ *Unit, g *graph.Graph) ([]string, error) { return table.Columns(g), nil },
			func(_ *Unit, columns []string) error {
				e.columns = table.Sort(append(e.columns, columns...), e.in.Labels())
				return nil
			})
		if err != nil {
			return err
		}
	}
	first := true
	return e.each(ctx, func(_ *Unit, data []byte) error {
		if first && e.format.Table != nil {
			if _, err := w.Write(e.format.Table.Header(e.columns)); err != nil {
				return err
			}
		}
		first = false
		_, err := w.Write(data)
		return err
	})
}

func (e *exporting) toFolder(ctx context.Context, out *output.Output) error {
	write := func(name string, data []byte) error {
		return out.Write(ctx, "", parent(name), standoff.NewDocument(nil, []standoff.File{{Name: path.Base(name), Data: data}}))
	}
	pages := e.format.Name == "html"
	err := e.each(ctx, func(u *Unit, data []byte) error {
		if pages {
			return write(page.FileName(u.Name()), data)
		}
		return write(u.Name()+e.format.Extension, data)
	})
	if err != nil || !pages {
		return err
	}
	index, err := page.Index((&Unit{Input: e.in}).Name(), e.entries, &e.tally)
	if err != nil {
		return err
	}
	return write(page.IndexName, index)
}

// each exports the documents, and hands them to write in order.
func (e *exporting) each(ctx context.Context, write func(*Unit, []byte) error) error {
	err := Graphs(ctx, e.Run, e.in, func(u *Unit, g *graph.Graph) (*export.Result, error) {
		if e.format.Table != nil && !e.corpus {
			e.columns = table.Sort(table.Columns(g), e.in.Labels())
		}
		return e.format.Write(&export.Job{Options: e.options, Graph: g, Name: u.Name(), InCorpus: e.corpus, Columns: e.columns})
	}, func(u *Unit, result *export.Result) error {
		e.unheld.Add(result.Unheld)
		e.known, e.names = union(e.known, result.Known), union(e.names, result.Names)
		if entry := result.Entry; entry.Tally != nil && e.corpus {
			e.tally.Add(entry.Tally)
			entry.Tally = nil
			e.entries = append(e.entries, entry)
		}
		if !e.corpus {
			if err := e.checkLayers(); err != nil {
				return err
			}
		}
		return write(u, result.Data)
	})
	if err != nil {
		return err
	}
	return e.checkLayers()
}

// union adds copies of more to a sorted set.
func union(set, more []string) []string {
	for _, s := range more {
		if i, found := slices.BinarySearch(set, s); !found {
			set = slices.Insert(set, i, strings.Clone(s))
		}
	}
	return set
}

func (e *exporting) checkLayers() error {
	for _, name := range e.options.Inline.Layers {
		if !slices.Contains(e.known, name) {
			return fmt.Errorf("there is no layer %q; name a source, a file, or one of %s", name, strings.Join(e.names, ", "))
		}
	}
	return nil
}
