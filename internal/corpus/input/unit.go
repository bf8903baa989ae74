package input

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
)

// A Unit is a document of an input, or the other files of one of its folders.
type Unit struct {
	Input    *Input
	Path     string // For a tool's file, this is its name without the extension.
	Document bool
	Folder   folder.Folder
	File     string // This is the path of a tool's file, or "".
	tool     *toolFile
	piece    *piece           // It is nil unless the unit is one piece of a tool's file.
	share    *spelling.Pieces // It is nil unless the unit is the pieces that a file has in a bundle.
	bundled  int              // This is the number of documents, if the folder is a bundle.
	stored   []bundleMember   // These are a bundle's documents, once they have been read for pairing.
	extras   []string         // These are the names of the files beside tools' files that are not analyses.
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

// Locate puts the unit's path into the problems of err. For a tool's file it drops the names of layers, which do not
// exist on disk.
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

// RawFiles returns the unit's files without parsing them. A tool's file is unpacked. If rooted is set, their names
// start at the input's root.
func (u *Unit) RawFiles(rooted bool) ([]standoff.File, error) {
	if u.File != "" {
		file, err := u.ReadPiece(u.place())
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

// Read returns the unit as a document. The document of a tool's file has the file's own text, and an Origin.
func (u *Unit) Read() (*standoff.Document, error) {
	if !u.Input.Tools {
		return folder.Read(u.Input.Files, u.Folder)
	}
	if u.File == "" {
		files, err := u.RawFiles(false)
		return standoff.NewDocument(nil, files), err
	}
	options := u.options()
	options.Beside = u.readBeside
	file, err := u.readFile(&options)
	if err != nil {
		return nil, err
	}
	if u.piece == nil && u.share == nil {
		u.tool.closeIfIdle() // A whole file is read only once.
	}
	options.Name = file.Name
	doc, err := codec.Read(alloc.String(file.Data), options)
	return doc, u.Locate(err).Err()
}

func (u *Unit) readBeside(name string) (string, error) {
	data, err := u.Input.Files.ReadBeside(u.File, name)
	return alloc.String(data), err
}

// readFile returns the unit's part of a tool's file, and records in options which part that is.
func (u *Unit) readFile(options *codec.Options) (standoff.File, error) {
	if u.piece == nil && u.share == nil {
		options.Start = u.tool.knownStart()
		return u.ReadPiece(nil)
	}
	start, err := u.tool.detectOnce()
	if err != nil {
		return standoff.File{}, u.Locate(err)
	}
	options.Start = start
	if u.tool.layout != nil {
		options.Recorded = u.tool.layout.Recorded()
		options.FileDigest = u.tool.digest
	}
	if u.share != nil || u.piece.index > 0 {
		options.Encoding = cmp.Or(options.Encoding, strings.TrimPrefix(start.Encoding, "utf-8"))
	}
	if u.share != nil {
		return u.readBundled(options)
	}
	options.Piece = u.place()
	options.LinesBefore = u.piece.linesBefore
	return u.ReadPiece(options.Piece)
}

// partAt returns a unit for a part of a tool's file that goes into the given folder of the project.
func (u *Unit) partAt(folder string) *Unit {
	return &Unit{Input: u.Input, Path: folder, Document: true, File: u.File, tool: u.tool}
}

// place returns where the unit lies in its file, or nil if it is the whole file.
func (u *Unit) place() *spelling.Piece {
	if u.piece == nil {
		return nil
	}
	p := u.piece
	return &spelling.Piece{
		Index:   p.index,
		Count:   u.tool.pieces,
		Offset:  p.offset,
		Size:    p.size,
		InArray: u.tool.inArray,
	}
}

// ReadPiece returns a piece of a tool's file, or the whole file if p is nil.
func (u *Unit) ReadPiece(p *spelling.Piece) (file standoff.File, err error) {
	defer u.tool.use()()
	content, err := u.tool.open()
	if err != nil {
		return file, err
	}
	if p == nil {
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

// IsBundle reports whether the unit is a folder that stores several documents together.
func (u *Unit) IsBundle() bool { return u.bundled > 0 }

// HoldsDocuments reports whether the unit is a whole file that seems to mark several documents.
func (u *Unit) HoldsDocuments() bool {
	return u.tool != nil && u.piece == nil && u.share == nil && u.tool.mayMark()
}

// IsPiece reports whether the unit is only some of a tool's file.
func (u *Unit) IsPiece() bool { return u.piece != nil || u.share != nil }
