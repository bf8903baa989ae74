package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tokmerge/tokmerge/internal/codec"
)

// This file puts some given documents into an old file, in the places of those that they replace, or at its end.

// A splicer writes a file document by document.
type splicer struct {
	w         *bufio.Writer
	old       *Unit
	size      int64
	tail      []byte // This is the last line that was written.
	stretches []Stretch
}

func (c *Combiner) splice(ctx context.Context, documents []*document, given *Unit) error {
	old := documents[0].unit
	type part struct{ old, given *document }
	var parts []part
	staying := 0
	for _, d := range documents {
		if c.stays(d) {
			staying++
		}
		if c.covered[d] != nil {
			c.result.Removed = append(c.result.Removed, d.where())
			continue
		}
		parts = append(parts, part{d, c.partner[d]})
	}
	for _, d := range c.additions[old] {
		parts = append(parts, part{given: d})
	}
	for _, p := range parts {
		if p.given == nil {
			continue
		}
		if err := c.canSplice(ctx, old, p.given); err != nil {
			return c.refuse(p.given.place(), fmt.Sprintf("they cannot go into its file %s, since %v", old.File, err))
		}
	}
	s := &splicer{old: old}
	if err := c.out.MakeFolder(Parent(old.File)); err != nil {
		return err
	}
	err := c.out.WriteFile(ctx, old.File, func(w io.Writer) error {
		s.w = bufio.NewWriter(w)
		for _, p := range parts {
			d, stretch := p.old, Stretch{}
			if p.given == nil {
				stretch.Old = d.where()
			} else {
				d, stretch = p.given, c.stretchOf(p.given)
			}
			if err := s.add(ctx, d, stretch); err != nil {
				return err
			}
		}
		if old.tool.inArray {
			s.write([]byte("]\n"))
		}
		return s.w.Flush()
	})
	c.result.Files[old.File] = &CombinedFile{Stretches: s.stretches, Reading: old.reading()}
	if staying > 0 {
		c.result.Spliced = append(c.result.Spliced, Splice{old.File, given.Place(), staying})
	}
	return err
}

// canSplice returns why a given document would not be read in an old file as it is in its own.
func (c *Combiner) canSplice(ctx context.Context, old *Unit, given *document) error {
	if old.tool == nil || given.unit.tool == nil {
		return errors.New("two folders would have one name")
	}
	own, err := c.shapeOf(ctx, old)
	if err != nil {
		return err
	}
	other, err := c.shapeOf(ctx, given.unit)
	isMarked := given.markLine > 0 || !given.isPiece() && other.beginsWithMark
	switch {
	case err != nil:
		return err
	case own.layout != other.layout:
		return errors.New("that has another format, or other columns or keys")
	case own.encoding != other.encoding:
		return errors.New("that has another encoding")
	case other.header != "" && own.header != other.header:
		return errors.New("that has another header")
	case own.marks && !isMarked:
		return errors.New("that marks where each document begins, and this does not")
	}
	return nil
}

// A shape is what two files must have in common for their documents to be exchanged.
type shape struct {
	layout, encoding, header string
	marks, beginsWithMark    bool
}

func (c *Combiner) shapeOf(ctx context.Context, u *Unit) (s shape, err error) {
	if known, found := c.shapes[u]; found {
		return known, nil
	}
	s, err = u.shape(ctx)
	if err == nil {
		c.shapes[u] = s
	}
	return s, err
}

