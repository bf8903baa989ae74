package folder

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/xpointer"
)

// A Folder is either a document, which has a text, or a folder of a corpus with other files in it.
type Folder struct {
	Path     string
	Document bool
	Merged   bool     // It has a manifest.
	attached []string // The files of these sub-folders count as its own.
	only     []string // If it is not nil, only these files are read.
}

// A Survey is what an input holds.
type Survey struct {
	Folders  []Folder // Each comes before the folders inside it.
	PAULA    bool     // Some file is a PAULA layer or a manifest.
	Warnings fault.Problems
}

// Discover lists the folders of an input, reading no more than the heads of a few files in each.
func Discover(in *Input) (*Survey, error) {
	s := new(Survey)
	_, err := s.visit(in, "")
	return s, err
}

// These say what a folder and the folders inside it hold.
const (
	nothing = iota
	someFiles
	documents
)

func (s *Survey) visit(in *Input, dir string) (holds int, err error) {
	files, subfolders, err := in.List(dir)
	if err != nil {
		return 0, err
	}
	folder := Folder{Path: dir, Merged: slices.Contains(files, project.ManifestName)}
	folder.Document, err = s.hasText(in, dir, files)
	if err != nil {
		return 0, err
	}
	s.PAULA = s.PAULA || folder.Merged
	at := len(s.Folders)
	s.Folders = append(s.Folders, folder)
	for _, name := range subfolders {
		sub, before := path.Join(dir, name), len(s.Folders)
		if IsOfVersionControl(name) {
			s.Warnings = append(s.Warnings,
				fault.InFile(in.Place(sub), "this folder of a version control system is passed over").AsWarning())
			continue
		}
		inside, err := s.visit(in, sub)
		if err != nil {
			return 0, err
		}
		holds = max(holds, inside)
		if inside == nothing || inside == someFiles && folder.Document {
			s.Folders, s.Folders[at].attached = s.Folders[:before], append(s.Folders[at].attached, name)
		}
	}
	switch {
	case folder.Document:
		return documents, nil
	case len(files) > 0:
		return max(holds, someFiles), nil
	case len(s.Folders[at].attached) == 0:
		s.Folders = slices.Delete(s.Folders, at, at+1)
	}
	return holds, nil
}

// IsOfVersionControl reports whether a folder of this name belongs to a version control system.
func IsOfVersionControl(name string) bool {
	return name == ".git" || name == ".hg" || name == ".svn" || name == ".dvc"
}

// hasText reports whether a folder has a text, a damaged file named like one, or LAULA.
func (s *Survey) hasText(in *Input, dir string, files []string) (found bool, err error) {
	for _, likely := range []bool{true, false} {
		for _, name := range files {
			if !isLayerName(name) || likely != strings.HasSuffix(name, "text.xml") {
				continue
			}
			kind, err := sniff(in, path.Join(dir, name))
			if _, unreadable := errors.AsType[readError](err); unreadable {
				return false, err
			}
			laula := errors.Is(err, standoff.ErrLAULA)
			s.PAULA = s.PAULA || err == nil || laula
			found = found || kind == standoff.Text || laula || likely && err != nil && !errors.Is(err,
				standoff.ErrForeign)
			if found && s.PAULA { // A damaged text alone does not show that this is PAULA.
				return true, nil
			}
		}
	}
	return found, nil
}

// isLayerName leaves out the "._" files in which macOS keeps attributes.
func isLayerName(name string) bool {
	return xpointer.IsXML(name) && !strings.HasPrefix(name, "._") && !strings.Contains(name, "/")
}

type readError struct{ error }

func (e readError) Unwrap() error { return e.error }

func sniff(in *Input, name string) (standoff.Kind, error) {
	for size := int64(4 << 10); ; size *= 256 {
		start, err := in.Peek(name, size)
		if err != nil {
			return 0, readError{err}
		}
		kind, err := standoff.Sniff(start)
		if _, unclear := errors.AsType[fault.Problems](err); !unclear || int64(len(start)) < size || size >= 1<<20 {
			return kind, err
		}
	}
}
