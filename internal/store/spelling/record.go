package spelling

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/tokmerge/tokmerge/internal/support/alloc"
)

// A Record describes the tool's file that a source's layers were made from. Together with those layers, it is enough to
// write the file again.
type Record struct {
	Name   string `json:"name"`
	Format string `json:"format"`
	Writer string `json:"writer,omitempty"` // This restoring writer gives the file back.
	// SHA256 is the digest of the file, or of what the source has of it. JSON that was cut has the digest of the whole
	// file beside its first record, and none elsewhere.
	SHA256 string `json:"sha256,omitempty"`
	// Given is how the user said to read the file.
	Given Reading `json:"given,omitzero"`
	// Restored is the SHA-256 of what the writer makes, for a format whose layout is not kept.
	// Format 1 has Annotations instead: a digest of the layers that reading the file gives.
	Restored    string `json:"restored,omitempty"`
	Annotations string `json:"annotations,omitempty"`
	// Dropped is set if the file has more than its layers hold, and so does not come back whole.
	Dropped *Dropped `json:"dropped,omitempty"`
	// SpansOnly says that the file has no tokens. Its words, cut at its spans, stand in for them.
	SpansOnly bool `json:"spansOnly,omitempty"`
	// Derived names the layers that only restate values of the tokens, and are not written.
	Derived []string `json:"derived,omitempty"`
	// Piece is set if the source is only a document or a part of the file. The digests are then of that.
	Piece *Piece `json:"piece,omitempty"`
	// Pieces is set instead of Piece if the source lies in a bundle. The digests then cover the joined pieces.
	Pieces *Pieces `json:"pieces,omitempty"`
	// Text describes the separate text file of a stand-off format, such as brat.
	Text *TextFile `json:"text,omitempty"`
	File
}

// A Reading is what the user says of a file. What it leaves empty, the content decides.
type Reading struct {
	Format   string   `json:"format,omitempty"`
	Columns  []string `json:"columns,omitempty"`
	Encoding string   `json:"encoding,omitempty"`
	Offsets  string   `json:"offsets,omitempty"`
}

// IsZero reports whether the user has said nothing.
func (r Reading) IsZero() bool { return r.Equal(Reading{}) }

// Equal reports whether two readings say the same.
func (r Reading) Equal(other Reading) bool {
	return r.Format == other.Format && slices.Equal(r.Columns, other.Columns) && r.Encoding == other.Encoding &&
		r.Offsets == other.Offsets
}

// Dropped counts the elements, attributes, comments and words of a file that do not come back.
type Dropped struct {
	Count int    `json:"count"`
	First string `json:"first"` // It names the first of them, for a message.
	Line  int    `json:"line"`  // The first of them is on this line.
}

// A Piece is a document or a part that was cut from a file. The pieces of a file, in order, make it again.
type Piece struct {
	Index  int   `json:"index"`
	Count  int   `json:"count"`
	Offset int64 `json:"offset,omitempty"` // It counts bytes of the unpacked file.
	Size   int64 `json:"size,omitempty"`   // It is 0 for a record, which is found by its index.
	// InArray says that the pieces are the elements of a JSON array, and lack its brackets and commas.
	InArray bool `json:"inArray,omitempty"`
}

// A TextFile is a raw text that came with a source, and is that source's own text.
type TextFile struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	File
}

// KeepsBytes reports whether the file comes back byte for byte.
func (r *Record) KeepsBytes() bool { return r.Restored == "" && r.Annotations == "" }

// IsCut reports whether the source has only some of its file. The record may be nil.
func (r *Record) IsCut() bool { return r != nil && (r.Piece != nil || r.Pieces != nil) }

// Places returns the one piece or the several that a source has of a file that was cut.
func (r *Record) Places() Pieces {
	p := r.Piece
	if p == nil {
		return *r.Pieces
	}
	places := Pieces{Count: p.Count, InArray: p.InArray, Indexes: []int{p.Index}}
	if p.Size > 0 {
		places.Offsets, places.Sizes = []int64{p.Offset}, []int64{p.Size}
	}
	return places
}

// ForgetLayout removes what the record of some pieces of JSON says about the bytes of their file. Those do not come
// back, so a project that is made again from what does come back could not say the same.
func (r *Record) ForgetLayout(digestOfFile func() string) {
	r.SHA256 = ""
	if slices.Contains(r.Places().Indexes, 0) {
		r.SHA256 = digestOfFile()
	}
	if p := r.Piece; p != nil {
		r.Piece = &Piece{Index: p.Index, Count: p.Count, InArray: p.InArray}
		return
	}
	p := r.Pieces
	r.Pieces = &Pieces{Count: p.Count, Documents: p.Documents, Indexes: p.Indexes, Tokens: p.Tokens, InArray: p.InArray}
}

// Digest returns the SHA-256 of a file in hexadecimal.
func Digest(data string) string {
	sum := sha256.Sum256(alloc.Bytes(data))
	return hex.EncodeToString(sum[:])
}

// Names returns the names of the files that come back.
func (r *Record) Names() []string {
	if r.Text != nil {
		return []string{r.Name, r.Text.Name}
	}
	return []string{r.Name}
}
