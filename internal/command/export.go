package command

import (
	"context"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/export"
	"github.com/tokmerge/tokmerge/internal/export/page"
	"github.com/tokmerge/tokmerge/internal/export/table"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// An exporting is one run of the command export.
type exporting struct {
	*Run
	in      *input.Input
	format  *export.Format
	options export.Options
	corpus  bool
	columns []string
	omitted graph.Omitted
	known   []string // of the layers that the user named
	names   []string // and all that there are
	entries []page.Entry
	tally   compare.Tally
}

// Export writes an input to a file, to a folder with a file for each document, or, if to has no
// path, to stdout. It returns what the format could not hold.
func (r *Run) Export(ctx context.Context, in *input.Input, format *export.Format, options export.Options, to Target, stdout io.Writer) (graph.Omitted, error) {
	e := &exporting{Run: r, in: in, format: format, options: options, corpus: len(in.Documents()) > 1, omitted: graph.Omitted{}}
	if err := options.Check(in.Labels()); err != nil {
		return nil, err
	}
	oneFile := !e.corpus || format.Table != nil || format.Joins && (to.Path == "" || filepath.Ext(to.Path) != "")
	if to.Path == "" {
		if !oneFile {
			return nil, fmt.Errorf("a corpus makes a file for each document in %s; name a folder with -o DIR", format.Name)
		}
		return e.omitted, e.toOneFile(ctx, stdout)
	}
	out, err := output.Begin(to.Path, output.Options{Inputs: []string{in.Path()}, File: oneFile, Force: to.Force, Foreign: notAnExport})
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
	return e.omitted, out.Publish()
}

func (e *exporting) toOneFile(ctx context.Context, w io.Writer) error {
	// A table's header needs the columns of all documents, which takes a pass of its own.
	if e.format.Table != nil && e.corpus {
		quiet := Run{Pool: &batch.Pool{Jobs: e.Jobs, Warn: func(fault.Problem) {}, Progress: e.Progress}, Unit: e.Unit}
		err := Graphs(ctx, &quiet, e.in, func(_ *input.Unit, g *graph.Graph) ([]string, error) { return table.Columns(g), nil },
			func(_ *input.Unit, columns []string) error {
				e.columns = table.Sort(append(e.columns, columns...), e.in.Labels())
				return nil
			})
		if err != nil {
			return err
		}
	}
	first := true
	return e.each(ctx, func(_ *input.Unit, data []byte) error {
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
		return out.Write(ctx, "", input.Parent(name), standoff.NewDocument(nil, []standoff.File{{Name: path.Base(name), Data: data}}))
	}
	pages := e.format.Name == "html"
	err := e.each(ctx, func(u *input.Unit, data []byte) error {
		if pages {
			return write(page.FileName(u.Name()), data)
		}
		return write(u.Name()+e.format.Extension, data)
	})
	if err != nil || !pages {
		return err
	}
	index, err := page.Index((&input.Unit{Input: e.in}).Name(), e.entries, &e.tally)
	if err != nil {
		return err
	}
	return write(page.IndexName, index)
}

// each exports the documents, and hands them to write in order.
func (e *exporting) each(ctx context.Context, write func(*input.Unit, []byte) error) error {
	err := Graphs(ctx, e.Run, e.in, func(u *input.Unit, g *graph.Graph) (*export.Result, error) {
		if e.format.Table != nil && !e.corpus {
			e.columns = table.Sort(table.Columns(g), e.in.Labels())
		}
		return e.format.Write(&export.Job{Options: e.options, Graph: g, Name: u.Name(), InCorpus: e.corpus, Columns: e.columns})
	}, func(u *input.Unit, result *export.Result) error {
		e.omitted.Add(result.Omitted)
		e.known, e.names = union(e.known, result.Known), union(e.names, result.Names)
		if entry := result.Entry; entry.Tally != nil && e.corpus {
			e.tally.Add(entry.Tally)
			entry.Tally = nil
			e.entries = append(e.entries, entry)
		}
		if !e.corpus {
			if err := e.options.CheckLayers(e.known, e.names); err != nil {
				return err
			}
		}
		return write(u, result.Data)
	})
	if err != nil {
		return err
	}
	return e.options.CheckLayers(e.known, e.names)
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
