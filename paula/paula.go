// Package paula reads, writes, checks and builds documents in PAULA stand-off XML.
//
// A document is a folder of layers: a text, tokens that point into it, and markables, structs,
// relations and features that point at tokens and at each other. A [Document] holds them as they
// are spelled, so that writing it gives the bytes that were read. A [View] follows its pointers.
package paula

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// A Unit is what the offsets in a file count. The zero value leaves that to be found out.
type Unit uint8

// String returns "codepoints", "utf16" or "".
func (u Unit) String() string { return standoff.Unit(u).String() }

// The units. They differ only after a character above U+FFFF, such as an emoji.
const (
	CodePoints Unit = iota + 1 // as XPointer specifies
	UTF16                      // as Pepper reads and writes
)

// A Document is the layers and other files of one folder. It is immutable, and safe for concurrent
// use.
type Document struct {
	stored standoff.Document // Package support/public counts on this being the only field.
}

// documentOf returns nil for nil.
func documentOf(doc *standoff.Document) *Document {
	if doc == nil {
		return nil
	}
	return &Document{*doc}
}

func (d *Document) spelled() *standoff.Document {
	if d == nil {
		return nil
	}
	return &d.stored
}

// Files returns the names of the document's files, layers first.
func (d *Document) Files() []string {
	var names []string
	for _, e := range d.spelled().Entries() {
		names = append(names, e.Name)
	}
	return names
}

// ReadFile returns the bytes of a file. The error is [fs.ErrNotExist] if there is none.
func (d *Document) ReadFile(name string) ([]byte, error) {
	for _, e := range d.spelled().Entries() {
		if e.Name == name {
			data, err := e.Bytes()
			return data, public(err)
		}
	}
	return nil, &fs.PathError{Op: "read", Path: name, Err: fs.ErrNotExist}
}

// Write writes the document as a folder, which must not exist or be empty. The folder appears whole
// or not at all.
func (d *Document) Write(dir string) error { return public(d.write(dir)) }

func (d *Document) write(dir string) error {
	doc := d.spelled()
	if doc.Origin() != nil {
		doc = project.WithDTDs(doc)
	}
	out, err := output.Begin(filepath.Clean(dir), output.Options{})
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := out.Write(context.Background(), "", "", doc); err != nil {
		return err
	}
	return out.Publish(context.Background())
}

// Check returns what is wrong with the document's ids, pointers, ranges and dominance, and with its
// terms and tokens if it is merged. A pointer that names nothing is a warning. unit decides where
// tokens fit the text in both units, and may be zero.
func (d *Document) Check(unit Unit) Problems {
	doc := d.spelled()
	problems := doc.Check()
	p, err := project.Open(doc)
	if errors.Is(err, project.ErrNotMerged) {
		var tokens []standoff.Tokenization
		tokens, _, err = doc.Tokenizations(standoff.Unit(unit))
		if err == nil {
			problems = append(problems, standoff.ShiftedByCR(tokens)...)
		}
	} else if err == nil {
		problems = append(problems, p.Edits()...)
		problems = append(problems, spansApart(p)...)
		for i := range p.Manifest.Sources {
			_, err := p.TokensOf(&p.Manifest.Sources[i])
			problems = append(problems, fault.From(err)...)
		}
	}
	return fault.Convert[Problem](append(problems, fault.From(err)...))
}

func spansApart(p *project.Project) fault.Problems {
	derives := func(s project.Source) bool { return s.Import != nil && s.Import.Derived != nil }
	if !slices.ContainsFunc(p.Manifest.Sources, derives) {
		return nil
	}
	g, err := graph.New(p.Doc, graph.Plain{})
	if err != nil { // the other checks report it
		return nil
	}
	return g.SpansApart()
}
