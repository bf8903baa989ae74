package input

import (
	"hash/maphash"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
)

// A fingerprint is what documents are told apart by, where they have no names.
type fingerprint struct {
	letters    int
	sum        uint64
	head, tail string
	signs      int // after the last letter
}

// edgeLetters is how many bytes of letters on each side of a place tell it.
const edgeLetters = 32

var seed = maphash.MakeSeed()

func fingerprintOf(letters []byte, signs int) *fingerprint {
	n := len(letters)
	return &fingerprint{
		letters: n, sum: maphash.Bytes(seed, letters), signs: signs,
		head: string(letters[:min(n, edgeLetters)]), tail: string(letters[max(0, n-edgeLetters):]),
	}
}

// takeFingerprint reads a unit that is not a piece, to learn its fingerprint, and where a merged
// document stood in its file.
func (u *Unit) takeFingerprint() error {
	if u.print != nil {
		return nil
	}
	doc, err := u.Read()
	if err != nil {
		return err
	}
	var folder align.Letters
	var letters []byte
	signs := 0
	for _, text := range doc.Texts() {
		for word := range strings.FieldsSeq(text.Items().Text) {
			letters, signs = folder.Append(letters, word, signs)
		}
	}
	u.print = fingerprintOf(letters, signs)
	if manifest, err := project.ManifestOf(doc); err == nil && len(manifest.Sources) > 0 {
		if record := manifest.Sources[0].Import; record != nil && record.Piece != nil {
			u.rank = record.Piece.Index
		}
	}
	return nil
}

func takeFingerprints(units []*Unit) error {
	return parallel.Try(len(units), func(i int) error { return units[i].takeFingerprint() })
}

// sharesText reports whether two documents begin or end much alike, as a tool's changes leave them.
func sharesText(a, b *Unit) bool {
	const gram = 4
	own, other := a.print.head+a.print.tail, b.print.head+b.print.tail
	shared := 0
	for at := 0; at+gram <= len(own); at++ {
		if strings.Contains(other, own[at:at+gram]) {
			shared++
		}
	}
	return 3*shared >= len(own)-gram
}

func alikeInLength(a, b *Unit) bool {
	const slack = 8
	x, y := a.print.letters, b.print.letters
	return 4*min(x, y)+slack >= 3*max(x, y)
}
