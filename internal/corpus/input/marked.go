package input

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file cuts a file where it marks its documents.

// mayMark reports, at little cost, whether a file may mark several documents. It must be JSON, or have one of the
// marks twice.
func (f *toolFile) mayMark() bool {
	const searched = 8 << 20 // Only this many bytes are read. In a longer file, one mark among them is enough.
	defer f.use()()
	content, err := f.open()
	if err != nil {
		return false
	}
	stream, err := content.Stream(0, searched)
	if err != nil {
		return false
	}
	defer stream.Close()
	counts := make([]int, len(codec.DocumentMarks))
	if content.Size > searched {
		counts = slices.Repeat([]int{1}, len(codec.DocumentMarks))
	}
	scanner := bufio.NewScanner(stream)
	scanner.Buffer(make([]byte, min(content.Size+1, 64<<10)), searched+1)
	scanner.Split(scanBlocks)
	for first := true; scanner.Scan(); first = false {
		block := scanner.Bytes()
		if start := bytes.TrimLeft(block, "\uFEFF \t\r\n"); first && len(start) > 0 &&
			(start[0] == '{' || start[0] == '[') {
			return true
		}
		for i, spellings := range codec.DocumentMarks {
			for _, mark := range spellings {
				counts[i] += bytes.Count(block, []byte(mark))
			}
		}
		if slices.Max(counts) > 1 {
			return true
		}
	}
	return false
}

// scanBlocks splits after the last line feed that has been read.
func scanBlocks(data []byte, atEOF bool) (int, []byte, error) {
	if end := bytes.LastIndexByte(data, '\n') + 1; end > 0 {
		return end, data[:end], nil
	}
	return scanLines(data, atEOF)
}

// marked returns the documents that the file marks, or nil unless there are several.
func (f *toolFile) marked(ctx context.Context) ([]*document, error) {
	defer f.use()()
	if !f.mayMark() {
		return nil, nil
	}
	var documents []*document
	start, err := f.detectOnce()
	switch {
	case err != nil: // Reading the file will report the error.
		return nil, nil
	case f.hasRecords():
		documents, err = f.records(ctx)
	case start.Outliner() != nil:
		documents, err = f.cutAtMarks(ctx)
	}
	if len(documents) < 2 {
		return nil, err
	}
	return documents, err
}

func (f *toolFile) cutAtMarks(ctx context.Context) ([]*document, error) {
	c, err := newCursor(&document{unit: f.whole})
	if err != nil {
		return nil, err
	}
	defer c.close()
	var documents []*document
	for ctx.Err() == nil && c.has(1) {
		if c.boundaries[1].marked || c.isEnd(1) {
			documents = append(documents, c.cut(1))
		} else {
			c.skipBoundary()
		}
	}
	return joinRepeated(documents), cmp.Or(c.err, ctx.Err())
}

// joinRepeated joins neighbours that have the same id, since some treebanks repeat the mark above each sentence. If
// only one id is repeated, that is more likely a mistake, and nothing is joined.
func joinRepeated(documents []*document) []*document {
	repeats := func(i int) bool { return i > 0 && documents[i].id != "" && documents[i].id == documents[i-1].id }
	repeated := map[string]bool{}
	for i, d := range documents {
		if repeats(i) {
			repeated[d.id] = true
		}
	}
	if len(repeated) < 2 {
		return documents
	}
	var joined []*document
	for i, d := range documents {
		if repeats(i) {
			joined[len(joined)-1].extend(d)
		} else {
			joined = append(joined, d)
		}
	}
	return joined
}

func (f *toolFile) records(ctx context.Context) ([]*document, error) {
	var documents []*document
	var hasher pairing.Hasher
	add := func(r records.Record) error {
		hasher.Fingerprint = pairing.Fingerprint{}
		for _, word := range r.Words {
			hasher.Add(word)
		}
		documents = append(documents, f.whole.pieceOf(piece{
			offset: r.Start, size: r.End - r.Start, linesBefore: r.Line - 1, markLine: r.Line,
			id: strings.Clone(r.ID), looseID: r.LooseID, tokens: len(r.Words),
		}, hasher.Fingerprint))
		f.inArray = r.InArray
		f.mixed = f.mixed || r.Odd
		return ctx.Err()
	}
	// The layout comes from all of the file, since its beginning need not show every annotator, or an emoji.
	err := f.stream(func(file io.Reader) (err error) {
		f.layout, err = records.Survey(file, f.whole.reading().Offsets)
		return err
	})
	if err == nil {
		err = f.stream(func(file io.Reader) error { return f.layout.Outline(file, add) })
	}
	if errors.Is(err, records.ErrUncut) {
		return nil, nil
	}
	return documents, f.whole.Locate(err).Err()
}

// stream calls read with the whole content of the file.
func (f *toolFile) stream(read func(io.Reader) error) error {
	content, err := f.open()
	if err != nil {
		return err
	}
	stream, err := content.Stream(0, content.Size)
	if err != nil {
		return err
	}
	defer stream.Close()
	return read(stream)
}

// checkIDs returns an error if two documents of a file have one id.
func checkIDs(documents []*document) error {
	lines := map[string]int{}
	var repeated fault.Tally
	for _, d := range documents {
		if d.id == "" || d.looseID {
			continue
		}
		first, seen := lines[d.id]
		if !seen {
			lines[d.id] = d.markLine
			continue
		}
		repeated.Add(func() fault.Problem {
			problem := fault.AtLine(d.markLine,
				"the document %q also begins on line %d; give one of them another id", d.id, first)
			return d.unit.Locate(problem)[0]
		})
	}
	return repeated.Problems().Err()
}
