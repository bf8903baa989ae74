package input

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/folder"
	"github.com/tokmerge/tokmerge/internal/public"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A Unit is a document of an input, or the other files of one of its folders.
type Unit struct {
	Input    *Input
	Path     string // a tool's file has its name here without the extension
	Document bool
	Folder   folder.Folder
	File     string // a tool's
	tool     *toolFile
	piece    *piece       // of the tool's file, or nil for all of it
	print    *fingerprint // once it is known
	rank     int          // of a merged document, among the pieces of its first source
	extras   []string     // among tools' files: the names of the others
}

// Name returns what a document is called in results: its path, or else the input's name.
func (u *Unit) Name() string {
	if u.Path != "" {
		return u.Path
	}
	name := cmp.Or(u.Input.Files.Single, u.Input.Path())
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	name = filepath.Base(name)
	if u.Input.Files.Single != "" || strings.HasSuffix(name, ".zip") {
		return stem(name)
	}
	return name
}

// Place returns the path by which a message names the unit.
func (u *Unit) Place() string { return u.Input.Files.Place(cmp.Or(u.File, u.Path)) }

// Locate gives the problems in err the unit's place. A tool's file has no layers on disk to name.
func (u *Unit) Locate(err error) fault.Problems {
	problems := public.Faults(err)
	for i := range problems {
		if p := &problems[i]; u.File != "" && p.File != "" {
			p.File, p.Line = "", 0
		}
	}
	return fault.Under(u.Place(), problems)
}

// names returns the names of the unit's files, within its folder.
func (u *Unit) names() ([]string, error) {
	if u.Input.Tools {
		return u.extras, nil
	}
	return u.Folder.Names(u.Input.Files)
}

// RawFiles returns the unit's files unparsed, with a tool's file unpacked. If rooted, they are named
// from the input's root.
func (u *Unit) RawFiles(rooted bool) ([]standoff.File, error) {
	if u.File != "" {
		var place *spelling.Piece
		if u.piece != nil {
			place = &u.piece.Piece
		}
		file, err := u.ReadPiece(place)
		return []standoff.File{file}, err
	}
	names, err := u.names()
	files := make([]standoff.File, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		files[i], err = folder.File(u.Input.Files, u.Path, names[i])
		if rooted {
			files[i].Name = strings.TrimSuffix("/"+u.Path, "/") + "/" + names[i]
		}
	}
	return files, err
}

// Read returns the unit as a document. A tool's file lies on its own text, and has an Origin.
func (u *Unit) Read() (*standoff.Document, error) {
	if !u.Input.Tools {
		return folder.Read(u.Input.Files, u.Folder)
	}
	files, err := u.RawFiles(false)
	if err != nil || u.File == "" {
		return standoff.NewDocument(nil, files), err
	}
	options := u.Input.Options
	options.Name = files[0].Name
	if p := u.piece; p != nil {
		start := u.tool.start
		options.Piece = &p.Piece
		options.LinesBefore = p.linesBefore
		options.Start = start.Text
		options.Format = start.Format
		if p.Index > 0 {
			options.Encoding = cmp.Or(options.Encoding, strings.TrimPrefix(start.Encoding, "utf-8"))
		}
	}
	options.Beside = func(name string) (string, error) {
		data, err := u.Input.Files.ReadBeside(u.File, name)
		return alloc.String(data), err
	}
	doc, err := codec.Read(alloc.String(files[0].Data), options)
	return doc, u.Locate(err).Err()
}

// ReadPiece returns a piece of a tool's file, or with nil all of it.
func (u *Unit) ReadPiece(p *spelling.Piece) (file standoff.File, err error) {
	content, err := u.tool.open()
	if err != nil {
		return file, err
	}
	if p == nil {
		defer u.tool.close()
		p = &spelling.Piece{Size: content.Size}
	}
	file.Name = path.Base(content.Name)
	file.Data, err = content.Read(p.Offset, p.Size)
	return file, u.Locate(err).Err()
}

// Dir returns the folder of the input in which the unit's files lie.
func (u *Unit) Dir() string {
	if u.File != "" {
		return Parent(u.File)
	}
	return u.Path
}

// IsPiece reports whether the unit is only a document or a part of its file.
func (u *Unit) IsPiece() bool { return u.piece != nil }

// HoldsDocuments reports whether the unit is a whole file that seems to mark several documents.
func (u *Unit) HoldsDocuments() bool { return u.tool != nil && u.piece == nil && u.tool.mayMark() }
