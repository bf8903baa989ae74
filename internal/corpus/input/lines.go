package input

import (
	"bufio"
	"errors"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/syntax/charset"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A lineFormat says how to stream a file line by line. It is worked out from the beginning of the file.
type lineFormat struct {
	split         bufio.SplitFunc
	decode        func(string) string
	hasSentences  bool
	hasBlankLines bool
	hasChains     bool
	hasTrees      bool
	density       float64 // This is the number of tokens per byte.
	// header is the number of lines at the top that are a title or name the columns. It is negative if
	// other lines stand among them.
	header int

	first func() analysis.Outliner
	later sync.Pool // It holds outliners for pieces without the header, since making one is slow.
}

var errNotLines = errors.New("this file is not cut between its lines")

// lines returns how to stream the file.
func (f *toolFile) lines() (*lineFormat, error) {
	var start *codec.Start
	if !f.raw {
		var err error
		if start, err = f.detectOnce(); err != nil {
			return nil, err
		}
	}
	f.detecting.Lock()
	defer f.detecting.Unlock()
	switch {
	case f.format != nil:
	case f.raw:
		f.format = wordsAsLines(f.whole.Input.Options.Encoding)
	default:
		f.format = lineFormatOf(start)
	}
	if f.format == nil {
		return nil, errNotLines
	}
	return f.format, nil
}

// lineFormatOf returns nil for a file that is not cut by lines.
func lineFormatOf(start *codec.Start) *lineFormat {
	outline := start.Outliner()
	if outline == nil {
		return nil
	}
	format := &lineFormat{split: scanLines, decode: charset.Decoder(start.Encoding), first: start.Outliner}
	format.later.New = func() any { return start.LaterOutliner() }
	format.hasTrees = start.HasTrees()
	tokens, number := 0, 0
	var l analysis.Line
	for line := range strings.Lines(start.Text) {
		l = analysis.Line{Forms: l.Forms[:0]}
		outline(strings.TrimRight(line, "\r\n"), &l)
		format.hasSentences = format.hasSentences || l.EndsSentence && tokens > 0
		format.hasBlankLines = format.hasBlankLines || terms.Blank(line) && tokens > 0
		format.hasChains = format.hasChains || len(l.Entities) > 0
		if l.Header && format.header == number {
			format.header++
		} else if l.Header {
			format.header = -1
		}
		tokens += len(l.Forms)
		number++
	}
	format.density = float64(tokens) / float64(max(1, len(start.Text)))
	return format
}

// wordsAsLines returns the format of a raw text.
func wordsAsLines(encoding string) *lineFormat {
	var outline analysis.Outliner = func(word string, l *analysis.Line) {
		l.Trails = terms.Blank(word)
		if !l.Trails {
			l.Forms = append(l.Forms, word)
		}
	}
	format := &lineFormat{split: scanWords, decode: charset.Decoder(encoding)}
	format.first = func() analysis.Outliner { return outline }
	format.later.New = func() any { return outline }
	return format
}

// outliner returns an outliner for the lines that start at an offset.
func (f *lineFormat) outliner(offset int64) analysis.Outliner {
	if offset == 0 {
		return f.first()
	}
	outline, _ := f.later.Get().(analysis.Outliner)
	return outline
}

// recycle keeps an outliner for reuse if it has finished its piece. It is then past any header, and has nothing open.
func (f *lineFormat) recycle(outline analysis.Outliner, finished bool) {
	if finished {
		f.later.Put(outline)
	}
}
