package input

import (
	"bytes"
	"errors"
	"path"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/folder"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// A toolFile is a tool's file, which is opened when it is first needed.
type toolFile struct {
	whole *Unit

	mutex   sync.Mutex
	content *folder.Content
	start   *codec.Start // nil if it is not known, or the file is refused
	failure error        // of looking at its start

	documents []*Unit // that it marks, once they have been sought
	sought    bool
	pieces    []*Unit // that it has been cut into, or nil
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
	if f.content != nil {
		f.content.Close()
		f.content = nil
	}
}

// rest frees what a folder's file takes while it waits for its turn.
func (f *toolFile) rest() {
	if f.whole.Input.Files.Single == "" && len(f.documents) == 0 && f.pieces == nil {
		f.close()
		f.start, f.failure = nil, nil
	}
}

// look returns what the beginning of the file shows.
func (f *toolFile) look() (*codec.Start, error) {
	const enough = 64 << 10
	if f.start != nil || f.failure != nil {
		return f.start, f.failure
	}
	content, err := f.open()
	if err != nil {
		return nil, err
	}
	data, err := content.Read(0, enough)
	if err != nil {
		return nil, err
	}
	if content.Size > enough {
		data = wholeCharacters(data)
	}
	options := f.whole.Input.Options
	options.Name = path.Base(content.Name)
	f.start, f.failure = codec.Detect(alloc.String(data), options)
	return f.start, f.failure
}

// wholeCharacters returns the beginning of a file up to its last line feed, or else its last whole character.
func wholeCharacters(data []byte) []byte {
	if bytes.HasPrefix(data, []byte("\xFF\xFE")) || bytes.HasPrefix(data, []byte("\xFE\xFF")) {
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

// isRawText reports whether the file is a text, and no analysis.
func (f *toolFile) isRawText() bool {
	defer f.rest()
	_, err := f.look()
	return errors.Is(err, codec.ErrRawText)
}

// byLines reports whether the file can be cut between its lines.
func (f *toolFile) byLines() bool {
	start, err := f.look()
	return err == nil && start.Outliner() != nil
}

// weight estimates the tokens of a unit, and the bytes of memory that merging them takes.
func (u *Unit) weight() (tokens, memory int64) {
	const perToken, perByte = 200, 8
	const small, smallPacked = 8 << 20, 1 << 20 // files that need no closer look
	if u.tool == nil || u.piece == nil && u.Input.Files.Size(u.File) < smallPacked {
		return 0, 0
	}
	defer u.tool.rest()
	content, err := u.tool.open()
	if err != nil { // reading it will report that
		return 0, 0
	}
	size := content.Size
	if u.piece != nil {
		size = u.piece.Size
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

// density returns the tokens for each byte at the beginning of the file.
func (f *toolFile) density() float64 {
	const usual = 0.02
	start, err := f.look()
	if err != nil {
		return 0
	}
	outline := start.Outliner()
	if outline == nil {
		return usual
	}
	tokens := 0
	for line := range strings.Lines(start.Text) {
		var l analysis.Line
		outline(strings.TrimRight(line, "\r\n"), &l)
		tokens += len(l.Forms)
	}
	return float64(tokens) / float64(max(1, len(start.Text)))
}
