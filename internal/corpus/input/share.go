package input

import (
	"bytes"
	"context"
	"io"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
)

// This file describes a bundle between its planning and its merge, and reads each input's pieces of it.

// A bundle lists the documents of a group that stores them together. It holds lists of numbers instead of rows, whose
// millions of pointers the garbage collector would follow throughout a merge.
type bundle struct {
	names  standoff.Strings
	shares []*spelling.Pieces // There is one for each input, or nil if the input has no piece here.
	stored *Unit              // This is the folder in which a project already has the documents, or nil.
}

// IsBundle reports whether the group stores several documents together.
func (g *Group) IsBundle() bool { return g.bundle != nil }

// pack turns the rows of a bundle into its units. The rows are kept only if Texts will need them.
func (g *Group) pack() {
	b := g.bundle
	b.shares = make([]*spelling.Pieces, len(g.inputs))
	for _, r := range g.rows {
		b.names.Add(r.name())
	}
	for i, in := range g.inputs {
		for number, r := range g.rows {
			switch d := r.documents[i]; {
			case d == nil || in.TextOnly:
			case d.isPiece():
				if b.shares[i] == nil {
					b.shares[i] = d.unit.noPieces()
					g.Units = append(g.Units, d.unit.partAt(g.Path))
					g.Units[len(g.Units)-1].share = b.shares[i]
				}
				b.shares[i].Add(number, d.index, d.offset, d.size, d.linesBefore, d.tokens)
			case b.stored == nil:
				b.stored = d.unit
				g.Units = append(g.Units, d.unit)
			}
		}
	}
	if g.texts == nil && !slices.ContainsFunc(g.inputs, func(in *Input) bool { return in.TextOnly }) {
		g.rows = nil
	}
}

func (u *Unit) noPieces() *spelling.Pieces {
	return &spelling.Pieces{Count: u.tool.pieces, InArray: u.tool.inArray}
}

// has reports whether an input has a document.
func (b *bundle) has(document, input int, in *Input) bool {
	if b.shares[input] == nil {
		return b.stored != nil && b.stored.Input == in
	}
	_, found := slices.BinarySearch(b.shares[input].Documents, document)
	return found
}

// LeaveOut removes documents from a bundle. If a project already has them, it removes only their new sources. It
// reports whether something was removed and something is left to merge.
func (g *Group) LeaveOut(documents map[int]bool) bool {
	b := g.bundle
	var names standoff.Strings
	var rows []*row
	numbers := make([]int, b.names.Len()) // These are the new numbers of the documents.
	for number, name := range b.names.All() {
		numbers[number] = names.Len()
		if documents[number] && b.stored == nil {
			continue
		}
		names.Add(name)
		if g.rows != nil {
			rows = append(rows, g.rows[number])
		}
	}
	if names.Len() == 0 {
		return false
	}
	b.names, g.rows = names, rows
	changed := false
	for _, u := range g.Units {
		if u.share == nil {
			continue
		}
		all := *u.share
		*u.share = *u.noPieces()
		for i, number := range all.Documents {
			if !documents[number] {
				u.share.Add(numbers[number], all.Indexes[i], all.Offsets[i], all.Sizes[i], all.Lines[i], all.Tokens[i])
			}
		}
		changed = changed || len(u.share.Documents) < len(all.Documents)
	}
	g.Units = slices.DeleteFunc(g.Units, func(u *Unit) bool { return u.share != nil && u.share.Documents == nil })
	return changed
}

// readBundled returns the unit's pieces joined into one file, and records in options where each came from.
func (u *Unit) readBundled(options *codec.Options) (standoff.File, error) {
	pieces := *u.share
	file, all, err := u.ReadPieces(&pieces)
	if err != nil {
		return file, err
	}
	isRecords := u.tool.hasRecords()
	if first := slices.Index(pieces.Indexes, 0); first >= 0 && !isRecords {
		pieces.First = spelling.Digest(alloc.String(all[first]))
		pieces.Head, err = u.headOf(all[first])
	}
	if last := slices.Index(pieces.Indexes, pieces.Count-1); last >= 0 && !isRecords {
		pieces.Unended = !bytes.HasSuffix(all[last], []byte("\n"))
	}
	file.Data, options.PieceLines = pieces.Join(all)
	options.Pieces = &pieces
	return file, err
}

// headOf returns what only the first piece of a file has: a byte order mark, a title, the names of columns.
func (u *Unit) headOf(piece []byte) ([]byte, error) {
	lines, err := u.tool.lines()
	if err != nil {
		return nil, err
	}
	rest := bytes.TrimPrefix(piece, byteOrderMark)
	for range lines.header {
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
	}
	return bytes.Clone(piece[:len(piece)-len(rest)]), nil
}

// ReadPieces returns the name of a tool's file, and some pieces of it.
func (u *Unit) ReadPieces(pieces *spelling.Pieces) (file standoff.File, all [][]byte, err error) {
	defer u.tool.use()()
	content, err := u.tool.open()
	if err != nil {
		return file, nil, err
	}
	all, err = content.ReadEach(pieces.Offsets, pieces.Sizes)
	return standoff.File{Name: path.Base(content.Name)}, all, u.Locate(err).Err()
}

// FindRecords gives pieces of JSON their offsets and sizes in the unit's file. A record that the file lacks is empty.
func (u *Unit) FindRecords(ctx context.Context, pieces *spelling.Pieces) {
	f := u.tool
	f.outlining.Do(func() { f.outline = f.placesOfRecords(ctx, pieces.Count) })
	pieces.Offsets, pieces.Sizes = make([]int64, len(pieces.Indexes)), make([]int64, len(pieces.Indexes))
	for i, index := range pieces.Indexes {
		if index < len(f.outline) {
			pieces.Offsets[i], pieces.Sizes[i] = f.outline[index].Offset, f.outline[index].Size
		}
	}
}

// placesOfRecords returns where the records of a file lie. It takes a short way if the file has as many values as it
// is expected to have records.
func (f *toolFile) placesOfRecords(ctx context.Context, expected int) (places []Place) {
	defer f.use()()
	add := func(start, end int64) { places = append(places, Place{Offset: start, Size: end - start}) }
	err := f.stream(func(file io.Reader) error { return records.Values(file, add) })
	if err == nil && len(places) == expected {
		return places
	}
	places = nil
	documents, _ := f.records(ctx) // Whatever is no record of JSON then differs from the project.
	for _, d := range documents {
		add(d.offset, d.offset+d.size)
	}
	return places
}
