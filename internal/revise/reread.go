package revise

import (
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/codec/tagged"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// This file reads restored files again, and works out what formats 1 and 2 did not record of a merge.

// Source returns a restored source as a merge takes it. It must be a whole file, or PAULA.
func (e *Earlier) Source(r Restored) (*standoff.Document, error) {
	record := r.Source.Import
	if record == nil {
		return r.Doc.WithPath(r.Source.Path).AllowedToDiffer(), nil
	}
	options := r.options(e.ReadingOf(r))
	doc, err := r.read(options)
	if err != nil || !isReadAs(doc, record) { // The command had the other sources for evidence.
		options.Partner = func() string { return e.Texts[0].Body }
		doc, err = r.read(options)
	}
	if err != nil {
		return nil, fault.Of(r.Source.Label, fault.Under(record.Name, fault.From(err)))
	}
	r.KeepOrder(doc)
	others := slices.DeleteFunc(slices.Clone(r.Doc.Files()), func(f standoff.File) bool {
		return slices.Contains(record.Names(), f.Name)
	})
	return doc.WithFiles(others...).WithPath(r.Source.Path), nil
}

func (r Restored) file(name string) string {
	file, _ := r.Doc.File(name)
	return alloc.String(file.Data)
}

func (r Restored) options(given spelling.Reading) codec.Options {
	record := r.Source.Import
	options := codec.Options{
		Name: record.Name, Label: r.Source.Label,
		AmongTagged: func() bool { return record.Format == tagged.Name },
	}
	if record.Text != nil {
		options.Beside = func(string) (string, error) { return r.file(record.Text.Name), nil }
	}
	options.SetGiven(given)
	return options
}

func (r Restored) read(options codec.Options) (*standoff.Document, error) {
	return codec.Read(r.file(r.Source.Import.Name), options)
}

func isReadAs(doc *standoff.Document, record *spelling.Record) bool {
	own := doc.Origin().Record
	return own.Format == record.Format && slices.Equal(own.Style.Columns, record.Style.Columns)
}

// ReadingOf returns what the user said of a restored file. For a folder that has not recorded that, it returns the
// least that has the file read as it was, judged by a piece that begins it.
func (e *Earlier) ReadingOf(r Restored) spelling.Reading {
	record := r.Source.Import
	given := record.Given
	if !e.Manifest.Migrated || !given.IsZero() {
		return given
	}
	given.Encoding = namedEncoding(record.File, r.file(record.Name))
	if record.Text != nil && given.Encoding == "" {
		given.Encoding = namedEncoding(record.Text.File, "")
	}
	if record.IsCut() && !slices.Contains(record.Places().Indexes, 0) {
		return given
	}
	options := r.options(given)
	options.Partner = func() string { return e.Texts[0].Body }
	doc, err := r.read(options)
	if err != nil || doc.Origin().Record.Format != record.Format {
		given.Format = record.Format
		options.SetGiven(given)
		doc, err = r.read(options)
	}
	if record.Format == columns.Name && (err != nil || !hasColumns(doc.Origin().Record.Style, record.Style.Columns)) {
		given.Format, given.Columns = "", record.Style.Columns
		if given.Columns[0] == "word" { // As users write it.
			given.Columns = given.Columns[1:]
		}
	}
	return given
}

// namedEncoding returns the encoding of a file, unless the file itself tells.
func namedEncoding(f spelling.File, data string) string {
	name := f.Encoding.Name()
	hasMark := name != string(f.Encoding)
	if hasMark || name == "utf-8" || strings.HasPrefix(data, "<?xml") {
		return ""
	}
	return name
}

// hasColumns reports whether a table has some names of columns, now or by the positions that once named them.
func hasColumns(style spelling.Style, names []string) bool {
	return slices.EqualFunc(style.Columns, names, func(own, name string) bool {
		return own == name || style.Former[own] == name
	})
}

// TextIsGiven reports whether the user gave the text of a folder that is no bundle. Where the folder has not recorded
// that, a text counts as given if its sources, all of which must be at hand, would not bring it about.
func (e *Earlier) TextIsGiven(sources []Restored) bool {
	if !e.Manifest.Migrated || len(e.Texts) == 0 || len(e.Manifest.Texts) > 0 && e.Manifest.Texts[0].Given {
		return e.Manifest.TextIsGiven() && len(e.Texts) > 0
	}
	var again []merge.Source
	for _, r := range sources {
		doc, err := r.asRecorded()
		if err != nil {
			return true
		}
		again = append(again, merge.Source{Label: r.Source.Label, Document: public.Document(doc)})
	}
	result, err := merge.Merge(again, merge.Options{Align: merge.Fuzzy, Offsets: e.unit()})
	if err != nil {
		return true
	}
	return public.Stored(result.Document).Layer(e.Texts[0].Number.Text()).Items().Text != e.Texts[0].Body
}

// asRecorded reads a source that may be a piece of its file.
func (r Restored) asRecorded() (*standoff.Document, error) {
	record := r.Source.Import
	if record == nil {
		return r.Doc, nil
	}
	text := ""
	if record.Text != nil {
		text = r.file(record.Text.Name)
	}
	return codec.Reread(r.file(record.Name), text, record)
}
