package input

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/charset"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/spelling"
)

// How safely a file can be cut at a boundary.
type safety uint8

const (
	unsafeCut   safety = iota // inside a span, a tree or an element
	tokenCut                  // inside a sentence, or a chain of mentions
	sentenceCut               // where nothing of the file is cut
)

// A boundary is a place between the tokens of a file, at the start of a line.
type boundary struct {
	offset          int64
	line            int // the lines before it
	tokens, letters int // before it
	signs           int // between the last letter and it
	safety          safety
	document        bool // the file marks one here
	id              string
	markLine        int
}

// A cursor streams a stretch of a file. It holds the boundaries and the letters from its last cut on.
type cursor struct {
	unit    *Unit
	stream  io.ReadCloser
	scanner *bufio.Scanner
	outline analysis.Outliner
	decode  func(string) string
	folder  align.Letters
	line    analysis.Line

	at         boundary // the end of what was read
	waiting    bool     // next is a boundary, once a token follows it
	next       boundary
	ended      bool // a sentence has since the last token
	afterToken bool
	depth      int
	sentences  bool             // the file has any
	chains     map[string]int64 // where each entity is mentioned last; nil if that does not matter
	chainsEnd  int64            // of the entities so far
	noteChains bool             // chains is being filled

	boundaries []boundary // the first is the last cut; when done, the last is the end
	letters    []byte
	done       bool
	err        error
}

// newCursor begins to stream a unit of a file that is cut by lines. The caller closes it.
func newCursor(u *Unit) (*cursor, error) {
	start, err := u.tool.look()
	if err != nil {
		return nil, u.Locate(err)
	}
	c := &cursor{unit: u, outline: start.Outliner(), decode: charset.Decoder(start.Encoding)}
	for line := range strings.Lines(start.Text) {
		var l analysis.Line
		c.outline(strings.TrimRight(line, "\r\n"), &l)
		c.sentences = c.sentences || l.EndsSentence && c.afterToken
		c.afterToken = c.afterToken || len(l.Forms) > 0
		if len(l.Entities) > 0 {
			c.chains = map[string]int64{}
		}
	}
	c.afterToken = false
	if u.piece == nil || u.piece.Offset == 0 { // any header comes again
		c.outline = start.Outliner()
	} else {
		c.outline = start.LaterOutliner()
	}
	return c, c.open(scanLines)
}

func (c *cursor) open(split bufio.SplitFunc) error {
	content, err := c.unit.tool.open()
	if err != nil {
		return err
	}
	size := content.Size
	if p := c.unit.piece; p != nil {
		c.at = boundary{offset: p.Offset, line: p.linesBefore}
		size = p.Size
	}
	c.stream, err = content.Stream(c.at.offset, size)
	if err != nil {
		return c.unit.Locate(err)
	}
	c.scanner = bufio.NewScanner(c.stream)
	c.scanner.Buffer(make([]byte, min(size+1, 256<<10)), limit.FileSize)
	c.scanner.Split(split)
	c.boundaries = []boundary{c.at}
	return nil
}

func (c *cursor) close() { _ = c.stream.Close() } // it was only read

