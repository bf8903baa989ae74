package input

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/limit"
)

// A toolFile is a tool's file, which is opened when it is first needed.
type toolFile struct {
	whole *Unit

	raw bool // The file is a raw text, which is cut between its words.

	mutex   sync.Mutex
	users   int
	content *folder.Content

	detecting sync.Mutex   // It guards the next three fields.
	start     *codec.Start // It is nil until the file is detected, or if the file is refused.
	startErr  error
	format    *lineFormat // It is nil until lines is called.

	// These are for a file that is cut.
	isCut   atomic.Bool
	pieces  int
	inArray bool            // The records are the elements of an array.
	mixed   bool            // The records have several shapes, so they cannot be read together.
	layout  *records.Layout // All records are read with this layout.

	outlining sync.Once
	outline   []Place // These are the records of a file that a project is verified against.
}

// digest returns the SHA-256 of the file, or "" if it cannot be read.
func (f *toolFile) digest() string {
	defer f.use()()
	sum := sha256.New()
	err := f.stream(func(file io.Reader) error {
		_, err := io.Copy(sum, file)
		return err
	})
	if err != nil {
		return ""
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// open returns the file's content.
func (f *toolFile) open() (*folder.Content, error) {
	// An input of one file stays in memory, so that it is unpacked only once.
	inMemory := 1 << 20
	if f.whole.Input.Files.Single != "" {
		inMemory = 32 << 20
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.content != nil {
		return f.content, nil
	}
	var err error
	f.content, err = f.whole.Input.Files.Content(f.whole.File, inMemory)
	return f.content, err
}

func (f *toolFile) close() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.free()
}

// closeIfIdle closes the file unless it is still in use, as it may be while it is evidence for another file.
func (f *toolFile) closeIfIdle() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.users == 0 {
		f.free()
	}
}

func (f *toolFile) free() {
	if f.content != nil {
		f.content.Close()
		f.content = nil
	}
}

// use keeps the file open until release is called. A file of a folder is then closed to save memory, unless its pieces
// will be read one by one.
func (f *toolFile) use() (release func()) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.users++
	return func() {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.users--
		if f.users == 0 && f.whole.Input.Files.Single == "" && !f.isCut.Load() {
			f.free()
			f.start, f.startErr, f.format = nil, nil, nil
		}
	}
}

// detectOnce returns the result of detect, and keeps it for as long as the file is open.
func (f *toolFile) detectOnce() (*codec.Start, error) {
	defer f.use()()
	f.detecting.Lock()
	defer f.detecting.Unlock()
	if f.start == nil && f.startErr == nil {
		f.start, f.startErr = f.detect(f.whole.options())
	}
	return f.start, f.startErr
}

// knownStart returns what detectOnce has found, or nil.
func (f *toolFile) knownStart() *codec.Start {
	f.detecting.Lock()
	defer f.detecting.Unlock()
	return f.start
}

// detect works out the format from the beginning of the file. The caller keeps the file open.
func (f *toolFile) detect(options codec.Options) (*codec.Start, error) {
	content, err := f.open()
	if err != nil {
		return nil, err
	}
	data, err := content.Read(0, codec.StartSize)
	if err != nil {
		return nil, err
	}
	if content.Size > codec.StartSize {
		data = wholeCharacters(data)
	}
	options.Name = path.Base(content.Name)
	return codec.Detect(alloc.String(data), options)
}

func isMarkedAsUTF16(start string) bool {
	return strings.HasPrefix(start, "\xFF\xFE") || strings.HasPrefix(start, "\xFE\xFF")
}

// wholeCharacters returns the beginning of a file up to its last line feed, or else its last whole character.
func wholeCharacters(data []byte) []byte {
	if isMarkedAsUTF16(alloc.String(data)) {
		return data
	}
	if end := bytes.LastIndexByte(data, '\n'); end > len(data)/2 {
		return data[:end+1]
	}
	end := len(data) - 1
	for end > 0 && !utf8.RuneStart(data[end]) {
		end--
	}
	return data[:end]
}

// isRawText reports whether the file is plain text without annotations.
func (f *toolFile) isRawText() bool {
	_, err := f.detectOnce()
	return errors.Is(err, codec.ErrRawText)
}

// byLines reports whether the file can be cut between its lines.
func (f *toolFile) byLines() bool {
	defer f.use()()
	_, err := f.lines()
	return err == nil
}

// hasRecords reports whether the file can be cut into records of JSON.
func (f *toolFile) hasRecords() bool {
	start, err := f.detectOnce()
	return err == nil && start.Format == records.Name && (start.Encoding == "" || start.Encoding == "utf-8")
}

// weight estimates the tokens of a document, and the bytes of memory that merging them takes.
func (d *document) weight() (tokens, memory int64) {
	const perToken, perByte = 200, 8
	const small, smallPacked = 8 << 20, 1 << 20 // Smaller files are not worth an estimate.
	u := d.unit
	switch {
	case u.tool == nil, d.isPiece() && d.size < small, !d.isPiece() && u.Input.Files.Size(u.File) < smallPacked:
		return 0, 0
	}
	defer u.tool.use()()
	content, err := u.tool.open()
	if err != nil { // Reading the file will report the error.
		return 0, 0
	}
	size := content.Size
	if d.isPiece() {
		size = d.size
	}
	if size < small {
		return 0, 0
	}
	tokens = int64(float64(size) * u.tool.density())
	if size > limit.FileSize {
		tokens = max(tokens, limit.Tokens+1)
	}
	return tokens, perToken*tokens + perByte*size
}

// density returns the number of tokens per byte at the beginning of the file.
func (f *toolFile) density() float64 {
	const usual = 0.02
	if _, err := f.detectOnce(); err != nil {
		return 0
	}
	lines, err := f.lines()
	if err != nil {
		return usual
	}
	return lines.density
}
