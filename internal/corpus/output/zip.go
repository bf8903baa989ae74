package output

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/tokmerge/tokmerge/internal/support/limit"
)

// isZip reports whether an output of this name is an archive.
func isZip(name string) bool { return strings.EqualFold(filepath.Ext(name), ".zip") }

// An archive gathers the files of a zip. Workers compress them concurrently and in any order into one spool file. They
// are sorted at the end, so that the same input gives the same bytes.
type archive struct {
	mutex    sync.Mutex
	spool    *os.File
	size     int64
	unpacked int64
	entries  map[string]entry
}

type entry struct {
	offset, packed, size int64
	crc                  uint32
	method               uint16
}

var packers = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // It fails only for a wrong level.
	return w
}}

type counter struct{ n int64 }

func (c *counter) Write(b []byte) (int, error) {
	c.n += int64(len(b))
	return len(b), nil
}

// pack compresses what write writes, and calls it only once. Data that compresses beyond limit.Ratio would be refused
// when the zip is read, so it is returned uncompressed.
func pack(write func(io.Writer) error) (io.Reader, entry, error) {
	var packed bytes.Buffer
	packer, _ := packers.Get().(*flate.Writer)
	defer packers.Put(packer)
	packer.Reset(&packed)
	sum, size := crc32.NewIEEE(), new(counter)
	if err := cmp.Or(write(io.MultiWriter(packer, sum, size)), packer.Close()); err != nil {
		return nil, entry{}, err
	}
	e := entry{size: size.n, packed: int64(packed.Len()), crc: sum.Sum32(), method: zip.Deflate}
	if e.size > e.packed*limit.Ratio {
		e.method, e.packed = zip.Store, e.size
		return flate.NewReader(&packed), e, nil
	}
	return &packed, e, nil
}

func (a *archive) add(name string, data io.Reader, e entry) error {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if _, taken := a.entries[name]; taken {
		return fs.ErrExist
	}
	a.unpacked += e.size
	if a.unpacked > limit.ArchiveSize {
		return fmt.Errorf("the zip would hold more than the limit of %d GiB; merge the corpus in several runs",
			limit.ArchiveSize>>30)
	}
	e.offset = a.size
	a.entries[name] = e
	a.size += e.packed
	_, err := io.Copy(a.spool, data)
	return err
}

func (a *archive) has(name string) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	_, found := a.entries[name]
	return found
}

// writeTo writes the zip.
func (a *archive) writeTo(name string) error {
	const version, utf8Names, firstOf1980 = 20, 0x800, 1<<5 | 1
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	defer f.Close()
	w := zip.NewWriter(f)
	for _, name := range slices.Sorted(maps.Keys(a.entries)) {
		e := a.entries[name]
		header := &zip.FileHeader{
			Name: name, Method: e.method, CRC32: e.crc, CompressedSize64: uint64(e.packed),
			UncompressedSize64: uint64(e.size),
			Flags:              utf8Names, ReaderVersion: version, CreatorVersion: version,
		}
		// A mode says that Unix made the entry. Without that, unzip takes its name to be in a code page of MS-DOS.
		header.SetMode(0o644)
		if strings.HasSuffix(name, "/") {
			header.SetMode(fs.ModeDir | 0o755)
		}
		header.ModifiedDate = firstOf1980 //nolint:staticcheck // CreateRaw does not look at Modified
		raw, err := w.CreateRaw(header)
		if err == nil && e.packed > 0 {
			_, err = io.Copy(raw, io.NewSectionReader(a.spool, e.offset, e.packed))
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(w.Close(), f.Close())
}
