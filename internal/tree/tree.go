// Package tree reads the files of an input: a folder, a zip, or a single file. No name and no
// symbolic link leads it outside the input, and what is packed is unpacked only within limits.
package tree

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/large"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// A Tree is an open input. Its names are relative, with slashes, and its root is "".
// It is safe for concurrent use.
type Tree struct {
	Path   string // as the user gave it
	Single string // the name of the only file, if the input is a file
	root   string // on disk, with links resolved
	zip    *archive
}

// Open opens a folder, a zip or another file.
func Open(name string) (*Tree, error) {
	t := &Tree{Path: name}
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, t.problem("", err)
	case info.IsDir():
		if t.root, err = filepath.Abs(name); err == nil {
			t.root, err = filepath.EvalSymlinks(t.root)
		}
	case !info.Mode().IsRegular():
		err = errors.New("this is neither a file nor a folder; save the data as a file first")
	default:
		t.Single = filepath.Base(name)
		if start, _ := t.Peek(t.Single, 4); start == "PK\x03\x04" || start == "PK\x05\x06" {
			t.Single = ""
			t.zip, err = openZip(name)
		}
	}
	if err != nil {
		return nil, t.problem("", err)
	}
	return t, nil
}

// Close releases the input.
func (t *Tree) Close() error {
	if t.zip != nil {
		return t.zip.reader.Close()
	}
	return nil
}

// Place returns the path by which a message names a file.
func (t *Tree) Place(name string) string {
	if t.Single != "" {
		return filepath.ToSlash(t.Path)
	}
	return path.Join(filepath.ToSlash(t.Path), name)
}

func (t *Tree) problem(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fault.InFile(t.Place(name), "%v", err)
}

// List returns the names of the files and folders in a folder, in order.
func (t *Tree) List(dir string) (files, folders []string, err error) {
	switch {
	case t.Single != "":
		return []string{t.Single}, nil, nil
	case t.zip != nil:
		return t.zip.files[dir], t.zip.folders[dir], nil
	}
	entries, err := os.ReadDir(filepath.Join(t.root, dir))
	if err != nil {
		return nil, nil, t.problem(dir, err)
	}
	for _, e := range entries {
		if e.IsDir() {
			folders = append(folders, e.Name())
			continue
		}
		if !e.Type().IsRegular() {
			if err := t.checkLink(path.Join(dir, e.Name())); err != nil {
				return nil, nil, t.problem(path.Join(dir, e.Name()), err)
			}
		}
		files = append(files, e.Name())
	}
	return files, folders, nil
}

// checkLink allows a symbolic link to a plain file of the same input.
func (t *Tree) checkLink(name string) error {
	target, err := filepath.EvalSymlinks(filepath.Join(t.root, name))
	if err != nil {
		return errors.New("this symbolic link leads nowhere; remove it")
	}
	if rel, err := filepath.Rel(t.root, target); err != nil || !filepath.IsLocal(rel) {
		return errors.New("this symbolic link leads outside the input; put the file itself here")
	}
	if info, err := os.Stat(target); err != nil || !info.Mode().IsRegular() {
		return errors.New("this is neither a plain file nor a symbolic link to one; remove it")
	}
	return nil
}

// open opens a file that List has named, and returns its size.
func (t *Tree) open(name string) (io.ReadCloser, int64, error) {
	if t.zip != nil {
		return t.zip.open(name)
	}
	onDisk := filepath.Join(t.root, name)
	if t.Single != "" {
		onDisk = t.Path
	}
	f, err := os.OpenFile(onDisk, os.O_RDONLY|syscall.O_NONBLOCK, 0) // which spares os four system calls
	if err != nil {
		return nil, 0, err
	}
	info, err := f.Stat()
	if err != nil {
		return nil, 0, errors.Join(err, f.Close())
	}
	return f, info.Size(), nil
}

// Read returns the bytes of a file.
func (t *Tree) Read(name string) ([]byte, error) { return t.read(name, -1) }

// Peek returns the first n bytes of a file, or all if it has fewer.
func (t *Tree) Peek(name string, n int64) (string, error) {
	data, err := t.read(name, n)
	return string(data), err
}

func (t *Tree) read(name string, most int64) ([]byte, error) {
	r, size, err := t.open(name)
	if err != nil {
		return nil, t.problem(name, err)
	}
	defer r.Close()
	whole := most < 0 || size <= most
	if !whole {
		size = most
	} else if size > limit.FileSize {
		return nil, t.problem(name, fmt.Errorf("the file is larger than the limit of %d MiB; split it into documents", limit.FileSize>>20))
	}
	data := large.Make[byte](int(size), int(size))
	if _, err = io.ReadFull(r, data); err == nil && whole && t.zip != nil {
		_, err = io.Copy(io.Discard, r) // only at its end does a zip's file check its sum
	}
	if err != nil {
		return nil, t.problem(name, err)
	}
	return data, nil
}

// Unpacked returns the bytes of a file that may be gzipped, and its name without ".gz" if it is.
func (t *Tree) Unpacked(name string) ([]byte, string, error) {
	data, err := t.Read(name)
	if err != nil || !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, name, err
	}
	most := min(limit.FileSize, max(limit.RatioFloor, int64(len(data))*limit.Ratio))
	var unpacked bytes.Buffer
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		_, err = unpacked.ReadFrom(io.LimitReader(r, most+1))
	}
	switch {
	case err != nil:
		return nil, "", t.problem(name, fmt.Errorf("the gzipped file is damaged: %w", err))
	case int64(unpacked.Len()) > most:
		return nil, "", t.problem(name, fmt.Errorf("the file unpacks to more than the limit of %d MiB for its size", most>>20))
	}
	if plain := strings.TrimSuffix(name, ".gz"); path.Base(name) != ".gz" {
		name = plain
	}
	return unpacked.Bytes(), name, nil
}
