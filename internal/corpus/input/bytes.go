package input

import (
	"bytes"
	"context"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/brat"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/syntax/jsontree"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file compares and copies the bytes of documents, without reading what they say.

// isEmptyFile reports whether an input is what a tool leaves that has failed. Only brat has no marks in an empty file.
func (in *Input) isEmptyFile() bool {
	name := in.Files.Single
	return name != "" && !isBrat(name) && terms.Blank(peek(in.Files, name, codec.StartSize))
}

func haveSameBytes(a, b *document) bool {
	own, err := a.files()
	if err != nil {
		return false
	}
	others, err := b.files()
	isSame := func(x, y standoff.File) bool {
		if a.unit.tool != nil && a.unit.tool.hasRecords() { // JSON has not kept its layout.
			return bytes.Equal(plainJSON(x.Data), plainJSON(y.Data))
		}
		return bytes.Equal(x.Data, y.Data) && (a.unit.tool != nil || x.Name == y.Name)
	}
	return err == nil && slices.EqualFunc(own, others, isSame)
}

// plainJSON returns records without their layout and their choice of escapes, or as they are if they cannot be read.
func plainJSON(data []byte) (plain []byte) {
	values, err := jsontree.Parse(alloc.String(bytes.TrimPrefix(data, byteOrderMark)))
	if err != nil {
		return data
	}
	for _, v := range values {
		plain = v.Append(plain)
	}
	return plain
}

// files returns the bytes of a document.
func (d *document) files() ([]standoff.File, error) {
	if d.isPiece() {
		data, err := d.read()
		return []standoff.File{{Data: data}}, err
	}
	files, err := d.unit.RawFiles(false)
	if err != nil || !isBrat(d.unit.File) {
		return files, err
	}
	text, err := d.unit.BratText()
	return append(files, text), err
}

func isBrat(name string) bool { return path.Ext(strings.TrimSuffix(name, ".gz")) == brat.Extension }

// BratText returns the text that lies beside a file of brat.
func (u *Unit) BratText() (text standoff.File, err error) {
	text.Name = brat.TextName(path.Base(strings.TrimSuffix(u.File, ".gz")))
	text.Data, err = u.Input.Files.ReadBeside(u.File, text.Name)
	return text, err
}

// copyTo writes a document under a path. A tool's file is unpacked.
func (u *Unit) copyTo(ctx context.Context, out *output.Output, name string) error {
	if u.tool == nil {
		files, err := u.RawFiles(false)
		if err != nil {
			return err
		}
		return out.Write(ctx, "", name, standoff.NewDocument(nil, files))
	}
	if err := out.MakeFolder(Parent(name)); err != nil {
		return err
	}
	if isBrat(name) {
		// A missing text is reported when the file is read, unless that turns out to be of another format.
		if text, err := u.BratText(); err == nil {
			if err := out.WriteFile(ctx, brat.TextName(name), text.Write); err != nil {
				return err
			}
		}
	}
	defer u.tool.use()()
	return out.WriteFile(ctx, name, func(w io.Writer) error {
		return u.tool.stream(func(r io.Reader) error {
			_, err := io.Copy(w, r)
			return err
		})
	})
}
