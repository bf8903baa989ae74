// Package folder reads the files of an input (a folder, a zip, an fs.FS or a single file), and finds
// and reads the PAULA documents among them. No name and no symbolic link leads it outside the input,
// and what is packed is unpacked only within limits.
package folder

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"syscall"

	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/limit"
)

// An Input is an open input. Its names are relative, with slashes, and its root is "".
// It is safe for concurrent use.
type Input struct {
	Path   string // This is the path as the user gave it.
	Single string // If the input is one file, this is its name.
	// FollowLinks allows symbolic links that lead outside the input, or to folders.
	FollowLinks bool
	shown       string // If it is set, messages use it instead of Path.
	shownFiles  map[string]string
	root        string // This is the folder on disk, with links resolved.
	zip         *archive
	fsys        fs.FS
	saved       *temporary // This is the copy of a pipe.
	spill       spill
}

// Open opens a folder, a zip, another file, or a pipe, which it reads to its end.
func Open(ctx context.Context, name string) (*Input, error) {
	in, err := open(ctx, name)
	if err != nil {
		return nil, fault.Wrap(filepath.ToSlash(name), err)
	}
	if in.Single == "" {
		return in, nil
	}
	if start, _ := in.Peek(in.Single, 4); start == "PK\x03\x04" || start == "PK\x05\x06" {
		err = in.openZip()
		if err != nil {
			_ = in.Close() // The first error says more.
			return nil, in.problem("", err)
		}
	}
	return in, nil
}

func open(ctx context.Context, name string) (*Input, error) {
	if IsPipe(name) {
		return openPipe(ctx, name)
	}
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, err
	case info.Mode().IsRegular():
		return &Input{Path: name, Single: filepath.Base(name)}, nil
	case !info.IsDir():
		return nil, errors.New("this is neither a file, a folder nor a pipe")
	}
	root, err := filepath.Abs(name)
	if err == nil {
		root, err = filepath.EvalSymlinks(root)
	}
	return &Input{Path: name, root: root}, err
}

