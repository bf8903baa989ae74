package spelling

import (
	"bytes"
	"errors"
	"slices"
)

// Pieces are the documents of a file that lie in one bundle. The bundle reads and restores them as one
// file, in its own order. Each list has a value for each piece. Records are found by their indexes, and need no
// Offsets, Sizes or Lines.
type Pieces struct {
	Count     int     `json:"count"`             // This is the number of pieces in the whole file.
	Documents []int   `json:"documents"`         // These are the numbers of their documents in the bundle, from 0.
	Indexes   []int   `json:"indexes"`           // These are their positions among all pieces of the file.
	Offsets   []int64 `json:"offsets,omitempty"` // They count bytes of the unpacked file.
	Sizes     []int64 `json:"sizes,omitempty"`
	Lines     []int   `json:"lines,omitempty"` // Each is the number of lines before the piece.
	Tokens    []int   `json:"tokens"`
	InArray   bool    `json:"inArray,omitempty"` // It means the same as in a Piece.
	// Head is taken off the first piece of the file, since it may only stand at the top.
	Head []byte `json:"head,omitempty"`
	// First is the SHA-256 of the file's first piece. --force recognizes the file by it, and so does not replace it.
	First string `json:"first,omitempty"`
	// Unended says that the last piece of the file got a line feed that the file lacks.
	Unended bool `json:"unended,omitempty"`
}

// Add lists another piece.
func (p *Pieces) Add(document, index int, offset, size int64, lines, tokens int) {
	p.Documents = append(p.Documents, document)
	p.Indexes = append(p.Indexes, index)
	p.Offsets = append(p.Offsets, offset)
	p.Sizes = append(p.Sizes, size)
	p.Lines = append(p.Lines, lines)
	p.Tokens = append(p.Tokens, tokens)
}

// Check returns an error unless all lists have the same length, and all indexes are in range.
func (p *Pieces) Check() error {
	lengths := []int{len(p.Documents), len(p.Indexes), len(p.Tokens)}
	if p.Offsets != nil || p.Sizes != nil || p.Lines != nil {
		lengths = append(lengths, len(p.Offsets), len(p.Sizes), len(p.Lines))
	}
	if slices.Min(lengths) != slices.Max(lengths) || lengths[0] == 0 {
		return errors.New("the lists of a file's pieces do not fit each other")
	}
	if slices.Min(p.Indexes) < 0 || slices.Max(p.Indexes) >= p.Count {
		return errors.New("a piece has no place among those of its file")
	}
	return nil
}

var lineFeed = []byte("\n")

// Join makes one file of the bytes of the pieces. It also returns the line of that file on which each begins.
func (p *Pieces) Join(pieces [][]byte) (joined []byte, lines []int) {
	size := len(pieces)
	for _, piece := range pieces {
		size += len(piece)
	}
	joined = make([]byte, 0, size)
	line := 1
	for i, piece := range pieces {
		if p.Indexes[i] == 0 {
			piece = bytes.TrimPrefix(piece, p.Head)
		}
		lines = append(lines, line)
		line += bytes.Count(piece, lineFeed)
		joined = append(joined, piece...)
		if !bytes.HasSuffix(piece, lineFeed) {
			joined = append(joined, lineFeed...)
			line++
		}
	}
	return joined, lines
}

// JoinedSizes returns how many bytes each piece of a file of lines takes in what Join makes.
func (p *Pieces) JoinedSizes() []int {
	sizes := make([]int, len(p.Sizes))
	for i, size := range p.Sizes {
		sizes[i] = int(size)
		if p.Indexes[i] == 0 {
			sizes[i] -= len(p.Head)
		}
		if p.Indexes[i] == p.Count-1 && p.Unended {
			sizes[i]++
		}
	}
	return sizes
}

// Cut is the inverse of Join, given the sizes that the pieces have there. It reports whether those fit.
func (p *Pieces) Cut(joined []byte, sizes []int) (pieces [][]byte, ok bool) {
	if len(sizes) != len(p.Indexes) {
		return nil, false
	}
	for i, size := range sizes {
		if size < 0 || size > len(joined) {
			return nil, false
		}
		piece := joined[:size]
		joined = joined[size:]
		if p.Indexes[i] == 0 {
			piece = slices.Concat(p.Head, piece)
		}
		if p.Indexes[i] == p.Count-1 && p.Unended {
			piece = bytes.TrimSuffix(piece, lineFeed)
		}
		pieces = append(pieces, piece)
	}
	return pieces, len(joined) == 0
}

// Line converts a line of the joined file to its piece and its line in the real file. lines must be the result of Join.
func (p *Pieces) Line(lines []int, line int) (piece, original int) {
	piece, begins := slices.BinarySearch(lines, line)
	if !begins {
		piece = max(0, piece-1)
	}
	if p.Lines == nil {
		return piece, line
	}
	original = p.Lines[piece] + 1 + line - lines[piece]
	if p.Indexes[piece] == 0 {
		original += bytes.Count(p.Head, lineFeed)
	}
	return piece, original
}
