package revise

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file passes on what the manifest knew of a source, and what reading its restored file cannot show.

// ErrLoss is the cause of each error that only force overrides.
var ErrLoss = errors.New("this would be lost")

// A Former is a source in an earlier folder.
type Former struct {
	Source *project.Source
	Edited bool
	// Refusal says why split would not write the source, and is nil if it would.
	Refusal fault.Problems

	editedLayers []string // They have their names in the source. Format 1 does not tell them.
}

// LostEdits returns the problem with replacing or dropping a source that was edited.
func (f *Former) LostEdits() fault.Problem { return f.editsProblem("the edits go with it") }

// EditsAtRisk returns the problem with replacing some of the documents that an edited source has in one folder.
func (f *Former) EditsAtRisk() fault.Problem {
	return f.editsProblem("nothing tells in which of its documents; edits in those that are replaced go with them, " +
		"and the others stay")
}

func (f *Former) editsProblem(consequence string) fault.Problem {
	const shown = 3
	where := ""
	if f.editedLayers != nil {
		where = " (in " + fault.List(f.editedLayers, shown) + ")"
	}
	return fault.Problem{
		Source: f.Source.Label, Cause: ErrLoss,
		Message: "this source was edited since it was merged" + where + ", and " + consequence,
	}
}

// HasOwnWords reports whether the source's text differs from the shared one in more than whitespace.
func (f *Former) HasOwnWords() bool {
	for _, file := range f.Source.Files {
		if file.Text == nil {
			continue
		}
		for _, edit := range file.Text.Edits {
			if edit.Cut > 0 || !terms.Blank(edit.Put) { // What is cut may be whitespace too, which does no harm.
				return true
			}
		}
	}
	return false
}

// DigestOfFile returns the digest of the whole file as it was given, or "" if this source does not have it.
func (f *Former) DigestOfFile() string {
	if r := f.Source.Import; hasDigestOfFile(r) {
		return r.SHA256
	}
	return ""
}

func hasDigestOfFile(r *spelling.Record) bool {
	return r != nil && (!r.IsCut() || r.Places().Sizes == nil && r.SHA256 != "")
}

// KeepDigestOfFile makes a record that was made of a restored file describe the original, whose layout may differ.
func KeepDigestOfFile(r *spelling.Record, digest string) {
	if hasDigestOfFile(r) && digest != "" {
		r.SHA256 = digest
	}
}

// KeepOrder has a file that was restored and read again come back with its attributes in the same order as before. That
// order is a compromise among the elements of the original, which the restored file does not show.
func (f *Former) KeepOrder(doc *standoff.Document) {
	was, origin := f.Source.Import, doc.Origin()
	if was == nil || origin == nil || was.KeepsBytes() || was.Writer != origin.Record.Writer {
		return
	}
	style := &origin.Record.Style
	if slices.Equal(slices.Sorted(slices.Values(style.Order)), slices.Sorted(slices.Values(was.Style.Order))) {
		style.Order = was.Style.Order
	}
}

// KeepPlace gives piece i of a record the place in the original file that piece k of the former source has.
func (f *Former) KeepPlace(r *spelling.Record, i, k int) {
	was := f.Source.Import.Places()
	if was.Sizes == nil || r.Places().Sizes == nil {
		return
	}
	if r.Piece != nil {
		r.Piece.Offset, r.Piece.Size = was.Offsets[k], was.Sizes[k]
		if f.Source.Import.Piece != nil {
			r.SHA256 = f.Source.Import.SHA256
		}
		return
	}
	r.Pieces.Offsets[i], r.Pieces.Sizes[i] = was.Offsets[k], was.Sizes[k]
	if was.Lines != nil {
		r.Pieces.Lines[i] = was.Lines[k]
	}
	if r.Pieces.Indexes[i] == 0 {
		r.Pieces.First = cmp.Or(was.First, f.Source.Import.SHA256)
	}
}

// PassOn marks a source that was merged from what the former one gave back. Whatever verify found in that, it then
// finds in this: the edits, which would otherwise seem to have been in the input, and the parts that were dropped.
func (f *Former) PassOn(s *project.Source) {
	was := f.Source
	if was.Import != nil && s.Import != nil {
		s.Import.Dropped = cmp.Or(was.Import.Dropped, s.Import.Dropped)
	}
	if !f.Edited {
		return
	}
	if was.Layers == nil {
		s.Layers = nil
	}
	for _, name := range f.editedLayers {
		if s.Layers != nil {
			s.Layers[name] = was.Layers[name]
		}
	}
	if was.Import != nil && s.Import != nil {
		passOnDigests(was.Import, s.Import)
		return
	}
	for _, file := range was.Files {
		if at := slices.IndexFunc(s.Files, func(own project.File) bool { return own.Name == file.Name }); at >= 0 {
			s.Files[at].SHA256 = file.SHA256
		} else {
			s.Files = append(s.Files, file)
		}
	}
}

func passOnDigests(was, now *spelling.Record) {
	if now.KeepsBytes() {
		now.SHA256 = was.SHA256
	} else {
		now.Restored = cmp.Or(was.Restored, was.Annotations, was.SHA256)
	}
	if was.Text != nil && now.Text != nil {
		now.Text.SHA256 = was.Text.SHA256
	}
}