// IsPipe reports whether a path is standard input or a named pipe.
func IsPipe(name string) bool {
	info, err := os.Stat(name)
	return name == StandardInput || err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// OpenFS opens the files of a file system.
func OpenFS(fsys fs.FS) *Input { return &Input{fsys: fsys} }

// Close releases the input.
func (in *Input) Close() (err error) {
	if in.zip != nil {
		err = in.zip.file.Close()
	}
	if in.saved != nil {
		err = errors.Join(err, in.saved.Close())
	}
	return err
}

// Place returns the path by which a message names a file.
func (in *Input) Place(name string) string {
	if place := in.shownFiles[cmp.Or(name, in.Single)]; place != "" {
		return place
	}
	place := filepath.ToSlash(cmp.Or(in.shown, in.Path))
	if in.Single != "" {
		return place
	}
	return path.Join(place, name)
}

// ShownAs gives an input another name in messages, since its path would mean nothing to the user.
func (in *Input) ShownAs(name string) { in.shown = name }

// ShowFilesAs gives some files or folders other names in messages.
func (in *Input) ShowFilesAs(places map[string]string) { in.shownFiles = places }

func (in *Input) problem(name string, err error) error {
	return fault.Wrap(in.Place(name), err)
}

// List returns the names of the files and folders in a folder, in order.
func (in *Input) List(dir string) (files, folders []string, err error) {
	switch {
	case in.Single != "":
		return []string{in.Single}, nil, nil
	case in.zip != nil:
		return in.zip.files[dir], in.zip.folders[dir], nil
	}
	entries, err := in.readDir(dir)
	if err != nil {
		return nil, nil, in.problem(dir, err)
	}
	for _, e := range entries {
		if e.IsDir() {
			folders = append(folders, e.Name())
			continue
		}
		if !e.Type().IsRegular() && in.fsys == nil {
			isFolder, err := in.checkLink(path.Join(dir, e.Name()))
			if err != nil {
				return nil, nil, in.problem(path.Join(dir, e.Name()), err)
			}
			if isFolder {
				folders = append(folders, e.Name())
				continue
			}
		}
		files = append(files, e.Name())
	}
	return files, folders, nil
}

func (in *Input) readDir(dir string) ([]fs.DirEntry, error) {
	if in.fsys != nil {
		return fs.ReadDir(in.fsys, cmp.Or(dir, "."))
	}
	return os.ReadDir(filepath.Join(in.root, dir))
}

// checkLink returns an error unless a symbolic link leads to a plain file of the same input. With FollowLinks, it may
// lead to any file or folder, and isFolder says which.
func (in *Input) checkLink(name string) (isFolder bool, err error) {
	target, err := filepath.EvalSymlinks(filepath.Join(in.root, name))
	if err != nil {
		return false, errors.New("this symbolic link leads nowhere; remove it, or fetch its file")
	}
	if rel, err := filepath.Rel(in.root, target); !in.FollowLinks && (err != nil || !filepath.IsLocal(rel)) {
		return false,
			errors.New("this symbolic link leads outside the input; put the file itself here, or say --follow-links")
	}
	info, err := os.Stat(target)
	switch {
	case err != nil || info.Mode().IsRegular():
		return false, err
	case !info.IsDir():
		return false, errors.New("this is neither a plain file nor a symbolic link to one; remove it")
	case !in.FollowLinks:
		return false, errors.New("this is a symbolic link to a folder; remove it, or say --follow-links")
	}
	for above := name; above != "."; {
		above = path.Dir(above)
		if other, err := os.Stat(filepath.Join(in.root, above)); err == nil && os.SameFile(info, other) {
			return false, errors.New("this symbolic link leads to a folder that holds it; remove it")
		}
	}
	return true, nil
}

// open opens a file that List has named, and returns its size.
func (in *Input) open(name string) (io.ReadCloser, int64, error) {
	if in.zip != nil {
		return in.zip.open(name)
	}
	if in.saved != nil {
		info, err := in.saved.Stat()
		if err != nil {
			return nil, 0, err
		}
		return &section{SectionReader: io.NewSectionReader(in.saved, 0, info.Size())}, info.Size(), nil
	}
	f, err := in.openFile(name)
	if err != nil {
		return nil, 0, err
	}
	info, err := f.Stat()
	if err != nil {
		return nil, 0, errors.Join(err, f.Close())
	}
	return f, info.Size(), nil
}

func (in *Input) openFile(name string) (fs.File, error) {
	if in.fsys != nil {
		return in.fsys.Open(name)
	}
	onDisk := filepath.Join(in.root, name)
	if in.Single != "" {
		onDisk = in.Path
	}
	// With O_NONBLOCK, package os makes four system calls fewer.
	return os.OpenFile(onDisk, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

// ReadBeside returns a file that lies beside another, even if the input is only that other file.
func (in *Input) ReadBeside(file, name string) ([]byte, error) {
	if in.Single == "" {
		return in.Read(path.Join(path.Dir(file), name))
	}
	beside := &Input{Path: filepath.Join(filepath.Dir(in.Path), name), Single: name}
	return beside.Read(name)
}

// Read returns the bytes of a file.
func (in *Input) Read(name string) ([]byte, error) { return in.read(name, -1) }

// Peek returns the first n bytes of a file, or all if it has fewer.
func (in *Input) Peek(name string, n int64) (string, error) {
	data, err := in.read(name, n)
	return string(data), err
}

func (in *Input) read(name string, most int64) ([]byte, error) {
	r, size, err := in.open(name)
	if err != nil {
		return nil, in.problem(name, err)
	}
	defer r.Close()
	whole := most < 0 || size <= most
	if !whole {
		size = most
	} else if size > limit.FileSize {
		return nil, limit.FileTooLarge(in.Place(name))
	}
	data := alloc.Make[byte](int(size), int(size))
	if _, err = io.ReadFull(r, data); err == nil && whole && in.zip != nil {
		_, err = io.Copy(io.Discard, r) // A zip checks the checksum of a file only at its end.
	}
	if err != nil {
		return nil, in.problem(name, err)
	}
	return data, nil
}

// Size returns the size of a file as it is stored, or 0.
func (in *Input) Size(name string) int64 {
	file, size, err := in.open(name)
	if err != nil {
		return 0
	}
	_ = file.Close() // It was not written.
	return size
}
