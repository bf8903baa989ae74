// Package codec reads the files of taggers, parsers and annotation tools into the one model.
//
// Each format is a package below this one, whose reader makes an analysis. A new format needs such a
// reader, a writer in package restore, and a row in the table here.
package codec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
	"github.com/tokmerge/tokmerge/internal/codec/tagged"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// Options are what the user says of a file. All may be empty.
type Options struct {
	Name                    string // of the file
	Label, Format, Encoding string
	Columns                 []string
	Offsets                 string           // what they count
	Recorded                *spelling.Record // of the file, if it was read before
	// Partner returns the beginning of the text of another source, which is evidence for a reading. It may be nil.
	Partner func() string
	// AmongTagged reports whether the files beside this one are text with inline labels. It may be nil.
	AmongTagged func() bool
	// Beside reads a file that lies beside this one, as brat's text does. It may be nil.
	Beside func(name string) (string, error)
	// Start is what the beginning of the file has shown, or nil. A piece needs it, and a whole file is spared the work.
	Start *Start
	// These are for a piece of a file: its place, and the lines before it.
	Piece       *spelling.Piece
	LinesBefore int
	// These are for the pieces that a bundle has instead. PieceLines are as [spelling.Pieces.Join] gives them.
	Pieces     *spelling.Pieces
	PieceLines []int
	// FileDigest is set for pieces of JSON, and returns the digest of their whole file.
	FileDigest func() string

	// Transient says that the file is read only to be looked at, and will not be written again.
	Transient bool

	lent *standoff.LentText
}

// Given returns what the options say of how to read a file.
func (o *Options) Given() spelling.Reading {
	return spelling.Reading{Format: o.Format, Columns: o.Columns, Encoding: o.Encoding, Offsets: o.Offsets}
}

// SetGiven is the inverse of Given.
func (o *Options) SetGiven(r spelling.Reading) {
	o.Format, o.Columns, o.Encoding, o.Offsets = r.Format, r.Columns, r.Encoding, r.Offsets
}

func (o *Options) label() string { return cmp.Or(o.Label, "LABEL") }

// beginsFile reports whether what is read has the first document of its file.
func (o *Options) beginsFile() bool {
	if o.Pieces != nil {
		return slices.Contains(o.Pieces.Indexes, 0)
	}
	return o.Piece == nil || o.Piece.Index == 0
}

// Read reads a file, in the format that its content shows unless the options name one. It returns a
// document on the file's own text, which has an Origin.
func Read(data string, options Options) (*standoff.Document, error) {
	asGiven := options
	digest := make(chan string, 1)
	if options.Transient || options.FileDigest != nil {
		close(digest)
	} else {
		go func() { digest <- spelling.Digest(data) }()
	}
	a, record, content, err := analyse(data, options)
	options.LinesBefore += record.Fence.LinesAbove()
	if err == nil {
		err = a.CheckFeatures()
	}
	if err != nil {
		return nil, options.locate(fault.From(err))
	}
	a.WarnOfUnread()
	if options.LinesBefore > 0 || options.Pieces != nil {
		a.MapLines(options.realLine)
		a.Warnings = options.locate(a.Warnings)
	}
	accountForChat(a, record.Fence, content)
	record.Piece, record.Pieces = options.Piece, options.Pieces
	if len(record.StandIns) > 0 {
		a.Warn(0, "the file has control characters that XML cannot hold; "+
			"the layers show them as signs such as ␁, and split gives them back")
	}
	if len(record.Surrogates) > 0 {
		a.Warn(0, "%s, and split gives them back", spelling.SurrogateWarning)
	}
	if forced := options.Encoding != "" && record.Encoding != ""; forced && isOnlyUTF8(data) {
		a.Warn(0, "this file is valid UTF-8, but --encoding has it read as %s; if only another file needs that, "+
			"name its label, as in --encoding LABEL=%[1]s", options.Encoding)
	}
	record.SHA256, record.Given = <-digest, asGiven.Given()
	if options.FileDigest != nil && !options.Transient {
		record.ForgetLayout(options.FileDigest)
	}
	doc := a.Document(record, content)
	doc.Origin().Transient = options.Transient
	offerToBorrow(doc, data, asGiven)
	return doc, nil
}

func analyse(data string, options Options) (a *analysis.File, record spelling.Record, content string, err error) {
	content, record.File, err = options.decode(data)
	if err != nil {
		return nil, record, "", err
	}
	start := options.Start
	if start == nil {
		start, err = judge(content, options)
	}
	if err != nil {
		return nil, record, "", err
	}
	content, record.Fence = spelling.CutFence(content, start.above)
	beginning := ""
	mayBePiece := options.Piece != nil || options.Pieces != nil || options.Recorded != nil
	if mayBePiece && options.Start != nil {
		beginning = start.Text
	}
	record.Name, record.Format = options.Name, start.verdict.Format
	given := analysis.Options{
		Label: options.label(), Columns: options.Columns, Named: options.Format != "" || options.Columns != nil,
		Start: beginning, Later: options.Piece != nil && options.Piece.Index > 0 || options.Pieces != nil,
		First: options.beginsFile(), Pieces: options.PieceLines, Transient: options.Transient,
		Offsets: options.Offsets, Recorded: options.Recorded, Lent: options.lent,
		Text: func() (string, error) { return readText(&record, options) },
	}
	a, err = start.verdict.Read(content, given)
	if err != nil && record.Format == inlinexml.Name && options.Format == "" && isLooselyTagged(content, options) {
		record.Format = tagged.Name
		a, err = tagged.Read(content, given)
	}
	if err != nil {
		return nil, record, "", err
	}
	if a.Len() == 0 && hasTrees(record.Format) && !terms.Blank(content) {
		return nil, record, "", fmt.Errorf("the file has no tokens of the format %s", record.Format)
	}
	if beginning != "" && start.spelledLayers != nil {
		a.DeriveSpansAs(start.spelledLayers())
	}
	if options.Recorded != nil {
		a.DeriveSpansAs(options.Recorded.Derived)
	}
	hasWords := a.Len() > 0 || record.Format == tagged.Name
	if doubt := start.verdict.Doubt(); doubt != "" && options.beginsFile() && hasWords {
		a.Warn(0, "%s", doubt)
	}
	return a, record, content, nil
}

// Annotations reads data as the recorded file was read, into a document that does not depend on the
// file's layout.
func Annotations(data string, record *spelling.Record) (*standoff.Document, error) {
	options := Options{Format: record.Format, Encoding: encodingOf(data, record), Recorded: record}
	if record.Piece != nil || record.Pieces != nil { // a piece need not show by itself what its file is
		if err := options.setStart(data); err != nil {
			return nil, err
		}
	}
	a, _, _, err := analyse(data, options)
	if err != nil {
		return nil, err
	}
	return a.Unspaced(), nil
}
