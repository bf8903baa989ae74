package folder

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// A Content is a file, unpacked, of which any part can be read. It is safe for concurrent use.
type Content struct {
	Name      string // without ".gz"
	Size      int64
	data      []byte // if it is in memory
	path      string // or else on disk
	temporary bool
}

// Content returns a file that may be gzipped or lie in a zip. Past inMemory bytes, such a file is unpacked
// into a temporary one. The caller closes it.
func (in *Input) Content(name string, inMemory int) (*Content, error) {
	c, err := in.content(name, inMemory)
	if err != nil {
		return nil, in.problem(name, err)
	}
	return c, nil
}

func (in *Input) content(name string, inMemory int) (*Content, error) {
	file, size, err := in.open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	if magic, _ := buffered.Peek(len(gzipMagic)); string(magic) != gzipMagic { // a read error comes again below
		if onDisk, ok := file.(*os.File); ok {
			return &Content{Name: name, Size: size, path: onDisk.Name()}, nil
		}
		return spool(name, buffered, size, inMemory)
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("the gzipped file is damaged: %w", err)
	}
	most := min(limit.ArchiveSize, limit.Unpacked(size))
	c, err := spool(withoutGz(name), io.LimitReader(unpacked, most+1), statedSize(file, size), inMemory)
	if _, ofDisk := errors.AsType[*fs.PathError](err); err != nil && !ofDisk {
		return nil, fmt.Errorf("the gzipped file is damaged: %w", err)
	}
	if err == nil && c.Size > most {
		c.Close()
		return nil, fmt.Errorf("the file unpacks to more than the limit of %d MiB for its size", most>>20)
	}
	return c, err
}

// statedSize returns the size that the end of a gzipped file gives, which is only a hint, or 0.
func statedSize(file io.Reader, size int64) int64 {
	var end [4]byte
	if at, ok := file.(io.ReaderAt); ok {
		_, _ = at.ReadAt(end[:], size-int64(len(end)))
	}
	return int64(binary.LittleEndian.Uint32(end[:]))
}

// spool reads all of r, into memory or, if it is longer than inMemory, into a temporary file.
func spool(name string, r io.Reader, likely int64, inMemory int) (*Content, error) {
	var start bytes.Buffer
	if likely <= int64(inMemory) {
		start.Grow(int(likely) + bytes.MinRead)
		n, err := start.ReadFrom(io.LimitReader(r, int64(inMemory)+1))
		if err != nil {
			return nil, err
		}
		if n <= int64(inMemory) {
			return &Content{Name: name, Size: n, data: start.Bytes()}, nil
		}
	}
	f, err := os.CreateTemp("", "tokmerge-")
	if err != nil {
		return nil, err
	}
	c := &Content{Name: name, path: f.Name(), temporary: true}
	c.Size, err = io.Copy(f, io.MultiReader(&start, r))
	if err = cmp.Or(err, f.Close()); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Close removes any temporary file.
func (c *Content) Close() {
	if c.temporary {
		_ = os.Remove(c.path) // nothing can be done about one that stays
	}
}

// Stream returns a part of the file. The caller closes it.
func (c *Content) Stream(offset, size int64) (io.ReadCloser, error) {
	if c.path == "" {
		return io.NopCloser(io.NewSectionReader(bytes.NewReader(c.data), offset, size)), nil
	}
	f, err := os.Open(c.path)
	if err != nil {
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{io.NewSectionReader(f, offset, size), f}, nil
}

// Read returns as much of a part of the file as there is. It must not be changed.
func (c *Content) Read(offset, size int64) ([]byte, error) {
	offset = min(max(0, offset), c.Size)
	size = min(max(0, size), c.Size-offset)
	if size > limit.FileSize {
		return nil, limit.FileTooLarge("")
	}
	if c.path == "" {
		return c.data[offset : offset+size], nil
	}
	r, err := c.Stream(offset, size)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	data := alloc.Make[byte](int(size), int(size))
	_, err = io.ReadFull(r, data)
	return data, err
}

// StandardInput is the path that stands for it.
const StandardInput = "-"

// openPipe saves what comes through a pipe in a temporary file, since an input is read more than once.
func openPipe(ctx context.Context, path string) (*Input, error) {
	f, err := os.CreateTemp("", "tokmerge-")
	if err != nil {
		return nil, err
	}
	in := &Input{Path: path, Single: pipeName(path), saved: f.Name()}
	done := make(chan error, 1)
	go func() { done <- copyPipe(f, path) }() // nothing can interrupt its reading
	select {
	case err = <-done:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return nil, errors.Join(err, in.Close())
	}
	return in, nil
}

func copyPipe(to io.Writer, path string) error {
	pipe := os.Stdin
	if path != StandardInput {
		var err error
		pipe, err = os.Open(path)
		if err != nil {
			return err
		}
		defer pipe.Close()
	}
	_, err := io.Copy(to, pipe)
	return err
}

// pipeName returns a name for a pipe whose path says nothing, and else the path's last part.
func pipeName(path string) string {
	switch {
	case path == StandardInput || path == "/dev/stdin":
		return "stdin"
	case strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/"):
		return "pipe"
	}
	return filepath.Base(path)
}