func (u *Unit) shape(ctx context.Context) (s shape, _ error) {
	f := u.tool
	defer f.use()()
	start, err := f.detectOnce()
	if err != nil {
		return s, err
	}
	if f.hasRecords() {
		if records, err := f.records(ctx); err != nil || records == nil {
			return s, errors.New("this JSON is not a list of records")
		}
		keys := f.layout.Recorded().Style.Records
		return shape{layout: fmt.Sprint(keys.Depth, keys.Text, keys.Tokens, keys.TokenKey, keys.Textless)}, nil
	}
	if !f.byLines() {
		return s, fmt.Errorf("a file of the format %s is one document", start.Format)
	}
	head, err := u.head()
	if err != nil {
		return s, err
	}
	documents, err := f.cutAtMarks(ctx)
	s.marks = slices.ContainsFunc(documents, func(d *document) bool { return d.markLine > 0 })
	s.beginsWithMark = len(documents) > 0 && documents[0].markLine > 0
	s.layout = fmt.Sprint(codec.LayoutAs(start))
	s.header = string(bytes.TrimSpace(bytes.TrimPrefix(head, byteOrderMark)))
	if start.Encoding != "utf-8" {
		s.encoding = start.Encoding
	}
	return s, err
}

var byteOrderMark = []byte("\uFEFF")

// head returns what may stand only at the top of a file of lines.
func (u *Unit) head() ([]byte, error) {
	beginning, err := (&document{unit: u, piece: piece{size: codec.StartSize}}).read()
	if err != nil {
		return nil, err
	}
	return u.headOf(beginning)
}

func (s *splicer) write(data []byte) {
	_, _ = s.w.Write(data) // It keeps its first error.
	s.size += int64(len(data))
	s.tail = append(s.tail, data...)
	s.tail = s.tail[bytes.LastIndexByte(bytes.TrimSuffix(s.tail, []byte("\n")), '\n')+1:]
}

// add writes a document, and notes its stretch.
func (s *splicer) add(ctx context.Context, d *document, stretch Stretch) error {
	data, err := d.body(ctx)
	if err != nil {
		return err
	}
	if s.old.tool.hasRecords() {
		s.beginRecord()
		data = slices.Concat(bytes.TrimSpace(data), []byte("\n"))
	} else if err := s.beginLines(d); err != nil {
		return err
	}
	stretch.Place = Place{s.old.File, s.size, int64(len(data))}
	if s.stretches == nil { // The head belongs to the first document.
		stretch.Offset, stretch.Size = 0, stretch.End()
	} else {
		last := &s.stretches[len(s.stretches)-1]
		last.Size = s.size - last.Offset
	}
	s.stretches = append(s.stretches, stretch)
	s.write(data)
	return nil
}

func (s *splicer) beginRecord() {
	switch {
	case !s.old.tool.inArray:
	case s.stretches == nil:
		s.write([]byte("[\n"))
	default:
		s.write([]byte(","))
	}
}

// beginLines writes the head of the file, or ends the document before, unless that stood there already.
func (s *splicer) beginLines(d *document) error {
	if s.stretches == nil {
		head, err := s.old.head()
		s.write(head)
		return err
	}
	if last := s.stretches[len(s.stretches)-1]; last.Change == Kept && d.unit == s.old {
		return nil
	}
	lineEnd := []byte("\n")
	if bytes.Contains(s.tail, []byte("\r")) {
		lineEnd = []byte("\r\n")
	}
	if !bytes.HasSuffix(s.tail, []byte("\n")) {
		s.write(lineEnd)
	}
	lines, err := s.old.tool.lines()
	if err != nil {
		return err
	}
	endsSentence := len(bytes.TrimSpace(s.tail)) == 0 || bytes.HasPrefix(s.tail, []byte("</"))
	if lines.hasBlankLines && !endsSentence {
		s.write(lineEnd)
	}
	return nil
}

// body returns a document's lines or records, without what only the top of a file may have.
func (d *document) body(ctx context.Context) ([]byte, error) {
	if !d.isPiece() && d.unit.tool.hasRecords() {
		records, err := d.unit.tool.records(ctx)
		if err != nil {
			return nil, err
		}
		last := records[len(records)-1]
		d = &document{unit: d.unit, piece: piece{offset: records[0].offset, size: last.end() - records[0].offset}}
	}
	files, err := d.files()
	if err != nil {
		return nil, err
	}
	data := files[0].Data
	if d.offset > 0 || d.unit.tool.hasRecords() {
		return bytes.TrimPrefix(data, byteOrderMark), nil
	}
	head, err := d.unit.head()
	return bytes.TrimPrefix(data, head), err
}
