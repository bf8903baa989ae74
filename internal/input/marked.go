package input

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
)

// This file cuts a file where it marks its documents.

// A piece is a document or a part within a tool's file.
type piece struct {
	spelling.Piece
	linesBefore int
	tokens      int
	id          string // that the file gives it, or ""
	markLine    int
}

func (u *Unit) pieceOf(p *piece) *Unit {
	return &Unit{Input: u.Input, Document: true, File: u.File, tool: u.tool, piece: p}
}

// marks are bytes that a file must have twice to mark several documents.
var marks = [][]string{{"newdoc"}, {"-DOCSTART-"}, {"begin document"}, {"<text", "<doc", "<TEXT", "<DOC"}}

// mayMark reports, at little cost, whether a file may mark several documents.
func (f *toolFile) mayMark() bool {
	const searched = 8 << 20 // of a longer file, one mark in so many bytes is enough
	content, err := f.open()
	if err != nil {
		return false
	}
	stream, err := content.Stream(0, searched)
	if err != nil {
		return false
	}
	defer stream.Close()
	counts := make([]int, len(marks))
	if content.Size > searched {
		counts = slices.Repeat([]int{1}, len(marks))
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
		for i, spellings := range marks {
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
func (f *toolFile) marked(ctx context.Context) ([]*Unit, error) {
	if f.sought {
		return f.documents, nil
	}
	f.sought = true
	defer f.rest()
	if !f.mayMark() {
		return nil, nil
	}
	var documents []*Unit
	start, err := f.look()
	switch {
	case err != nil: // reading it will report that
		return nil, nil
	case start.Format == "json" && (start.Encoding == "" || start.Encoding == "utf-8"):
		documents, err = f.records(ctx)
	case start.Outliner() != nil:
		documents, err = f.cutAtMarks(ctx)
	}
	if len(documents) > 1 {
		f.documents = documents
	}
	return f.documents, err
}

func (f *toolFile) cutAtMarks(ctx context.Context) ([]*Unit, error) {
	c, err := newCursor(f.whole)
	if err != nil {
		return nil, err
	}
	defer c.close()
	var documents []*Unit
	for ctx.Err() == nil && c.has(1) {
		if c.boundaries[1].document || c.isEnd(1) {
			documents = append(documents, c.cut(1))
		} else {
			c.boundaries = slices.Delete(c.boundaries, 1, 2)
		}
	}
	return documents, cmp.Or(c.err, ctx.Err())
}

func (f *toolFile) records(ctx context.Context) ([]*Unit, error) {
	content, err := f.open()
	if err != nil {
		return nil, err
	}
	stream, err := content.Stream(0, content.Size)
	if err != nil {
		return nil, f.whole.Locate(err)
	}
	defer stream.Close()
	var documents []*Unit
	var seen bytes.Buffer // what the decoder has read, from the last record on
	var folder align.Letters
	lines, counted := 0, int64(0)
	err = records.Outline(io.TeeReader(stream, &seen), func(r records.Record) error {
		lines += bytes.Count(seen.Next(int(r.Start-counted)), []byte("\n"))
		counted = r.Start
		u := f.whole.pieceOf(&piece{
			Piece:       spelling.Piece{Offset: r.Start, Size: r.End - r.Start, InArray: r.InArray},
			linesBefore: lines, markLine: lines + 1, id: r.ID,
		})
		letters, signs := folder.Append(nil, strings.Join(r.Words, " "), 0)
		u.print = fingerprintOf(letters, signs)
		documents = append(documents, u)
		return ctx.Err()
	})
	return documents, f.whole.Locate(err).Err()
}

// checkIDs returns an error if two documents of a file have one id.
func checkIDs(documents []*Unit) error {
	lines := map[string]int{}
	var repeated fault.Tally
	for _, u := range documents {
		p := u.piece
		if first, seen := lines[p.id]; seen && p.id != "" {
			repeated.Add(func() fault.Problem {
				problem := fault.AtLine(p.markLine,
					"the document %q also begins on line %d; give one of them another id", p.id, first)
				return u.Locate(problem)[0]
			})
		}
		lines[p.id] = cmp.Or(lines[p.id], p.markLine)
	}
	return repeated.Problems().Err()
}

// inStep reports whether two files have the same documents in the same order, as far as that shows.
func inStep(a, b []*Unit) bool {
	if len(a) != len(b) {
		return false
	}
	byID, byHead := map[string]bool{}, map[string]bool{}
	for _, u := range b {
		byID[u.piece.id], byHead[u.print.head] = true, true
	}
	for i, u := range a {
		id, head := u.piece.id, u.print.head
		if head != b[i].print.head && (byHead[head] || id != "" && id != b[i].piece.id && byID[id] || !alikeInLength(u,
			b[i])) {
			return false
		}
	}
	return true
}

// sameTextAnyway reports whether files that mark their documents differently have one text all the same.
func sameTextAnyway(files []*Unit) bool {
	first := files[0].tool.documents
	for _, u := range files[1:] {
		own := u.tool.documents
		a, b := lettersIn(first), lettersIn(own)
		sameEnds := first[0].print.head == own[0].print.head &&
			first[len(first)-1].print.tail == own[len(own)-1].print.tail
		if len(own) == len(first) || !sameEnds || 1000*max(a-b, b-a) > a {
			return false
		}
	}
	return true
}

func lettersIn(documents []*Unit) (n int) {
	for _, u := range documents {
		n += u.print.letters
	}
	return n
}
