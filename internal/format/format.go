// Package format takes the files of taggers and parsers into the one model, and back out.
//
// Each format is a package below this one with a reader, which makes a draft, and a writer, which
// takes a view. A new format needs those two and a row in the table here.
package format

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/format/columns"
	"github.com/tokmerge/tokmerge/internal/format/conllu"
	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/format/ptb"
	"github.com/tokmerge/tokmerge/internal/format/rows"
	"github.com/tokmerge/tokmerge/internal/format/slash"
	"github.com/tokmerge/tokmerge/internal/format/tiger"
	"github.com/tokmerge/tokmerge/internal/format/tupp"
	"github.com/tokmerge/tokmerge/internal/format/view"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/large"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Format is a way of writing an analysis.
type Format struct {
	Name    string
	aliases []string
	detect  func(text string) bool
	read    func(text string, options draft.Options) (*draft.Draft, error)
	Write   func(*view.View) string
	lines   bool // it has an item a line, so that the same bytes can come back
}

// formats are in the order in which they are tried on a file.
var formats = []*Format{
	{"tiger", []string{"tiger-xml", "tigerxml", "mengel"}, tiger.Detect, tiger.Read, tiger.Write, false},
	{"tupp", []string{"dereko"}, tupp.Detect, tupp.Read, tupp.Write, false},
	{"ptb", []string{"penn", "brackets"}, ptb.Detect, ptb.Read, ptb.Write, false},
	{"conllu", []string{"conllx", "conll-u", "conll-x", "conll"}, onLines(conllu.Detect), conllu.Read, conllu.Write, true},
	{"slash", nil, onLines(slash.Detect), slash.Read, slash.Write, true},
	{"columns", []string{"tsv", "csv", "vertical", "treetagger", "tnt", "cwb", "mecab"}, func(string) bool { return true }, columns.Read, columns.Write, true},
}

// onLines gives a detector the first lines of a text.
func onLines(detect func([]string) bool) func(string) bool {
	const enough = 64 << 10
	return func(text string) bool {
		if len(text) > enough {
			text = text[:enough+max(0, strings.IndexByte(text[enough:], '\n'))]
		}
		return detect(rows.Lines(text))
	}
}

// Names returns the names of the formats.
func Names() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return names
}

// Named returns a format.
func Named(name string) (*Format, error) {
	for _, f := range formats {
		if name := strings.ToLower(name); f.Name == name || slices.Contains(f.aliases, name) {
			return f, nil
		}
	}
	return nil, fmt.Errorf("unknown format %q; there are %s", name, strings.Join(Names(), ", "))
}

// Options are what the user says of a file. All but Label may be empty.
type Options struct {
	Label, Format, Encoding string
	Columns                 []string
}

// A File is a tool's file that has been read.
type File struct {
	*draft.Draft
	Format   *Format
	text     string
	digest   string
	spelling spelling.File
}

// Read reads a file, in the format that its content shows unless the options name one.
// data must not change afterwards.
func Read(data []byte, options Options) (*File, error) {
	sum := sha256.Sum256(data)
	f := &File{digest: hex.EncodeToString(sum[:])}
	var err error
	if f.text, f.spelling, err = spelling.Decode(large.String(data), options.Encoding, "--encoding "+options.Label); err != nil {
		return nil, err
	}
	if _, err := standoff.ParseHead(f.text); err == nil || errors.Is(err, standoff.ErrLAULA) {
		return nil, errors.Join(err, errors.New("this is one layer of a stand-off document; name its folder"))
	}
	name := options.Format
	if name == "" && options.Columns != nil {
		name = "columns"
	}
	if name == "" {
		f.Format = formats[slices.IndexFunc(formats, func(format *Format) bool { return format.detect(f.text) })]
	} else if f.Format, err = Named(name); err != nil {
		return nil, err
	}
	if f.Draft, err = f.Format.read(f.text, draft.Options{Label: options.Label, Columns: options.Columns, Named: name != ""}); err != nil {
		return nil, err
	}
	if len(f.Tokens) == 0 && !f.Format.lines && !terms.Blank(f.text) { // its elements would have nothing to stand on
		return nil, fmt.Errorf("the file has no tokens of the format %s", f.Format.Name)
	}
	f.spelling.Style = f.Style
	return f, nil
}

// StandIns returns how many kinds of character that XML cannot hold the file has.
func (f *File) StandIns() int { return len(f.spelling.StandIns) }

// Record returns what Restore needs besides the layers to write the file again, given the document
// that was made of it. It is the last use of f. Writing the file to compare it takes much memory,
// so files that share a lock do that in turn.
func (f *File) Record(name string, doc *standoff.Document, turn sync.Locker) (*project.Imported, error) {
	record := &project.Imported{Name: name, Format: f.Format.Name, SHA256: f.digest, File: f.spelling}
	var err error
	if !f.Format.lines {
		record.Annotations, err = f.Digest()
		return record, err
	}
	format, text := f.Format, f.text
	*f = File{} // its tokens take more memory than all that follows

	doc.Index() // write would do it, but this need not wait for the lock
	turn.Lock()
	defer turn.Unlock()
	plain, _, err := write(format, doc, record.Style)
	record.Lines = spelling.Compare(plain, text, record.Style.Separator)
	return record, err
}

// Restore returns the file that a source's document was made of, with any edits since. It also
// counts what the document has and the format cannot hold.
func Restore(doc *standoff.Document, record *project.Imported) (data string, unheld graph.Unheld, err error) {
	format, err := Named(record.Format)
	if err != nil {
		return "", nil, err
	}
	plain, v, err := write(format, doc, record.Style)
	if err != nil {
		return "", nil, err
	}
	data, err = record.Encode(record.Lines.Apply(plain, record.Style.Separator))
	return data, v.Unheld(), err
}

func write(format *Format, doc *standoff.Document, style spelling.Style) (string, *view.View, error) {
	g, err := graph.New(doc, graph.Plain{Format: format.Name})
	if err != nil {
		return "", nil, err
	}
	v := view.New(g, g.Sources[0], style)
	return format.Write(v), v, nil
}

// Reread reads data as the recorded file was read.
func Reread(data []byte, record *project.Imported) (*File, error) {
	encoding, _, _ := strings.Cut(string(record.Encoding), "+")
	if bytes.HasPrefix(data, []byte("<?xml")) {
		encoding = ""
	}
	return Read(data, Options{Format: record.Format, Encoding: encoding})
}