// scanLines splits after each line feed.
func scanLines(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.IndexByte(data, '\n') + 1
	if end == 0 && atEOF {
		end = len(data)
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// read takes in a line, and reports whether there was one.
func (c *cursor) read() bool {
	if c.done {
		return false
	}
	if !c.scanner.Scan() {
		c.done, c.err = true, c.unit.Locate(c.scanner.Err()).Err()
		c.at.safety = sentenceCut
		c.boundaries = append(c.boundaries, c.at)
		return false
	}
	raw := c.scanner.Text()
	line := strings.TrimRight(raw, "\r\n")
	if c.at.offset == 0 {
		line = strings.TrimPrefix(line, "\uFEFF")
	}
	c.line = analysis.Line{Forms: c.line.Forms[:0], Entities: c.line.Entities[:0]}
	c.outline(c.decode(line), &c.line)
	c.take(&c.line)
	c.at.offset += int64(len(raw))
	c.at.line += strings.Count(raw, "\n")
	return true
}

func (c *cursor) take(l *analysis.Line) {
	if c.afterToken && !l.Trails {
		c.next = c.at
		c.waiting = true
		c.afterToken = false
		c.next.safety = c.safetyHere()
	}
	if l.Document {
		mark := &c.next
		if !c.waiting {
			mark = &c.boundaries[len(c.boundaries)-1]
		}
		mark.document = true
		mark.id = l.ID
		mark.markLine = c.at.line + 1
		mark.safety = sentenceCut
		c.depth, c.chainsEnd = 0, 0
	}
	if len(l.Forms) > 0 {
		if c.waiting {
			if l.Continues && !c.next.document && !c.ended {
				c.next.safety = unsafeCut
			}
			c.boundaries = append(c.boundaries, c.next)
		}
		for _, form := range l.Forms {
			before := len(c.letters)
			c.letters, c.at.signs = c.folder.Append(c.letters, form, c.at.signs)
			c.at.letters += len(c.letters) - before
		}
		c.at.tokens += len(l.Forms)
		c.waiting = false
		c.afterToken = true
		c.ended = false
	}
	for _, entity := range l.Entities {
		if c.noteChains {
			c.chains[entity] = c.at.offset
		}
		c.chainsEnd = max(c.chainsEnd, c.chains[entity])
	}
	c.ended = c.ended || l.EndsSentence
	c.depth = max(0, c.depth+l.Opens)
}

func (c *cursor) safetyHere() safety {
	switch {
	case c.depth > 0:
		return unsafeCut
	case c.sentences && !c.ended || c.chainsEnd >= c.at.offset && c.chainsEnd > 0:
		return tokenCut
	}
	return sentenceCut
}

// readLetters reads on until so many letters have come since the last cut, or the stretch ends.
func (c *cursor) readLetters(n int) {
	for len(c.letters) < n && c.read() {
		continue
	}
}

// has reads on until there is a boundary i, and reports whether there is.
func (c *cursor) has(i int) bool {
	for len(c.boundaries) <= i && c.read() {
		continue
	}
	return i < len(c.boundaries)
}

// isEnd reports whether boundary i is the end of the stretch.
func (c *cursor) isEnd(i int) bool { return c.done && i == len(c.boundaries)-1 }

// lettersTo returns the letters from the last cut to boundary i.
func (c *cursor) lettersTo(i int) int { return c.boundaries[i].letters - c.boundaries[0].letters }

// cut returns the piece from the last cut to boundary i, and forgets it.
func (c *cursor) cut(i int) *Unit {
	from, to, n := c.boundaries[0], c.boundaries[i], c.lettersTo(i)
	p := &piece{
		Piece: spelling.Piece{Offset: from.offset, Size: to.offset - from.offset}, linesBefore: from.line,
		id: from.id, markLine: from.markLine, tokens: to.tokens - from.tokens,
	}
	u := c.unit.pieceOf(p)
	u.print = fingerprintOf(c.letters[:n], to.signs)
	c.letters = c.letters[:copy(c.letters, c.letters[n:])]
	c.boundaries = c.boundaries[:copy(c.boundaries, c.boundaries[i:])]
	return u
}

// An edge is a place in one source that is sought in another.
type edge struct {
	letters       int // since the last cut
	signs         int
	before, after string
}

func commonPrefix(a []byte, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func commonSuffix(a []byte, b string) (n int) {
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// find returns the boundary, at least so safe, that is most like an edge, and the letters around it that
// agree; or 0. Of boundaries that agree as well, it takes the nearest, then one that ends a sentence.
func (c *cursor) find(e edge, least safety) (best, agreeing int) {
	slack := 200 + e.letters/4
	c.readLetters(e.letters + slack + edgeLetters)
	var bestRank [4]int
	first := sort.Search(len(c.boundaries), func(i int) bool { return c.lettersTo(i) >= e.letters-slack })
	for i := max(1, first); i < len(c.boundaries) && c.lettersTo(i) <= e.letters+slack; i++ {
		b, at := &c.boundaries[i], c.lettersTo(i)
		if b.safety < least {
			continue
		}
		agree := commonSuffix(c.letters[:at], e.before) + commonPrefix(c.letters[at:], e.after)
		rank := [4]int{agree, -max(at-e.letters, e.letters-at), int(b.safety), -max(b.signs-e.signs, e.signs-b.signs)}
		if best == 0 || slices.Compare(rank[:], bestRank[:]) > 0 {
			best, bestRank = i, rank
		}
	}
	return best, bestRank[0]
}
