package command

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/export"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/page"
	"github.com/tokmerge/tokmerge/internal/score"
	"github.com/tokmerge/tokmerge/internal/store/graph"
)

// Losses count what an export could not write as it was.
type Losses struct {
	NotHeld analysis.Omitted `json:"notHeld"`
	Moved   analysis.Omitted `json:"moved"` // to fit the chosen tokens
}

// Exported says what an export has written.
type Exported struct {
	Documents int `json:"documents"`
	Losses
}

// An exporting is one run of the command export.
type exporting struct {
	*Run
	Losses
	documents *documents
	exporter  export.Exporter
	format    *export.Format
	entries   []score.Summary
	tally     score.Tally
	text      []byte // of the last document, if the format is paired
}

// Export writes what is given to a file, to a folder with a file for each document, or, if to has no
// path, to stdout.
func (r *Run) Export(
	ctx context.Context, given Given, format *export.Format, options export.Options, to Target, stdout io.Writer,
) (Exported, error) {
	labels := given.Inputs.Labels()
	if err := options.Check(labels); err != nil {
		return Exported{}, err
	}
	documents, err := r.documentsOf(ctx, given)
	if err != nil {
		return Exported{}, err
	}
	defer documents.close()
	e := &exporting{
		Run: r, Losses: Losses{analysis.Omitted{}, analysis.Omitted{}}, documents: documents, format: format,
		exporter: export.Exporter{Format: format, Options: options, Labels: labels, Corpus: documents.count > 1},
	}
	if e.exporter.Surveys() {
		documents.expectSecondPass()
	}
	err = e.write(ctx, to, stdout)
	return Exported{documents.count, e.Losses}, err
}

func (e *exporting) write(ctx context.Context, to Target, stdout io.Writer) error {
	format := e.format
	namesFile := to.Path == "" || filepath.Ext(to.Path) != "" && filepath.Ext(to.Path) != ".zip"
	oneFile := !e.exporter.Corpus && (namesFile || !format.Paired) || format.OneFile || format.Joins && namesFile
	switch {
	case to.Path == "" && oneFile:
		return e.toOneFile(ctx, stdout)
	case to.Path == "":
		return fmt.Errorf("a corpus makes a file for each document in %s; name a folder with -o DIR", format.Name)
	case oneFile && format.Paired:
		return e.toPair(ctx, to)
	}
	out, err := e.begin(to, oneFile)
	if err != nil {
		return err
	}
	defer out.Discard()
	if oneFile {
		err = out.WriteFile(ctx, "", func(w io.Writer) error { return e.toOneFile(ctx, w) })
	} else {
		err = e.toFolder(ctx, out)
	}
	if err != nil {
		return err
	}
	return out.Publish(ctx)
}

func (e *exporting) begin(to Target, oneFile bool) (*output.Output, error) {
	kind := output.Receipts{Format: e.format.Name, Signed: e.format.Signed, IsSource: e.sources.has}
	if e.format.Paired { // each text is the same as a source's, so only the annotations can tell
		kind.IsSource = func(f output.File) bool { return path.Ext(f.Name) != ".txt" && e.sources.has(f) }
	}
	paths := e.documents.given.paths()
	return output.Begin(to.Path, output.Options{Inputs: paths, File: oneFile, Force: to.Force, Kind: kind})
}

func (e *exporting) toOneFile(ctx context.Context, out io.Writer) error {
	w := bufio.NewWriterSize(out, 64<<10) // a short document is not worth a system call
	err := e.each(ctx, func(d export.Document) error {
		e.text = d.Text
		return d.Append(w)
	})
	if err == nil {
		_, err = w.WriteString(e.format.End)
	}
	return cmp.Or(err, w.Flush())
}

// toPair writes a file, and its text beside it. A text that is already there stays if it is the same.
func (e *exporting) toPair(ctx context.Context, to Target) error {
	if filepath.Ext(to.Path) != e.format.Extension {
		return fmt.Errorf("%s is two files; name a folder, or a file that ends in %s", e.format.Name,
			e.format.Extension)
	}
	out, err := e.begin(to, true)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := out.WriteFile(ctx, "", func(w io.Writer) error { return e.toOneFile(ctx, w) }); err != nil {
		return err
	}
	if err := out.Check(); err != nil { // before the text is touched
		return err
	}
	to.Path = strings.TrimSuffix(to.Path, e.format.Extension) + ".txt"
	if old, err := os.ReadFile(to.Path); err == nil && bytes.Equal(old, e.text) {
		return out.Publish(ctx)
	}
	text, err := e.begin(to, true)
	if err != nil {
		return err
	}
	defer text.Discard()
	err = text.WriteFile(ctx, "", writing(e.text))
	if err == nil {
		err = text.Publish(ctx)
	}
	if err != nil {
		return err
	}
	return out.Publish(ctx)
}

func (e *exporting) toFolder(ctx context.Context, out *output.Output) error {
	write := func(name string, content func(io.Writer) error) error {
		if err := out.MakeFolder(input.Parent(name)); err != nil {
			return err
		}
		return out.WriteFile(ctx, name, content)
	}
	pages := e.format == page.Export
	err := e.each(ctx, func(d export.Document) error {
		if d.LeftOut {
			return nil
		}
		if pages {
			return write(page.FileName(d.Name), d.Write)
		}
		if e.format.Paired {
			if err := write(d.Name+".txt", writing(d.Text)); err != nil {
				return err
			}
		}
		return write(d.Name+e.format.Extension, d.Write)
	})
	if err != nil || !pages {
		return err
	}
	index, err := page.Index(e.documents.given.name(), e.entries, &e.tally)
	if err != nil {
		return err
	}
	return write(page.IndexName, writing(index))
}

// writing returns a function that writes some bytes.
func writing(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// each exports the documents, counts what they lose, and hands them to write in order.
func (e *exporting) each(ctx context.Context, write func(export.Document) error) error {
	pass := func(whole bool, work func(*graph.Graph) (func() error, error)) error {
		e.documents.undivided = whole
		return eachGraph(ctx, e.documents, work, func(_ string, inOrder func() error) error { return inOrder() })
	}
	return e.exporter.Each(pass, func(d export.Document) error {
		e.NotHeld.Add(d.Omitted)
		e.Moved.Add(d.Moved)
		if entry := d.Summary; entry.Tally != nil && e.exporter.Corpus {
			e.tally.Add(entry.Tally)
			entry.Tally = nil
			e.entries = append(e.entries, entry)
		}
		return write(d)
	})
}
