package spelling

import (
	"crypto/sha256"
	"encoding/hex"

	"github.com/tokmerge/tokmerge/internal/alloc"
)

// A Record describes the file, in a format other than PAULA, that a source's layers were made of.
// With those layers it is enough to write the file again.
type Record struct {
	Name   string `json:"name"`
	Format string `json:"format"`
	Writer string `json:"writer,omitempty"` // the restoring writer that it needs
	SHA256 string `json:"sha256"`
	// Restored is the SHA-256 of what the writer makes, for a format whose layout is not kept.
	// Format 1 has Annotations instead: a digest of the layers that reading the file gives.
	Restored    string `json:"restored,omitempty"`
	Annotations string `json:"annotations,omitempty"`
	// SpansOnly says that the file has no tokens. Its words, cut at its spans, stand in for them.
	SpansOnly bool `json:"spansOnly,omitempty"`
	// Derived names the layers that only restate values of the tokens, and are not written.
	Derived []string `json:"derived,omitempty"`
	File
}

// KeepsBytes reports whether the file comes back byte for byte.
func (r *Record) KeepsBytes() bool { return r.Restored == "" && r.Annotations == "" }

// Digest returns the SHA-256 of a file in hexadecimal.
func Digest(data string) string {
	sum := sha256.Sum256(alloc.Bytes(data))
	return hex.EncodeToString(sum[:])
}
