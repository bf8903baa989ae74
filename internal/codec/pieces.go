package codec

import (
	"bytes"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/charset"
)

// This file serves what is only a piece of a file, or several pieces that a bundle has.

// realLine returns the line of the file for a line of what was read.
func (o *Options) realLine(line int) int {
	if o.Pieces == nil {
		return line + o.LinesBefore
	}
	_, line = o.Pieces.Line(o.PieceLines, line)
	return line
}

// locate gives problems their lines in the file, and in a bundle their documents.
func (o *Options) locate(problems fault.Problems) fault.Problems {
	for i, p := range problems {
		if p.Line == 0 {
			continue
		}
		problems[i].Line = o.realLine(p.Line)
		if o.Pieces != nil {
			piece, _ := o.Pieces.Line(o.PieceLines, p.Line)
			problems[i] = fault.InDocument(o.Pieces.Documents[piece], problems[i:i+1])[0]
		}
	}
	return problems
}

// CutPieces returns the pieces of the file that a source of a bundle comes back as.
func CutPieces(data []byte, record *spelling.Record) ([][]byte, error) {
	var sizes []int
	switch {
	case !record.KeepsBytes(): // its writer gives each record a line
		sizes = sizesByLines(data, record.Style.Sizes)
	case spelling.Digest(alloc.String(data)) == record.SHA256:
		sizes = record.Pieces.JoinedSizes()
	default:
		sizes = sizesByTokens(data, record)
	}
	pieces, ok := record.Pieces.Cut(data, sizes)
	if !ok {
		return nil, fault.InFile(record.Name, "tokens or records were added or removed, and in a bundle that leaves "+
			"no telling where its documents end; make such edits in a project that was merged with --documents marked")
	}
	return pieces, nil
}

// sizesByLines finds the pieces in a file whose writer gives each record a line. records has the number of those in
// each piece, and is nil if that is one.
func sizesByLines(data []byte, records []int) (sizes []int) {
	size, lines := 0, 0
	for line := range bytes.Lines(data) {
		size += len(line)
		lines++
		if len(sizes) >= len(records) || lines == records[len(sizes)] {
			sizes = append(sizes, size)
			size, lines = 0, 0
		}
	}
	return sizes
}

// sizesByTokens finds the pieces in a file of lines that was edited. As when it was cut, each ends before the
// first line after its tokens that does not belong with them.
func sizesByTokens(data []byte, record *spelling.Record) (sizes []int) {
	p := record.Pieces
	start, err := Detect(string(p.Head)+alloc.String(data),
		Options{Format: record.Format, Encoding: record.Encoding.Name(), Recorded: record})
	if err != nil || start.Outliner() == nil {
		return nil
	}
	outline, decode := start.LaterOutliner(), charset.Decoder(start.Encoding)
	size, tokens := 0, 0
	for line := range bytes.Lines(data) {
		var l analysis.Line
		outline(decode(strings.TrimRight(string(line), "\r\n")), &l)
		piece := len(sizes)
		isLastOfFile := p.Indexes[piece] == p.Count-1
		begins := !l.Trails && (!isLastOfFile || l.Document || len(l.Forms) > 0)
		if begins && tokens == p.Tokens[piece] && piece+1 < len(p.Tokens) {
			sizes = append(sizes, size)
			size, tokens = 0, 0
		}
		size += len(line)
		tokens += len(l.Forms)
	}
	if tokens != p.Tokens[len(sizes)] {
		return nil
	}
	return append(sizes, size)
}
