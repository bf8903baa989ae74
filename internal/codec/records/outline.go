package records

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// A Record is the place of one in its file, with what it pairs by. Its strings hold only while it is visited.
type Record struct {
	Start, End int64
	Line       int
	InArray    bool
	Shape      string // or "" if it has nothing but a text
	ID         string
	// LooseID says that the id is not one of a document, but of the record. It may be the number of its row.
	LooseID bool
	Words   []string
}

// An outliner streams a file of records.
type outliner struct {
	*bufio.Scanner
	offset  int64 // of what is scanned next
	line    int
	between []byte // the signs since the last record
}

// split returns a record, or one sign of what stands between two.
func (o *outliner) split(data []byte, atEOF bool) (int, []byte, error) {
	rest := bytes.TrimLeft(data, " \t\r\n")
	size := min(1, len(rest))
	if size > 0 && (rest[0] == '{' || rest[0] == '[') {
		size = jsontree.End(rest)
	}
	if size < 0 && atEOF {
		size = len(rest) // parsing it will tell what it lacks
	}
	space := len(data) - len(rest)
	o.offset += int64(space)
	o.line += bytes.Count(data[:space], []byte("\n"))
	if size <= 0 {
		return space, nil, nil
	}
	return space + size, rest[:size], nil
}

// Outline calls visit for each record of a file, as it streams.
func Outline(file io.Reader, visit func(Record) error) error {
	in := bufio.NewReader(file)
	start, _ := in.Peek(in.Size()) // a shorter file gives all that it has
	skipped := len(start) - len(bytes.TrimPrefix(start, []byte("\uFEFF")))
	inArray := holdsRecords.Match(start[skipped:])
	if inArray {
		skipped = bytes.IndexByte(start, '[') + 1
	}
	o := &outliner{offset: int64(skipped), line: 1 + bytes.Count(start[:skipped], []byte("\n"))}
	_, _ = in.Discard(skipped) // they are in the buffer
	o.Scanner = bufio.NewScanner(in)
	o.Buffer(make([]byte, 64<<10), limit.FileSize)
	o.Split(o.split)

	var parser jsontree.Parser
	record := Record{InArray: inArray}
	due := "" // the signs before the next record
	for o.Scan() {
		raw := o.Bytes()
		record.Start, record.Line = o.offset, o.line
		o.offset += int64(len(raw))
		o.line += bytes.Count(raw, []byte("\n"))
		if raw[0] != '{' && raw[0] != '[' {
			o.between = append(o.between, raw[0])
			if len(o.between) > 1 {
				return o.misplaced()
			}
			continue
		}
		if string(o.between) != due {
			return o.misplaced()
		}
		values, err := parser.Parse(alloc.String(raw))
		if err != nil {
			problem := fault.From(err)[0]
			problem.Line += record.Line - 1
			return problem
		}
		record.End = o.offset
		record.describe(values[0])
		if err := visit(record); err != nil {
			return err
		}
		o.between = o.between[:0]
		if inArray {
			due = ","
		}
	}
	if inArray && string(o.between) != "]" || !inArray && len(o.between) > 0 {
		return cmp.Or(o.Err(), o.misplaced())
	}
	return o.Err()
}

func (o *outliner) misplaced() error {
	return fault.AtLine(o.line, "this is not valid JSON: it is neither one array of records nor JSON Lines")
}

func (r *Record) describe(record *jsontree.Value) {
	r.Words = appendWords(r.Words[:0], record)
	r.ID = idOf(record.Get("doc_id", "docId", "doc_key"))
	r.LooseID = r.ID == ""
	if r.LooseID {
		r.ID = idOf(record.Get("id"))
	}
	r.Shape = ""
	if s := shapeOf(record); s != nil {
		r.Shape = s.name
	}
}

func idOf(v *jsontree.Value) string {
	if v.Is(jsontree.Literal) && v.Text == "null" {
		return ""
	}
	return v.Scalar()
}

// holdsRecords matches an array of objects, of tuples, or of Stanza's documents.
var holdsRecords = regexp.MustCompile(`^\s*\[\s*(\{|\[\s*"|\[\s*\[)`)

// Words returns what Outline gives as the words of a record.
func Words(record string) []string {
	values, err := jsontree.Parse(record)
	if err != nil || len(values) != 1 {
		return nil
	}
	return appendWords(nil, values[0])
}

// appendWords appends the tokens of a record, or else the words of its text.
func appendWords(words []string, record *jsontree.Value) []string {
	text := cmp.Or(labelStudioText(record), plainText(record), tupleText(record))
	if isString(text) && !hasTokenList(record) {
		return slices.AppendSeq(words, strings.FieldsSeq(text.Text))
	}
	sentences := record.List()
	if record.Is(jsontree.Object) {
		sentences = append(slices.Clip(record.Get("sentences").List()), record)
	}
	for _, s := range sentences {
		inside := 0 // the words that Stanza lists after their multiword token
		for _, token := range cmp.Or(s.Get("tokens", "words"), s).List() {
			if inside > 0 {
				inside--
				continue
			}
			words = append(words, cmp.Or(token.Get("originalText", "word", "text"), token).Scalar())
			first, _ := token.Get("id").At(0).Int()
			if last, _ := token.Get("id").At(1).Int(); last > first {
				inside = last - first + 1
			}
		}
	}
	return words
}
