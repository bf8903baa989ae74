package input

import (
	"cmp"
	"path"
	"strings"

	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// A document is one text of an input while it is being paired. It may be a file, a piece of a file, a folder, a member
// of a bundle, or several folders that are its parts. A corpus may have millions, so the struct is kept small.
type document struct {
	unit *Unit // This is the file or folder that holds the document.
	piece
	fingerprint   pairing.Fingerprint
	parts         []*document
	isOneDocument bool // The file is known not to hold several.
}

// A piece is a document or a part within a tool's file. For a member of a bundle, only id and index are set.
type piece struct {
	offset, size     int64
	index            int // This is its position among the pieces of the file.
	linesBefore      int
	markLine         int
	tokens           int
	id               string // It is "" unless the file gives the piece an id.
	looseID          bool   // The id may be only a row number, and need not be unique.
	isNamedByProject bool   // The id is not the file's, but the name that a project gave the piece.
	hasFingerprint   bool
}

func (u *Unit) pieceOf(p piece, whole pairing.Fingerprint) *document {
	p.hasFingerprint = true
	return &document{unit: u, piece: p, fingerprint: whole}
}

func (d *document) isPiece() bool { return d.size > 0 }

// byLines reports whether the document can be cut between its lines.
func (d *document) byLines() bool { return d.unit.tool != nil && d.unit.tool.byLines() }

func (d *document) isNamed() bool { return d.id != "" || !d.isPiece() }

// name returns the path of a named document within its input.
func (d *document) name() string {
	switch {
	case d.isPiece():
		return path.Join(d.unit.Path, safeName(cmp.Or(d.id, "doc")))
	case d.unit.IsBundle() && d.id != "":
		return d.id
	case d.parts != nil:
		return (&Unit{Input: d.unit.Input, Path: Parent(d.unit.Path)}).Name()
	}
	return d.unit.Name()
}

// place returns the path by which a message names the document.
func (d *document) place() string {
	if d.parts != nil {
		return d.unit.Input.Files.Place(Parent(d.unit.Path))
	}
	return d.unit.Place()
}

// extend joins the following piece to this one.
func (d *document) extend(next *document) {
	d.size += next.size
	d.tokens += next.tokens
	d.fingerprint = d.fingerprint.Join(next.fingerprint)
}

// read returns the bytes of a piece.
func (d *document) read() ([]byte, error) {
	file, err := d.unit.ReadPiece(&spelling.Piece{Offset: d.offset, Size: d.size})
	return file.Data, err
}

// Fingerprint returns the fingerprint, which addFingerprints must have computed.
func (d *document) Fingerprint() pairing.Fingerprint { return d.fingerprint }

// addFingerprints computes the missing fingerprints. A piece got its own when it was cut from its file.
func addFingerprints(documents []*document) {
	parallel.Each(len(documents), func(i int) {
		d := documents[i]
		if d.hasFingerprint {
			return
		}
		var hasher pairing.Hasher
		for _, part := range d.parts {
			addFingerprints([]*document{part})
			hasher.Fingerprint = hasher.Join(part.fingerprint)
		}
		if d.parts == nil {
			for word := range d.Words {
				hasher.Add(word)
			}
		}
		d.fingerprint, d.hasFingerprint = hasher.Fingerprint, true
	})
}

// Words yields the tokens or the words of the document. One that cannot be read has none, so it pairs only
// by its name, and its merge then reports the fault.
func (d *document) Words(yield func(string) bool) {
	if d.unit.tool != nil {
		defer d.unit.tool.use()()
	}
	switch {
	case d.parts != nil:
		pairing.Joined(asPairing(d.parts)).Words(yield)
	case d.byLines():
		d.tokensOfLines(yield)
	case d.isPiece():
		data, _ := d.read()
		for _, word := range d.unit.tool.layout.Words(alloc.String(data)) {
			if !yield(word) {
				return
			}
		}
	default:
		strings.FieldsSeq(d.text())(yield)
	}
}

func (d *document) tokensOfLines(yield func(string) bool) {
	c, err := newCursor(d)
	if err != nil {
		return
	}
	defer c.close()
	for c.read() {
		for _, form := range c.line.Forms {
			if !yield(form) {
				return
			}
		}
		c.boundaries, c.letters = c.boundaries[:1], c.letters[:0]
	}
}

// text returns the text of a document that is not a piece, or "" if it cannot be read.
func (d *document) text() string {
	u := d.unit
	if u.stored != nil {
		return u.stored[d.index].text
	}
	if e := u.editionOfFolder(); e != nil {
		return u.Input.textToPair(e)
	}
	if u.tool == nil {
		return u.textOfFolder()
	}
	doc, err := u.Read()
	if err != nil {
		return ""
	}
	if e := editionOf(doc); e != nil {
		return u.Input.textToPair(e)
	}
	return joinTexts(doc)
}

func (u *Unit) textOfFolder() string {
	doc, err := folder.ReadTexts(u.Input.Files, u.Folder)
	if err != nil {
		return ""
	}
	return joinTexts(doc)
}

func joinTexts(doc *standoff.Document) string {
	var texts []string
	for _, l := range doc.Texts() {
		texts = append(texts, l.Items().Text)
	}
	return strings.Join(texts, "\n")
}

func asPairing(documents []*document) []pairing.Document {
	all := make([]pairing.Document, len(documents))
	for i, d := range documents {
		all[i] = d
	}
	return all
}
